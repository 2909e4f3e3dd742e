"""A shrunk case and the case that was first found. Shrinking may slip from one bug into another that fails alike."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from checker.engine.archive.reading import read_record
from checker.engine.archive.replay import Replay, ReplayResult
from checker.errors import InputError

_CURED = ReplayResult.STALE, ReplayResult.FIXED
_FAILING = ReplayResult.CONFIRMED, ReplayResult.RETURNED
_MEANING = "So your fix may be right, and the shrunk case may show another bug"


def note_on_origin(outcome: Replay, replayed: Callable[[Path], Replay]) -> str | None:
    """Tell the user if only one of a first case and its shrunk form is cured."""
    if outcome.result not in _CURED + _FAILING or not (name := _origin_of(outcome.file)):
        return _on_first_case(outcome, replayed) if outcome.result in _CURED else None
    # The file is looked for among its neighbours, since no name in a stored file is ever opened.
    for first in (file for file in _beside(outcome.file) if file.stem == name):
        result = replayed(first).result
        if outcome.result in _FAILING and result in _CURED:
            return f"its first case, {first.name}, is cured, and this shrunk form is not. {_MEANING}"
        if outcome.result in _CURED and result in _FAILING:
            return f"this shrunk form is cured, and its first case, {first.name}, still fails"
    return None


def _on_first_case(outcome: Replay, replayed: Callable[[Path], Replay]) -> str | None:
    for shrunk in _beside(outcome.file):
        if _origin_of(shrunk) == outcome.file.stem and replayed(shrunk).result in _FAILING:
            return f"this first case is cured, and its shrunk form, {shrunk.name}, is not. {_MEANING}"
    return None


def _beside(file: Path) -> list[Path]:
    """Return the other files in a claim's folder. A file that lies loose has none."""
    return sorted(file.parent.glob("*.json")) if "." in file.resolve().parent.name else []


def _origin_of(file: Path) -> object:
    with suppress(InputError):
        return read_record(file).get("shrunk_from")
    return None
