"""A folder for one run of a program. It is removed even if this process is killed meanwhile."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from checker.errors import InputError
from checker.run.child import remove_when_we_end

_homes: dict[str, Path] = {}
"""By the place for temporary files, the folder there that this process shares with its forks."""


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Make an empty folder that lasts as long as the block."""
    place = os.environ.get("CHECKER_SCRATCH") or tempfile.gettempdir()
    if place not in _homes or not _homes[place].is_dir():
        _homes[place] = _new_folder(Path(place).absolute())
        remove_when_we_end(str(_homes[place]))
    folder = _new_folder(_homes[place])
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _new_folder(parent: Path) -> Path:
    # `tempfile` draws its names from a generator, and the hunt would take that for the claim's own chance.
    folder = parent / f"checker-{os.urandom(8).hex()}"
    try:
        folder.mkdir(mode=0o700)
    except OSError as error:
        raise InputError(f"no scratch folder can be made in {parent}: {error.strerror}") from None
    return folder
