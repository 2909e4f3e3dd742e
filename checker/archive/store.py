"""An archive on disk: a folder a claim. No case in it is ever deleted or replaced."""

import os
from collections.abc import Iterator
from pathlib import Path

from checker.archive.reading import read_case, read_record
from checker.archive.record import case_digest, file_texts
from checker.archive.replay import Examiner, replay
from checker.engine.claim import Claim
from checker.engine.domain import Size
from checker.engine.evaluate import examine
from checker.engine.verdict import Counterexample, Minimality
from checker.errors import InputError
from checker.files import locked, write_atomically

_NAME_LENGTH = 12


def stored_files(folder: Path) -> list[Path]:
    """The counterexample files under a folder, in a fixed order."""
    files = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [Path(parent, name) for name in names if name.endswith(".json") and name[0] != "."]
    return sorted(files)


def save(
    archive: Path, claim: Claim, found: Counterexample, examine: Examiner = examine
) -> tuple[Path, Counterexample]:
    """Store a case unless one as small already replays there. Returns the archive's smallest.

    A fully shrunk case also beats one of its size that is not. If it is that very case, its file is brought
    up to date.
    """
    folder, size = archive / claim.id, claim.domain.size
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        name = None
        for file in _no_larger(folder, claim, size(found.case)):
            if stored := replay(file, lambda _: claim, examine).counterexample:
                if (size(stored.case), is_unfinished(stored)) <= (size(found.case), is_unfinished(found)):
                    return file, stored
                name = (
                    file
                    if stored.case == found.case and file.stem == _stem(claim, found)[: len(file.stem)]
                    else name
                )
        name = name or _free_name(folder, _stem(claim, found))
        for suffix, text in file_texts(claim, found).items():
            write_atomically(name.with_suffix(suffix), text)
    return name, found


def is_unfinished(found: Counterexample) -> bool:
    return found.minimality is Minimality.UNFINISHED


def _stem(claim: Claim, found: Counterexample) -> str:
    return case_digest(claim.id, claim.domain.encode(found.case))


def _no_larger(folder: Path, claim: Claim, size: Size) -> Iterator[Path]:
    sizes = {}
    for file in stored_files(folder):
        try:
            sizes[file] = claim.domain.size(read_case(file, read_record(file), claim))
        except InputError:
            continue  # A damaged file must not keep a whole one out. Replay reports it.
    return (file for file in sorted(sizes, key=sizes.__getitem__) if sizes[file] <= size)


def _free_name(folder: Path, digest: str) -> Path:
    """A name is only taken by a damaged copy of the same case, which is left as it is."""
    names = (folder / f"{digest[:length]}.json" for length in range(_NAME_LENGTH, len(digest) + 1))
    return next(name for name in names if not os.path.lexists(name))
