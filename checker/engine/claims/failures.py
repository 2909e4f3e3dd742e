"""The ways in which a claim fails. Each has a key, and returning False is the way whose key is empty."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from checker.engine.limits import setting

Value = TypeVar("Value")


@dataclass(frozen=True)
class Focus:
    """The failures that count: one that is being shrunk, or else all but those that are settled."""

    only: str | None = None
    settled: tuple[str, ...] = ()

    def wants(self, key: str) -> bool:
        return key not in self.settled if self.only is None else key == self.only


EVERY_FAILURE = Focus()
_focus = ContextVar("focus", default=EVERY_FAILURE)
_ensured: ContextVar[dict[str, bool] | None] = ContextVar("ensured", default=None)

current_focus = _focus.get


def focusing(focus: Focus) -> AbstractContextManager[object]:
    """Within this block, a claim fails only in the ways that the focus wants."""
    return setting(_focus, focus)


def is_in_a_claim() -> bool:
    """Whether a claim is running, so that its conditions are being noted."""
    return _ensured.get() is not None


def note(key: str, holds: bool) -> None:
    """Note a condition of the claim that is running."""
    if (ensured := _ensured.get()) is not None:
        ensured[key] = holds and ensured.get(key, True)


def with_conditions(run: Callable[[], Value]) -> tuple[Value, dict[str, bool]]:
    """Return what the call does, and by its key, whether each condition that it noted held."""
    token = _ensured.set(ensured := dict[str, bool]())
    try:
        return run(), ensured
    finally:
        _ensured.reset(token)


def failed_keys(answer: bool, ensured: dict[str, bool]) -> tuple[str, ...]:
    """Return the failures of one run that count. Beside a broken condition, returning False is no further one."""
    keys = [key for key, holds in ensured.items() if not holds]
    if not (answer or keys):
        keys = [""]
    return tuple(filter(current_focus().wants, keys))


class TruthValue:
    """What a claim may return in place of a bool."""

    __slots__ = ()
