"""From a first counterexample to the smallest within reach: shrink it, then hunt again below it."""

from dataclasses import dataclass

from checker.engine.domain import Case
from checker.engine.evaluate import ClaimError, Outcome, evaluate
from checker.engine.run import Find, Run
from checker.engine.searches import drawn_cases
from checker.engine.shrink import Shrinker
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


def hunt_below(run: Run, best: Shrunk) -> Shrunk:
    """A local minimum is often far from the smallest, so draw again under its size and shrink what fails."""
    run.begin("second hunt")
    size, families = run.domain.size, list(run.domain.families())
    if best.find.family:  # What worked once is the best bet, so it gets every other batch.
        families = [name for family in families for name in (best.find.family, family)]
    below, spare_calls = [best.find.case], run.budget.reshrinks
    for find in drawn_cases(run, "second hunt", families, below, until=0.95):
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
    rng = run.random("wandering")
    while not run.past(1) and (spare_calls > 0 or run.budget.seconds):
        if minimality(run, best) is Minimality.MINIMUM:
            break
        case = base
        for _ in range(_STEPS_A_WALK):
            if (step := run.domain.neighbour(case, rng)) is None:
                return best
            if not run.domain.objection(step) and _still_fails(run, step):
                case = step
        shrunk = shrink(run, best.find._replace(case=case), until=1, rival=best.find.case)
        spare_calls -= _STEPS_A_WALK + shrunk.calls
        if size(shrunk.find.case) <= size(base):
            base = shrunk.find.case
        if size(base) < size(best.find.case):
            best = shrunk
        run.report()
    return best


def minimality(run: Run, shrunk: Shrunk) -> Minimality:
    if run.covered and run.domain.size(shrunk.find.case) <= run.covered.floor:
        return Minimality.MINIMUM
    return Minimality.ONE_MINIMAL if shrunk.finished else Minimality.UNFINISHED


def _still_fails(run: Run, case: Case) -> bool:
    try:
        return evaluate(run.claim, case) is Outcome.FAILS
    except ClaimError as error:
        if error.oracles:
            raise
        # The refutation in hand stands. The crash is no counterexample, but its owner should hear of it.
        run.passed_over = run.passed_over or str(error)
        return False
