"""The worst cases that annealing finds: the most leaves, the highest rank and the lowest odds."""

from collections.abc import Callable
from itertools import chain
from random import Random

from checker.algorithms import recurrences
from checker.algorithms.backtracking import Search
from checker.algorithms.monien_speckenmeyer import monien_speckenmeyer
from checker.algorithms.muller_trace import highest_rank
from checker.algorithms.seven_way import seven_way
from checker.algorithms.support_orders import lexicographic
from checker.algorithms.three_way import three_way
from checker.algorithms.valuation_walk import ValuationWalk
from checker.chains.odds import success
from checker.cnf.formula import Formula
from checker.cnf.symmetric import U, sign_pattern_formula
from checker.domains.formulas import formulas
from checker.engine.annealing import anneal
from checker.measures.table import Cell, Setup, Table
from checker.truth.table import model_mask

_BRANCHING = {
    "seven-way": (seven_way, recurrences.seven_way_leaves),
    "three-way": (three_way, recurrences.three_way_leaves),
    "monien-speckenmeyer": (monien_speckenmeyer, recurrences.autarky_leaves),
}
_LEAVES_AT = 12


def measure(setup: Setup) -> list[Table]:
    steps = setup.at_most(2_000)

    def highest(n: int, score: Callable[[Formula], float | None]) -> float:
        domain = formulas(width=3, min_variables=n, max_variables=n, drawn_variables=n)
        rng, length = Random(setup.seed), max(1, steps // 3)
        chains = (
            anneal(domain, lambda case: score(case["formula"]), rng, length, restart) for restart in range(3)
        )
        return max((visit.score for visit in chain(*chains) if visit.score is not None), default=0)

    def most_leaves(solve: Callable[[Formula], Search]) -> int:
        return int(highest(_LEAVES_AT, lambda formula: solve(formula).leaves))

    leaves: list[list[Cell]] = [
        [name, most_leaves(solve), bound(_LEAVES_AT)] for name, (solve, bound) in _BRANCHING.items()
    ]
    ranks: list[list[Cell]] = [
        [n, int(highest(n, lambda f: highest_rank(f, lexicographic(f))))] for n in (6, 7, 8, 9)
    ]
    odds: list[list[Cell]] = [
        [n, 1 - highest(n, _chance_of_failure), success(ValuationWalk(sign_pattern_formula(U, n))).value]
        for n in (4, 5)
    ]
    note = f"The best of {steps:,} steps of annealing each, in three chains. Worse cases may exist."
    return [
        Table(f"Most leaves on {_LEAVES_AT} variables", ["algorithm", "found", "recurrence"], leaves, [note]),
        Table("Highest rank of a deleted edge, under lexicographic order", ["n", "found"], ranks, [note]),
        Table(
            "Lowest success of the valuation walk, with one solution", ["n", "found", "U(n)"], odds, [note]
        ),
    ]


def _chance_of_failure(formula: Formula) -> float | None:
    return 1 - success(ValuationWalk(formula)).value if model_mask(formula).bit_count() == 1 else None
