"""How the leaves of Gasarch's algorithms grow on random formulas, beside their worst-case bounds."""

from collections.abc import Callable
from functools import partial
from random import Random
from statistics import fmean

from numpy.random import default_rng

from checker.algorithms.backtracking import Search
from checker.algorithms.covering import randomised_solver, two_ball_solver
from checker.algorithms.dpll import HEURISTICS, dpll
from checker.algorithms.monien_speckenmeyer import monien_speckenmeyer
from checker.algorithms.seven_way import seven_way, seven_way_modified
from checker.algorithms.three_way import three_way, three_way_modified
from checker.cnf.formula import Formula
from checker.measures.instances import filtered
from checker.measures.statistics import fitted_base
from checker.measures.table import Cell, Setup, Table

Solvers = dict[str, tuple[Callable[[Formula], Search], float]]

_BRANCHING: Solvers = {
    **{f"dpll {name}": (partial(dpll, heuristic=name), 2) for name in HEURISTICS},
    "seven-way": (seven_way, 1.913),
    "seven-way modified": (seven_way_modified, 1.913),
    "three-way": (three_way, 1.839),
    "three-way modified": (three_way_modified, 1.839),
    "monien-speckenmeyer": (monien_speckenmeyer, 1.618),
}
_DENSITY = 4.5


def measure(setup: Setup) -> list[Table]:
    balls: Solvers = {
        "hamming": (two_ball_solver, 1.732),
        "covering": (partial(randomised_solver, rng=Random(setup.seed)), 1.5),
    }
    tables = [
        _table("Branching", _BRANCHING, (10, 20, 30, 40, 50), setup.at_most(12), setup.seed),
        _table("Ball search", balls, (12, 16, 20), setup.at_most(2), setup.seed),
    ]
    tables[0].notes.append(
        "Random formulas are far from the worst case, so a low base says nothing of the bound."
    )
    tables[1].notes.append(
        "The covering bound is n²·1.5^n, up to a factor n + 1. Only the n² is divided out for the fit."
    )
    return tables


def _table(title: str, solvers: Solvers, sizes: tuple[int, ...], instances: int, seed: int) -> Table:
    # Unsatisfiable, so that the whole tree is searched.
    sets = [
        filtered(default_rng([seed, n]), n, round(_DENSITY * n), instances, satisfiable=False) for n in sizes
    ]
    rows: list[list[Cell]] = []
    for name, (solve, bound) in solvers.items():
        means = [fmean(solve(formula).leaves for formula in formulas) for formulas in sets]
        fitted = [mean / n**2 if name == "covering" else mean for n, mean in zip(sizes, means, strict=True)]
        rows.append([name, *map(round, means), round(fitted_base(sizes, fitted), 3), bound])
    note = (
        f"Mean leaves on {instances} unsatisfiable uniform formulas a size, at {_DENSITY} clauses a variable."
    )
    return Table(title, ["algorithm", *(f"n = {n}" for n in sizes), "fitted base", "bound"], rows, [note])
