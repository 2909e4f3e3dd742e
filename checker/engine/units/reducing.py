"""Units that make a counterexample smaller. Each reports only what beats the one that it was given."""

from checker.engine.domain import Case
from checker.engine.shrink import Shrinker
from checker.engine.stint import Data, Find, Stint, decode_find
from checker.engine.units.searching import drawn_cases

_STEPS_A_WALK = 100


def shrink_one(stint: Stint, find: Data) -> Data:
    return _shrunk(stint, decode_find(stint.domain, find), None)[1]


def draw_below(stint: Stint, index: int, best: Data) -> Data:
    """Draw again under the size reached, and shrink what fails."""
    size, record, families = stint.domain.size, decode_find(stint.domain, best), list(stint.domain.families())
    if record.family:  # What worked once is the best bet, so it gets every other batch.
        families = [name for family in families for name in (record.family, family)]
    below: list[Case | None] = [record.case]
    spare_calls, report = stint.budget.reshrinks_a_unit, Data()
    for find in drawn_cases(stint, "second hunt", families, index, below):
        if size(find.case) >= size(record.case) and spare_calls <= 0:
            continue
        stint.tried += 1
        if stint.still_fails(find.case):
            shrunk, outcome = _shrunk(stint, find, record.case)
            spare_calls -= outcome["calls"]
            if size(shrunk.case) < size(record.case):
                record, report, below[0] = shrunk, outcome, shrunk.case
    return report


def wander(stint: Stint, index: int, best: Data) -> Data:
    """Walk a little way among the cases that still fail, shrink again, and repeat from any that is no larger."""
    size, record, rng = stint.domain.size, decode_find(stint.domain, best), stint.random("wandering", index)
    base, spare_calls, report = record.case, 2 * stint.budget.reshrinks_a_unit, Data()
    steps = min(_STEPS_A_WALK, spare_calls)
    while spare_calls > 0 and not stint.is_over():
        case = base
        for _ in range(steps):
            if (step := stint.domain.neighbour(case, rng)) is None:
                return {**report, "ended": True}
            if not stint.is_over() and not stint.domain.objection(step) and stint.still_fails(step):
                case = step
        shrunk, outcome = _shrunk(stint, record._replace(case=case), record.case)
        spare_calls -= steps + outcome["calls"]
        if size(shrunk.case) <= size(base):
            base = shrunk.case
        if size(base) < size(record.case):
            record, report = shrunk, outcome
    return {**report, "overspent": -spare_calls}


def _shrunk(stint: Stint, find: Find, rival: Case | None) -> tuple[Find, Data]:
    """Polishing takes most of the calls, so it is kept for a case that is smaller than its rival."""
    domain = stint.domain

    def beats_rival() -> bool:
        return rival is None or domain.size(shrinker.best) < domain.size(rival)

    def fails(case: Case) -> bool:
        if (failed := stint.still_fails(case)) and beats_rival():
            stint.hooks.improved(find._replace(case=case).encoded(domain))
        return failed

    shrinker = Shrinker(domain, find.case, fails)
    finished = shrinker.run(lambda: stint.is_over(overtime=beats_rival()))
    if finished and beats_rival() and stint.budget.polishes:
        shrinker.polishing = True
        finished = shrinker.run(lambda: stint.is_over(overtime=True))
    shrunk = find._replace(case=shrinker.best)
    return shrunk, {"find": shrunk.encoded(domain), "finished": finished, "calls": shrinker.calls}
