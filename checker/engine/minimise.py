"""From a first counterexample to the smallest within reach: shrink it, then hunt again below it."""

from dataclasses import dataclass

from checker.engine.domain import Case
from checker.engine.evaluate import ClaimError, Outcome, evaluate
from checker.engine.guided import search_by_score
from checker.engine.run import Find, Run
from checker.engine.searches import drawn_cases
from checker.engine.shrink import Shrinker
from checker.engine.symbolic import has_fewest_variables, with_fewer_clauses
from checker.engine.verdict import Minimality

_STEPS_A_WALK = 100


@dataclass(frozen=True)
class Shrunk:
    find: Find
    finished: bool
    calls: int


def shrink(run: Run, find: Find, *, until: float, rival: Case | None = None) -> Shrunk:
    """Polishing takes most of the calls, so it is kept for a case that is smaller than its rival."""
    shrinker = Shrinker(run.domain, find.case, lambda case: _still_fails(run, case))
    finished = shrinker.run(lambda: run.past(until))
    if finished and (rival is None or run.domain.size(shrinker.best) < run.domain.size(rival)):
        shrinker.polishing = True
        finished = shrinker.run(lambda: run.past(until))
    return Shrunk(find._replace(case=shrinker.best), finished, shrinker.calls)


def minimise(run: Run, first: Shrunk) -> Shrunk:
    """A local minimum is often far from the smallest."""
    queried = query_below(run, first)
    best = wander(run, hunt_below(run, anneal_below(run, queried)))
    return best if best is queried else query_below(run, best)


def query_below(run: Run, best: Shrunk) -> Shrunk:
    while find := with_fewer_clauses(run, best.find):
        best = shrink(run, find, until=2)
    return best


def anneal_below(run: Run, best: Shrunk) -> Shrunk:
    while run.claim.score and minimality(run, best) is not Minimality.MINIMUM:
        if has_fewest_variables(run, best.find):
            break
        try:
            find = search_by_score(run, best.find.case, until=0.8)
        except ClaimError as error:
            _pass_over(run, error)
            break
        if find is None:
            break
        best = shrink(run, find, until=2)
    return best


def hunt_below(run: Run, best: Shrunk) -> Shrunk:
    """Draw again under the size reached, and shrink what fails."""
    run.begin("second hunt")
    size, families = run.domain.size, list(run.domain.families())
    if best.find.family:  # What worked once is the best bet, so it gets every other batch.
        families = [name for family in families for name in (best.find.family, family)]
    below, spare_calls = [best.find.case], run.budget.reshrinks
    for find in drawn_cases(run, "second hunt", families, below, until=0.85):
        if minimality(run, best) is Minimality.MINIMUM:
            break
        is_smaller = size(find.case) < size(best.find.case)
        if not (is_smaller or spare_calls > 0 or run.budget.seconds):
            continue
        run.sampled.tried += 1
        if _still_fails(run, find.case):
            shrunk = shrink(run, find, until=2 if is_smaller else 1, rival=best.find.case)
            spare_calls -= shrunk.calls
            if size(shrunk.find.case) < size(best.find.case):
                best, below[0] = shrunk, shrunk.find.case
        run.report()
    return best


def wander(run: Run, best: Shrunk) -> Shrunk:
    """Walk a little way among the cases that still fail, shrink again, and repeat from any that is no larger."""
    run.begin("wandering")
    size, base, spare_calls = run.domain.size, best.find.case, run.budget.reshrinks
    rng, steps = run.random("wandering"), min(_STEPS_A_WALK, spare_calls)
    while not run.past(1) and (spare_calls > 0 or run.budget.seconds):
        if minimality(run, best) is Minimality.MINIMUM:
            break
        case = base
        for _ in range(steps):
            if (step := run.domain.neighbour(case, rng)) is None:
                return best
            if not run.domain.objection(step) and _still_fails(run, step):
                case = step
        shrunk = shrink(run, best.find._replace(case=case), until=1, rival=best.find.case)
        spare_calls -= steps + shrunk.calls
        if size(shrunk.find.case) <= size(base):
            base = shrunk.find.case
        if size(base) < size(best.find.case):
            best = shrunk
        run.report()
    return best


def minimality(run: Run, shrunk: Shrunk) -> Minimality:
    if run.domain.size(shrunk.find.case) <= max(run.least, run.covered.floor if run.covered else ()):
        return Minimality.MINIMUM
    return Minimality.ONE_MINIMAL if shrunk.finished else Minimality.UNFINISHED


def _still_fails(run: Run, case: Case) -> bool:
    try:
        return evaluate(run.claim, case) is Outcome.FAILS
    except ClaimError as error:
        _pass_over(run, error)
        return False


def _pass_over(run: Run, error: ClaimError) -> None:
    """The refutation in hand stands. A crash is no counterexample, but its owner should hear of it."""
    if error.oracles:
        raise error
    run.passed_over = run.passed_over or str(error)
