"""Hunt again below a shrunk counterexample, since a local minimum is often far from the smallest."""

from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import NamedTuple

from checker.engine.claims.evaluate import ClaimError
from checker.engine.claims.verdict import Minimality
from checker.engine.domains.family import in_bulk
from checker.engine.hunt.attempts import still_fails
from checker.engine.hunt.budget import Share
from checker.engine.hunt.shrinking import Shrink, Shrunk, pass_over, shrink
from checker.engine.hunt.state import Hunt
from checker.engine.hunt.unit import Finding, Task
from checker.engine.searches.enumeration import listed
from checker.engine.searches.families import drawn_cases
from checker.engine.searches.ladder import climb_below, step_down
from checker.engine.searches.queries import Least, has_least_size, query_fewer_parts
from checker.engine.searches.reshaping import reshape
from checker.engine.searches.scoring import climb_score

SearchBelow = Callable[..., AsyncIterator[object]]
"""A search that also takes a finding, `below`, and looks for smaller ones."""

_SETBACKS = 20
_ASKING, _CLIMBING = Share(0.8, setbacks=_SETBACKS), Share(0.8, climbing=1 / 6, setbacks=_SETBACKS)
_DRAWING, _WANDERING = (
    Share(0.85, shrinking=0.5, setbacks=_SETBACKS),
    Share(shrinking=0.5, setbacks=_SETBACKS),
)
_BRIEFLY = Share(0.85, shrinking=1 / 16, setbacks=_SETBACKS)
_STEPS_A_WALK = 100
_MOST_OVERSPENT = 1 / 4  # As a share of the budget's calls for shrinking again.


async def smaller_start(hunt: Hunt, finding: Finding) -> Finding:
    """Return a finding that is quicker to shrink, if its own family has one."""
    async for smaller in step_down(hunt, hunt.allowance(_CLIMBING), finding):
        hunt.smaller.append(finding := smaller)
    return finding


async def hunt_below(hunt: Hunt, best: Shrunk, keep: Callable[[Finding], None]) -> Shrunk:
    """Search again for a smaller case, and wander from it. What annealing finds is dear, so `keep` gets it at once."""
    units = hunt.budget.drawing_units if in_bulk(hunt.domain.families) else 0
    was_finished = best.finished
    # A program's calls are dear, and its user is waiting.
    is_brief = hunt.claim.runs_program and not hunt.budget.improves_stored
    drawing, wandering = (_BRIEFLY, _BRIEFLY) if is_brief else (_DRAWING, _WANDERING)
    if is_brief and (hunt.options.first_only or not was_finished):
        return best
    try:
        best = queried = await _improve(hunt, best, query_fewer_parts, _ASKING, again=True)
        if not (is_brief or has_least_size(hunt, best.finding)):
            best = await _improve(hunt, best, climb_score, _ASKING, again=True, keep=keep)
            best = await _improve(hunt, best, climb_below, _CLIMBING)
            best = await _improve(hunt, best, reshape, _CLIMBING)
        best = await _in_rounds(hunt, best, "second hunt", DrawBelow, units, drawing)
        best = await _in_rounds(hunt, best, "wandering", Wander, units // 2, wandering)
        if was_finished and not best.finished:  # A round's time ran out while it shrank a smaller case.
            best = await shrink(hunt, best.finding)
        if best is not queried:
            best = await _improve(hunt, best, query_fewer_parts, _ASKING, again=True)
    except ClaimError as error:
        pass_over(hunt, error)
    return best


def minimality(hunt: Hunt, shrunk: Shrunk) -> Minimality:
    """Say how small the case has been shown to be."""
    layer, least = listed(hunt).layer, hunt.latest(Least)
    if hunt.domain.size(shrunk.finding.case) <= max(
        least.size if least else (), layer.floor if layer else ()
    ):
        return Minimality.MINIMUM
    return Minimality.ONE_MINIMAL if shrunk.finished else Minimality.UNFINISHED


async def _improve(
    hunt: Hunt,
    best: Shrunk,
    search: SearchBelow,
    share: Share,
    *,
    again: bool = False,
    keep: Callable[[Finding], None] = lambda finding: None,
) -> Shrunk:
    """Search below the best case, and shrink what is found. With `again`, go on from there."""
    while minimality(hunt, best) is not Minimality.MINIMUM:
        finding = await hunt.first_finding(partial(search, below=best.finding), share)
        if finding:
            keep(finding)
            best = await shrink(hunt, finding)
        if not (finding and again):
            break
    return best


class Round(NamedTuple):
    """The result of one unit of a round."""

    smaller: Shrunk | None
    overspent: int = 0
    """A unit finishes any shrink that it starts, which on a large case takes far more calls than its share."""
    is_stuck: bool = False


async def _in_rounds(
    hunt: Hunt, best: Shrunk, activity: str, kind: type["DrawBelow | Wander"], most: int, share: Share
) -> Shrunk:
    """Run units in rounds. Those of a round all start from one case, so they can run at once."""
    numbers, allowance, overspent = hunt.numbers(most), hunt.allowance(share), 0
    width = max(2, hunt.session.pool.workers) if hunt.budget.seconds else hunt.budget.round_width
    while most and minimality(hunt, best) is not Minimality.MINIMUM and not hunt.is_spent(allowance):
        units = [kind(index, best.finding) for index in islice(numbers, width)]
        results = [result async for result in hunt.results(activity, units, allowance)]
        smaller = (result.smaller for result in results if result.smaller)
        best = min([best, *smaller], key=lambda each: hunt.domain.size(each.finding.case))
        overspent += sum(result.overspent for result in results)
        is_overspent = not hunt.budget.seconds and overspent > _MOST_OVERSPENT * hunt.budget.reshrinks
        if is_overspent or all(result.is_stuck for result in results):
            break
    return best


@dataclass(frozen=True)
class DrawBelow:
    """Draw again under the size reached, and shrink what fails. Return only what beats `best`."""

    index: int
    best: Finding

    def run(self, task: Task) -> Round:
        size, families = task.domain.size, in_bulk(task.domain.families)
        # What worked once is the best bet, so it gets every other batch.
        if own := next((family for family in families if family.name == self.best.family), None):
            families = [each for family in families for each in (own, family)]
        record, smaller, spare_calls = self.best.case, None, task.budget.reshrinks_a_unit
        drawn = drawn_cases(task, "second hunt", self.index, families, ceiling=lambda: record)
        for finding in drawn:
            if size(finding.case) >= size(record) and spare_calls <= 0:
                continue
            task.tally.tried += 1
            if still_fails(task, finding.case):
                shrunk = Shrink(finding, rival=record).run(task)
                spare_calls -= shrunk.calls
                if size(shrunk.finding.case) < size(record):
                    record, smaller = shrunk.finding.case, shrunk
        return Round(smaller)


@dataclass(frozen=True)
class Wander:
    """Walk a little way among the cases that still fail, shrink again, and repeat from any that is no larger."""

    index: int
    best: Finding

    def run(self, task: Task) -> Round:
        size, rng = task.domain.size, task.random("wandering", self.index)
        base = record = self.best.case
        smaller, spare_calls = None, 2 * task.budget.reshrinks_a_unit
        steps = min(_STEPS_A_WALK, spare_calls)
        while spare_calls > 0 and not task.is_over():
            case = base
            for _ in range(steps):
                if (step := task.domain.neighbour(case, rng)) is None:
                    return Round(smaller, is_stuck=True)
                if not task.is_over() and not task.domain.objection(step) and still_fails(task, step):
                    case = step
            shrunk = Shrink(self.best._replace(case=case), rival=record).run(task)
            spare_calls -= steps + shrunk.calls
            if size(shrunk.finding.case) <= size(base):
                base = shrunk.finding.case
            if size(base) < size(record):
                record, smaller = base, shrunk
        return Round(smaller, overspent=-spare_calls)
