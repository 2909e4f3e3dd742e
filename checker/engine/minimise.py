"""From a first counterexample to the smallest within reach: shrink it, then hunt again below it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice

from checker.engine.evaluate import ClaimError
from checker.engine.run import Run
from checker.engine.searches import indices, search_by_score
from checker.engine.stint import Data, Find, Unit, decode_find
from checker.engine.symbolic import has_fewest_variables, with_fewer_clauses
from checker.engine.verdict import Minimality


@dataclass(frozen=True)
class Shrunk:
    find: Find
    finished: bool
    calls: int


def shrink(run: Run, find: Find) -> Shrunk:
    try:
        return _as_shrunk(run, run.do_one("shrinking", Unit("shrink", {"find": find.encoded(run.domain)})))
    except ClaimError as error:
        _pass_over(run, error)
        return Shrunk(find, finished=False, calls=0)


def minimise(run: Run, first: Shrunk, keep: Callable[[Find], None]) -> Shrunk:
    """A local minimum is often far from the smallest. What annealing finds is dear, so `keep` hears of it at once."""

    def anneal_below(ceiling: Find) -> Find | None:
        if find := search_by_score(run, ceiling, until=0.8):
            keep(find)
        return find

    best, units = first, run.budget.drawing_units if run.domain.families() else 0
    try:
        best = queried = _while_smaller(run, best, partial(with_fewer_clauses, run))
        if not has_fewest_variables(run, best.find):
            best = _while_smaller(run, best, anneal_below)
        best = _in_rounds(run, best, "second hunt", "draw below", units, until=0.85)
        best = _in_rounds(run, best, "wandering", "wander", units // 2, until=1)
        if best is not queried:
            best = _while_smaller(run, best, partial(with_fewer_clauses, run))
    except ClaimError as error:
        _pass_over(run, error)
    return best


def minimality(run: Run, shrunk: Shrunk) -> Minimality:
    if run.domain.size(shrunk.find.case) <= max(run.least, run.covered.floor if run.covered else ()):
        return Minimality.MINIMUM
    return Minimality.ONE_MINIMAL if shrunk.finished else Minimality.UNFINISHED


def _while_smaller(run: Run, best: Shrunk, find_below: Callable[[Find], Find | None]) -> Shrunk:
    while minimality(run, best) is not Minimality.MINIMUM and (find := find_below(best.find)):
        best = shrink(run, find)
    return best


def _in_rounds(run: Run, best: Shrunk, activity: str, kind: str, most: int, until: float) -> Shrunk:
    """The units of a round all start from one case, so they can run at once."""
    size, numbers, overspent = run.domain.size, indices(run, most), 0
    width = run.budget.round_width if run.budget.seconds is None else max(2, run.crew.workers)
    while most and minimality(run, best) is not Minimality.MINIMUM and not run.past(until):
        units = [
            Unit(kind, {"index": index, "best": best.find.encoded(run.domain)})
            for index in islice(numbers, width)
        ]
        reports = list(run.do(activity, units, until))
        best = min(
            [best, *(_as_shrunk(run, each) for each in reports if "find" in each)],
            key=lambda each: size(each.find.case),
        )
        # A unit finishes any shrink that it starts, which on a large case costs far more than its share.
        overspent += sum(report.get("overspent", 0) for report in reports)
        if all(report.get("ended") for report in reports) or (
            overspent > run.budget.reshrinks / 4 and not run.budget.seconds
        ):
            break
    return best


def _as_shrunk(run: Run, report: Data) -> Shrunk:
    return Shrunk(decode_find(run.domain, report["find"]), report["finished"], report["calls"])


def _pass_over(run: Run, error: ClaimError) -> None:
    """The refutation in hand stands, whatever the claim does on another case."""
    if error.oracles:
        raise error
    run.passed_over = run.passed_over or str(error)
