"""Success against n for each walk, on the worst family that we know for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from checker.algorithms.equalised_walk import EqualisedWalk
from checker.algorithms.one_in_three_walk import OneInThreeWalk
from checker.algorithms.schoening import Papadimitriou, Schoening
from checker.algorithms.valuation_walk import ValuationWalk
from checker.chains.odds import chance, moves_for_half
from checker.chains.unfolding import unfold
from checker.chains.walk import Walk
from checker.cnf.formula import Formula
from checker.cnf.symmetric import U, V, sign_pattern_formula
from checker.measures.odds import walk_chance
from checker.measures.statistics import fitted_base
from checker.measures.table import Cell, Setup, Table

_MOST_FOR_CONSTANT = 1_000  # States. Finding the constant squares a dense matrix many times.
_ESTIMATED_FROM = 7
_RUNS = 100_000


@dataclass(frozen=True)
class _Series:
    title: str
    walk: Callable[[Formula], Walk]
    family: Callable[[int], Formula]
    sizes: Sequence[int]
    constant: int
    """The one that the budget already holds."""


_U, _V = partial(sign_pattern_formula, U), partial(sign_pattern_formula, V)
_SERIES = [
    _Series("Schöning's walk on U(n), in 3n steps", Schoening, _U, (4, 8, 12, 20, 30, 40), 3),
    _Series(
        "Papadimitriou's walk on all 2-clauses with a positive literal, in 2n² steps",
        Papadimitriou,
        partial(sign_pattern_formula, (0, 1), k=2),
        (4, 8, 12, 20, 30, 40),
        2,
    ),
    _Series("The valuation walk on U(n), M = 2, K = 4", ValuationWalk, _U, (4, 6, 8, 12, 16, 20, 30, 40), 4),
    _Series("The equalised walk with runs on U(n), M = 2, K = 4", EqualisedWalk, _U, (4, 5, 6, 7, 8), 4),
    _Series(
        "The equalised walk with resets on U(n), M = 2, K = 4",
        partial(EqualisedWalk, form="reset"),
        _U,
        (4, 5, 6, 7, 8),
        4,
    ),
    _Series(
        "The ONE-IN-THREE walk on V(n), C = 327", OneInThreeWalk, _V, (10, 15, 20, 25, 30, 40, 60, 100), 327
    ),
]


def measure(setup: Setup) -> list[Table]:
    tables = [_table(series, setup) for series in _SERIES]
    tables[-1].notes.append(
        "U(n) is every 3-clause with zero or two negative literals, and V(n) every one with two. The constant "
        "is what would replace the budget's own; it is left out where the chain is large or needs over 2^36 steps."
    )
    return tables


def _table(series: _Series, setup: Setup) -> Table:
    sizes, rows, chances = series.sizes[: max(2, setup.at_most(len(series.sizes)))], list[list[Cell]](), []
    for n in sizes:
        walk, needed = series.walk(series.family(n)), None
        if isinstance(walk, EqualisedWalk) and n >= _ESTIMATED_FROM:
            estimate = walk_chance(walk, setup.seed, _RUNS)
            value, method = estimate.success, "estimate, {:.2g} to {:.2g}".format(*estimate.interval)
        else:
            chain = unfold(walk)
            value, method = chance(chain, walk.repetitions - 1).value, "computed"
            if len(chain.rows) <= _MOST_FOR_CONSTANT and (moves := moves_for_half(chain)) is not None:
                needed = float(f"{series.constant * (moves + 1) / walk.repetitions:.2g}")
        rows.append([n, value, needed, method])
        chances.append(value)
    tail = [(n, value) for n, value in zip(sizes, chances, strict=True) if value][-3:]
    base = fitted_base([n for n, _ in tail], [value for _, value in tail])
    note = f"Fitted from n = {tail[0][0]} on, success goes as {base:.3f}^n."
    return Table(series.title, ["n", "success", "constant for ½", "method"], rows, [note])
