"""The random walks, hill climbing, and ground truth for ONE-IN-THREE."""

from collections.abc import Callable
from random import Random
from typing import Any

from checker.algorithms.equalised_walk import EqualisedWalk
from checker.algorithms.hill_climbing import hill_climbing
from checker.algorithms.one_in_three_reduction import to_one_in_three
from checker.algorithms.one_in_three_walk import HARDEST_C, OneInThreeWalk
from checker.algorithms.schoening import Papadimitriou, Schoening
from checker.algorithms.simulation import simulate, work_a_run
from checker.algorithms.valuation_walk import ValuationWalk
from checker.chains.walk import Walk
from checker.cnf.formula import Formula, used_variables
from checker.cnf.reductions import compact
from checker.errors import InputError
from checker.registry.entry import Entry, Reply, require_size, require_widths
from checker.registry.settings import Setting, switch, whole_number, words
from checker.truth.one_in_three import exact_solution
from checker.truth.oracle import cross_checking

_MOST_WORK = 10**11  # A minute or two for one run.


def _flips(kind: type[Schoening], width: int) -> Callable[[Formula], Walk]:
    def build(formula: Formula) -> Walk:
        require_widths(formula, 1, width, tidy=False)
        return kind(formula)

    return build


def _valuations(kind: Callable[..., Walk]) -> Callable[..., Walk]:
    def build(formula: Formula, M: int, start: str | None, **settings: Any) -> Walk:
        require_widths(formula, 1, 3, tidy=False)
        if start == "half" and M % 2:
            raise InputError("start=half needs an even M")
        # An unused variable would stay at ½ for ever.
        return kind(compact(formula)[0], M=M, start=start or ("uniform" if M % 2 else "half"), **settings)

    return build


def _one_in_three(formula: Formula, reduce: bool, **settings: Any) -> Walk:
    require_widths(formula, 3, 3, tidy=False)
    return OneInThreeWalk(to_one_in_three(formula) if reduce else formula, **settings)


def _entry(build: Callable[..., Walk], **settings: Setting) -> Entry:
    def checked(formula: Formula, **values: Any) -> Walk:
        require_size(formula, variables=10_000, clauses=500_000)
        return build(formula, **values)

    def run(formula: Formula, seed: int, **values: Any) -> Reply:
        walk = checked(formula, **values)
        require_runnable(walk)
        outcome = simulate(walk, 1, seed)
        comments, model = [f"moves: {outcome.moves} of {walk.repetitions}"], outcome.solution
        if model is not None and walk.formula.variables < formula.variables:
            model = tuple(v if x > 0 else -v for v, x in zip(used_variables(formula), model, strict=True))
        return Reply(None if model is None else True, model and model[: formula.variables], comments)

    return Entry(run, settings, walk=checked, randomised=True)


def require_runnable(walk: Walk) -> None:
    if work_a_run(walk) > _MOST_WORK:
        most = _MOST_WORK * walk.repetitions // work_a_run(walk)
        raise InputError(f"{walk.repetitions:,} steps are past the limit, which is {most:,} on this formula")


def _hill_climbing(formula: Formula, seed: int, climbs: int) -> Reply:
    require_size(formula, variables=10_000, clauses=2_000)
    require_widths(formula, 1, 3, tidy=False)
    model = hill_climbing(formula, Random(seed), climbs)
    return Reply(None if model is None else True, model)


def _one_in_three_truth(formula: Formula, seed: int) -> Reply:
    require_widths(formula, 3, 3, tidy=False)
    with cross_checking():
        model = exact_solution(formula)
    return Reply(model is not None, model, ["the answer is about exactly one true literal a clause"])


def _levels() -> dict[str, Setting]:
    start = words("half", "uniform")
    return {
        "M": whole_number(2, 1, 100),
        "K": whole_number(4, 1, 10**9),
        "start": Setting(None, start.parse, start.allowed),
    }


ENTRIES = {
    "schoening": _entry(_flips(Schoening, 3)),
    "papadimitriou": _entry(_flips(Papadimitriou, 2)),
    "valuation-walk": _entry(_valuations(ValuationWalk), **_levels()),
    "equalised-walk": _entry(
        _valuations(EqualisedWalk), **_levels(), form=words("run", "reset"), charged=switch()
    ),
    "hill-climbing": Entry(_hill_climbing, {"climbs": whole_number(10, 1, 10_000)}, randomised=True),
    "one-in-three": _entry(
        _one_in_three,
        C=whole_number(HARDEST_C, 1, 10**9),
        pick=words("occurrence", "distinct"),
        reduce=switch(),
    ),
    "one-in-three-truth": Entry(_one_in_three_truth, is_ground_truth=True),
}
