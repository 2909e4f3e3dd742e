"""The one temporary folder of a command. All others are made inside it, so that none outlives the command."""

import os
import shutil
import tempfile
from contextlib import suppress

_folders: list[str] = []


def make_scratch() -> None:
    """Make the folder, and name it to this process and its children. A command that needs none runs without."""
    with suppress(OSError):
        _folders.append(tempfile.mkdtemp(prefix="checker-", dir=os.environ.get("CHECKER_SCRATCH")))
        os.environ["CHECKER_SCRATCH"] = _folders[-1]


def remove_scratch() -> None:
    for folder in _folders:
        shutil.rmtree(folder, ignore_errors=True)
