"""The search that climbs a ladder of sizes, a rung at a time, with fewer cases on the higher rungs.

Each family climbs until one of its cases is too costly. That is no error, and the verdict says where it ended.
"""

from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from math import ceil, inf
from random import Random
from typing import NamedTuple

from checker.engine.claims.evaluate import ClaimError, Outcome
from checker.engine.claims.grounds import Kind, Remark, remark
from checker.engine.domains.domain import Case, Domain, scale
from checker.engine.domains.family import on_ladder
from checker.engine.hunt.attempts import Start, attempt, guarded
from checker.engine.hunt.budget import Allowance, Budget
from checker.engine.hunt.state import Hunt
from checker.engine.hunt.unit import Finding, Task
from checker.engine.searches.own_cases import draw_own
from checker.engine.searches.redrawing import redraw
from checker.run.guard import TooCostlyError

_FULL_UP_TO = 10  # Above this size, a rung gets fewer cases in proportion.
_FAMILIES_A_UNIT = 8
_FIRST_OWN_SIZE, _LAST_UNSKIPPED_OWN_SIZE = 3, 30
_SHORTEST_TURN = 0.05  # Seconds for one family on one rung.
_LEAST_OF_A_SPAN = 12


async def climb_ladder(
    hunt: Hunt, allowance: Allowance, first: int = 0, stop: int | None = None
) -> AsyncIterator[object]:
    """Climb with the domain's families. `first` and `stop` choose some of the rungs, counted over all laps."""
    climb = Climb(hunt, "ladder", _spans(hunt.domain), rungs_for(hunt.budget, hunt.domain))
    async for item in climb.run(allowance, first, stop):
        yield item
    for each in climb.remarks() if stop is None else ():
        yield each


async def climb_own_families(hunt: Hunt, allowance: Allowance) -> AsyncIterator[object]:
    """Climb with the families that the claim's author gave. What a size means is theirs to say."""
    higher = [size for size in hunt.budget.rungs if size > _LAST_UNSKIPPED_OWN_SIZE]
    sizes = [*range(_FIRST_OWN_SIZE, _LAST_UNSKIPPED_OWN_SIZE + 1), *higher]
    climb = Climb(hunt, "own", dict.fromkeys(hunt.claim.own.families), sizes, is_own=True)
    async for item in climb.run(allowance):
        yield item
    for name in (name for name in climb.spans if name not in climb.fertile):
        cause = f"the family {name} gave no case that could be tried"
        if name in climb.ended:
            size, reason = climb.ended[name]
            raise ClaimError(f"{cause}: at size {size} a case {reason}", bad_input=True)
        if not hunt.is_spent(allowance):  # Running out of time is no fault of the family.
            raise ClaimError(cause, bad_input=True)
    for each in climb.remarks():
        yield each


async def step_down(hunt: Hunt, allowance: Allowance, finding: Finding) -> AsyncIterator[Finding]:
    """Yield smaller and smaller members of the finding's own family, from the sizes between the rungs."""
    if not (finding.rung and finding.family):
        return
    if not finding.is_own and _spans(hunt.domain).get(finding.family):
        async for smaller in redraw(hunt, allowance, finding):
            yield smaller
        return
    sizes = range(max(_FIRST_OWN_SIZE, finding.rung // 2), finding.rung)
    climb = Climb(hunt, "stepping down", {finding.family: None}, sizes, finding.case, finding.is_own)
    climb.ended[finding.family] = finding.rung, ""
    if lowest := await anext(climb.findings(allowance), None):
        yield lowest


def climb_below(hunt: Hunt, allowance: Allowance, below: Finding) -> AsyncIterator[Finding]:
    """Climb again with every family, and try only the cases that are smaller than the finding."""
    top = scale(hunt.domain, below.case)
    sizes = [size for size in rungs_for(hunt.budget, hunt.domain) if size <= top]
    climb = Climb(hunt, "below", _spans(hunt.domain), sizes, below.case)
    climb.ended = dict.fromkeys(climb.spans, (top + 1, ""))
    return climb.findings(allowance)


def rungs_for(budget: Budget, domain: Domain) -> list[int]:
    """Return the sizes of the ladder."""
    rungs, top = budget.rungs, domain.ladder_top
    if top is None or not rungs or top > rungs[-1]:
        return list(rungs)
    return [*(size for size in rungs if size < top), top]


def _spans(domain: Domain) -> dict[str, range | None]:
    return {family.name: family.span for family in on_ladder(domain.families)}


@dataclass
class Climb:
    """Some families on their way up the rungs, a few times over. One that has ended goes no higher the next time."""

    hunt: Hunt
    stream: str
    spans: Mapping[str, range | None]
    """The families by name, each with the sizes that it keeps to, if it does."""
    sizes: Sequence[int]
    below: Case | None = None
    is_own: bool = False
    ended: dict[str, tuple[int, str]] = field(default_factory=dict)
    """For a family, the size at which a case was too costly, and why."""
    fertile: set[str] = field(default_factory=set)
    """The families of which a case was tried."""
    ran_out_at: int | None = None
    """The first size for which no time was left."""

    async def run(
        self, allowance: Allowance, first: int = 0, stop: int | None = None
    ) -> AsyncIterator[object]:
        """Yield findings, and the cases from which a walk might start."""
        hunt, laps = self.hunt, self.hunt.budget.laps * self.hunt.domain.ladder_times
        numbers = range(laps) if self.below else hunt.numbers(laps)
        steps = ((lap, done) for lap in numbers for done in range(len(self.sizes)))
        for lap, done in islice(steps, first, stop) if self.spans and self.sizes else ():
            if hunt.is_spent(allowance):
                self.ran_out_at = None if lap else self.sizes[done]
                return
            sizes = self._sizes_on(
                self.sizes[done], Random(f"{hunt.options.seed} {self.stream} {lap} {done}")
            )
            if not (sizes or done):  # Not even the lowest rung is left.
                return
            seconds = min(allowance.seconds, hunt.budget.seconds_to_climb * hunt.domain.ladder_times)
            turn = max(_SHORTEST_TURN, 2 * seconds / (len(self.sizes) - done) / max(1, len(sizes)))
            groups = (
                tuple(sizes[at : at + _FAMILIES_A_UNIT]) for at in range(0, len(sizes), _FAMILIES_A_UNIT)
            )
            units = (
                Rung(group, f"{self.stream} {lap} {done}", turn, self.below, self.is_own) for group in groups
            )
            async for result in hunt.results(
                f"ladder, rung {done + 1} of {len(self.sizes)}", units, allowance
            ):
                self.ended |= result.ended
                self.fertile |= {start.finding.family for start in result.starts if start.finding.family}
                if result.finding:
                    yield result.finding
                for start in result.starts if lap < laps else ():
                    yield start

    async def findings(self, allowance: Allowance) -> AsyncIterator[Finding]:
        async for item in self.run(allowance):
            if isinstance(item, Finding):
                yield item

    def remarks(self) -> Iterator[Remark]:
        """Say where the climb ended."""
        if self.ended:
            (first, reason), (last, _) = min(self.ended.values()), max(self.ended.values())
            counts = {
                "ended": len(self.ended),
                "families": len(self.spans),
                "first_size": first,
                "last_size": last,
            }
            yield remark(Kind.CLIMB_ENDED, is_own=self.is_own, reason=reason, **counts)
        if self.ran_out_at and not any(self.spans.values()):
            yield remark(Kind.CLIMB_RAN_OUT, is_own=self.is_own, size=self.ran_out_at)

    def _sizes_on(self, rung: int, rng: Random) -> list[tuple[str, int]]:
        """Return each family that takes part in a rung, with its size."""
        sizes = []
        for name, span in self.spans.items():
            too_large = self.ended[name][0] if name in self.ended else inf
            if span is None and rung < too_large:
                sizes.append((name, rung))
            elif span:
                most = int(min(span[-1], 0.75 * too_large, self.hunt.domain.ladder_top or inf))
                if most > _LEAST_OF_A_SPAN:
                    sizes.append((name, rng.randint(min(span[0], most // 2 + 1), most)))
        return sizes


class RungResult(NamedTuple):
    """What became of some families on one rung."""

    finding: Finding | None
    ended: dict[str, tuple[int, str]]
    """The size at which a case of each of these families was too costly, and why."""
    starts: list[Start]
    """The most promising case of each family."""


@dataclass(frozen=True)
class Rung:
    """Try some families, each at its size. Each gets one case at least, and then more until its turn is over."""

    sizes: tuple[tuple[str, int], ...]
    stream: str
    seconds_a_turn: float = field(repr=False)
    below: Case | None
    is_own: bool

    def run(self, task: Task) -> RungResult:
        result = RungResult(None, {}, [])
        for name, size in self.sizes:
            tried, turn_ends = list[Start](), task.seconds_in_claim + self.seconds_a_turn
            search = f"{'its own family' if self.is_own else 'the ladder, in the family'} {name}"
            try:
                for case in self._cases(task, name, size):
                    if task.is_over() or task.seconds_in_claim > turn_ends:
                        break
                    if self.below and task.domain.size(case) >= task.domain.size(self.below):
                        continue
                    finding = Finding(case, search, name, size, self.is_own)
                    trial = attempt(task, case, is_foreign=self.is_own, has_finding=bool(self.below))
                    if trial.outcome is Outcome.FAILS:
                        return result._replace(finding=finding)
                    tried.append(Start(finding, trial))
            except TooCostlyError as error:
                result.ended[name] = size, str(error)
            result.starts.extend(sorted(tried, key=Start.promise)[-1:])
        return result

    def _cases(self, task: Task, name: str, size: int) -> Iterator[Case]:
        count, rng = (
            ceil(task.budget.climbed * min(1, _FULL_UP_TO / size)),
            task.rng(f"{self.stream} {name}", size),
        )
        if not self.is_own:
            family = next(each for each in on_ladder(task.domain.families) if each.name == name)
            yield from task.free_of_charge(family.draw(rng, size, count * family.weight))
            return
        last = None
        for seed in rng.integers(2**62, size=4 * count).tolist():
            if (case := guarded(task, draw_own, name, size, seed)) is None:
                continue
            if case == last:  # Most likely the family makes no random choice.
                return
            yield (last := case)
