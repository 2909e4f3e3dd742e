"""What some runs of a claim have come to."""

from collections import Counter
from collections.abc import Hashable, Iterable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple

from checker.engine.claims.evaluate import Trial
from checker.engine.claims.programs import Version
from checker.engine.domains.domain import Case
from checker.engine.limits import setting

_FEWEST_SLOW = 5


class Met(NamedTuple):
    """A case on which the claim held, and that run."""

    case: Case
    trial: Trial


@dataclass
class Tally:
    """A worker keeps one for each unit, and a hunt adds those up."""

    tried: int = 0
    met: int = 0
    """Of those, the cases that met the assumptions."""
    scored: int = 0
    cut_short: int = 0
    """The small cases, and the steps of shrinking, that cost too much to judge."""
    slow: int = 0
    """The small cases that took long."""
    open: int = 0
    """The cases on which some choices were not tried."""
    has_choices: bool = False
    setbacks: int = 0
    """How much the runs were held up, as by a program that must be started again."""
    seconds: float = 0
    """Of a core."""
    has_hung: bool = False
    has_keys: bool = False
    """Whether the claim was seen to name its ways of failing."""
    passed_over: str | None = None
    """An error that was met with a counterexample already in hand."""
    largest: Case | None = None
    """Of the cases that met the assumptions."""
    largest_dimensions: tuple[int, ...] = ()
    largest_tried: int = 0
    """The greatest scale on which the claim was run to its end."""
    sizes_met: set[int] = field(default_factory=set)
    """Those at which the assumptions were met, as the claim's queries measure size."""
    nearest: dict[int, Met] = field(default_factory=dict)
    """For each band of scales, the case that came nearest to failing."""
    events: Counter[str] = field(default_factory=Counter)
    """Whatever the claim itself counts."""
    programs: set[Version] = field(default_factory=set)
    """Those that the claim ran."""

    @property
    def cases(self) -> int:
        return self.tried + self.scored

    @property
    def is_slow(self) -> bool:
        return self.slow >= _FEWEST_SLOW

    def note_near(self, size: int, met: Met) -> None:
        if size not in self.nearest or met.trial.nearness() > self.nearest[size].trial.nearness():
            self.nearest[size] = met

    def note_met(self, case: Case, dimensions: tuple[int, ...]) -> None:
        if dimensions > self.largest_dimensions:
            self.largest, self.largest_dimensions = case, dimensions

    def add(self, other: "Tally") -> None:
        self.tried += other.tried
        self.met += other.met
        self.scored += other.scored
        self.cut_short += other.cut_short
        self.slow += other.slow
        self.open += other.open
        self.has_choices |= other.has_choices
        self.setbacks += other.setbacks
        self.seconds += other.seconds
        self.has_hung |= other.has_hung
        self.has_keys |= other.has_keys
        self.passed_over = self.passed_over or other.passed_over
        self.largest_tried = max(self.largest_tried, other.largest_tried)
        self.sizes_met |= other.sizes_met
        self.events += other.events
        self.programs |= other.programs
        for size, met in other.nearest.items():
            self.note_near(size, met)
        if other.largest is not None:
            self.note_met(other.largest, other.largest_dimensions)


_current: ContextVar[tuple[Tally, set[Hashable]] | None] = ContextVar("tally", default=None)


def tallying(tally: Tally) -> AbstractContextManager[object]:
    """Within this block, `count_events` adds to this tally."""
    return setting(_current, (tally, set()))


def note_programs(versions: Iterable[Version]) -> None:
    """Note that the claim has run these programs."""
    if current := _current.get():
        tally, _ = current
        tally.programs.update(versions)


def count_events(key: Hashable, setbacks: int = 0, **events: int) -> None:
    """For a claim to count what happened in one run. A unit counts each key once."""
    if current := _current.get():
        tally, seen = current
        if key not in seen:
            seen.add(key)
            tally.setbacks += setbacks
            tally.events.update({event: int(times) for event, times in events.items() if times})
