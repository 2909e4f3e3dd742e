"""Cases a second, checking the truth table against PySAT on 8 variables and 35 clauses, on one core."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from numpy.random import Generator, default_rng

from benchmarks.timing import best_seconds
from checker import Formula, claim, formulas
from checker.cnf.families.drawing import as_formulas, random_clauses
from checker.cnf.formula import unchecked
from checker.domains.formulas import Formulas
from checker.engine.budget import BUDGETS
from checker.engine.domain import Batch
from checker.engine.run import Run
from checker.engine.searches import draw_families
from checker.truth.solvers import ask_pysat
from checker.truth.table import model_mask

VARIABLES, CLAUSES = 8, 35


def oracles_agree(formula: Formula) -> bool:
    return bool(model_mask(formula)) == ask_pysat(formula).satisfiable


def one_shape(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    return as_formulas(VARIABLES, random_clauses(rng, VARIABLES, 3, count, CLAUSES))


class OneShape(Formulas):
    def families(self) -> Mapping[str, Batch]:
        return {"uniform": partial(self._batch, one_shape)}


def engine(cases: int) -> None:
    on_trial = claim(over=OneShape(formulas(width=3).shape, {}))(oracles_agree)
    assert draw_families(Run(on_trial, replace(BUDGETS["default"], drawn=cases), 0, lambda *_: None)) is None


def plain_hypothesis(cases: int) -> None:
    literals = st.integers(-VARIABLES, VARIABLES).filter(bool)

    @settings(
        max_examples=cases,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.lists(st.lists(literals, min_size=3, max_size=3), min_size=CLAUSES, max_size=CLAUSES))
    def check(clauses: list[list[int]]) -> None:
        assert oracles_agree(unchecked(VARIABLES, tuple(map(tuple, clauses))))

    check()


def main() -> None:
    ready = list(one_shape(default_rng(0), VARIABLES, 3, 10_000))
    baseline = 500 / best_seconds(partial(plain_hypothesis, 500))
    rates = {
        "plain Hypothesis": baseline,
        "checker": 10_000 / best_seconds(partial(engine, 10_000)),
        "the oracles alone": 10_000 / best_seconds(lambda: all(map(oracles_agree, ready))),
    }
    for name, rate in rates.items():
        print(f"{name}: {rate:,.0f} cases a second, {rate / baseline:.0f} times plain Hypothesis")


if __name__ == "__main__":
    main()
