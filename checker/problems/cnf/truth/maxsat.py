"""Ground truth for MaxSAT, with or without weights and hard clauses."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from checker.engine.limits import is_cross_checking, most_conflicts
from checker.errors import OracleError, TooHardError
from checker.problems.cnf.cube import literal_masks, whole_cube
from checker.problems.cnf.formula import Clause, Formula, is_tautology, unchecked
from checker.problems.cnf.reductions import compact
from checker.problems.cnf.truth import table
from checker.problems.cnf.truth.oracle import is_satisfiable
from checker.problems.cnf.truth.solvers import solved, z3_context
from checker.problems.cnf.weights import Weights, checked_weights, cost_of

# z3 only seconds an answer, so it may abstain. Its own unit of work makes that the same on every machine.
_Z3_WORK = 5_000_000


def most_satisfiable(formula: Formula) -> int:
    """Return the most clauses that one assignment satisfies.

    >>> most_satisfiable(Formula(1, [[1], [-1], [1]]))
    2
    """
    missed = least_cost(formula)
    assert missed is not None
    return len(formula.clauses) - missed


def least_cost(formula: Formula, weights: Iterable[int | None] | None = None) -> int | None:
    """Return the least total weight of the clauses that one assignment falsifies.

    `weights` has a whole number for each clause, or None for a hard clause, which must be satisfied. The result is
    None if the hard clauses have no model. By default each clause weighs 1.

    >>> least_cost(Formula(2, [[1], [-1], [2], [-2]]), [3, 5, 7, None])
    10
    """
    weights = checked_weights(formula, weights)
    formula, _ = compact(formula)
    if None in weights and not is_satisfiable(_hard_part(formula, weights)):
        return None
    votes = {}
    if formula.variables <= table.MAX_VARIABLES:
        votes["the truth table"] = _by_table(formula, weights)
    if not votes or is_cross_checking():
        votes["PySAT"] = _by_pysat(formula, weights)
    if is_cross_checking() and (vote := _by_z3(formula, weights)) is not None:
        votes["z3"] = vote
    if len(set(votes.values())) > 1:
        said = ", ".join(f"{name} says {vote}" for name, vote in votes.items())
        raise OracleError(f"the oracles disagree on the least cost of an assignment: {said}")
    return next(iter(votes.values()))


def _hard_part(formula: Formula, weights: Weights) -> Formula:
    hard = (clause for clause, weight in zip(formula.clauses, weights, strict=True) if weight is None)
    return unchecked(formula.variables, tuple(hard))


def _by_table(formula: Formula, weights: Weights) -> int:
    """Add up the costs of all assignments at once, in binary. Digit i holds those whose cost has bit i."""
    masks, everything = literal_masks(formula.variables), whole_cube(formula.variables)
    digits = [0] * sum(filter(None, weights)).bit_length()
    allowed = everything
    for clause, weight in zip(formula.clauses, weights, strict=True):
        falsifying = everything
        for literal in clause:
            falsifying &= masks[-literal]
        if weight is None:
            allowed &= ~falsifying
        else:
            _add(digits, weight, falsifying)
    cost = 0
    for place in reversed(range(len(digits))):
        if cheaper := allowed & ~digits[place]:
            allowed = cheaper
        else:
            cost += 1 << place
    return cost


def _add(digits: list[int], weight: int, assignments: int) -> None:
    """Add the weight to the cost of each of these assignments."""
    for place in range(weight.bit_length()):
        carry = assignments if weight >> place & 1 else 0
        at = place
        while carry:
            digits[at], carry = digits[at] ^ carry, digits[at] & carry
            at += 1


def _by_pysat(formula: Formula, weights: Weights) -> int:
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    problem, soft = WCNF(), Counter[Clause]()
    problem.nv = formula.variables
    for clause, weight in zip(formula.clauses, weights, strict=True):
        if weight is None:
            problem.append(list(clause))
        elif weight and clause and not is_tautology(clause):  # No assignment changes what the others cost.
            soft[tuple(sorted(set(clause)))] += weight
    for clause, weight in soft.items():
        problem.append(list(clause), weight=weight)
    # Taking the heavy clauses first is far quicker when the weights differ.
    kind = RC2Stratified if len(set(soft.values())) > 1 else RC2
    with kind(problem) as solver:
        solver.oracle = _WithinLimit(solver.oracle)
        return _checked_cost("PySAT", formula, weights, solver.compute())


class _WithinLimit:
    """Stands in for RC2's SAT solver, so that all its calls together keep to the limit on conflicts."""

    def __init__(self, solver: Any) -> None:
        self._solver = solver

    def __getattr__(self, name: str) -> Any:
        return getattr(self._solver, name)

    def solve(self, assumptions: Sequence[int] = (), expect_interrupt: bool = False) -> bool:
        most = most_conflicts()
        if most is not None and self._solver.accum_stats()["conflicts"] > most:
            raise TooHardError(f"finding its least cost takes over {most:,} conflicts")
        return solved(self._solver, assumptions)

    solve_limited = solve


def _by_z3(formula: Formula, weights: Weights) -> int | None:
    """Return None if it abstains."""
    import z3

    optimiser = z3.Optimize(ctx=z3_context())
    optimiser.set("ctrl_c", False)  # Or z3 would take Ctrl-C for itself, and give any model.
    optimiser.set("rlimit", _Z3_WORK)
    lines = [f"(declare-const x{variable} Bool)" for variable in range(1, formula.variables + 1)]
    for clause, weight in zip(formula.clauses, weights, strict=True):
        literals = " ".join(f"x{x}" if x > 0 else f"(not x{-x})" for x in clause)
        if weight is None:
            lines.append(f"(assert (or false {literals}))")
        elif weight:
            lines.append(f"(assert-soft (or false {literals}) :weight {weight})")
    optimiser.from_string("\n".join(lines))
    if (answer := optimiser.check()) == z3.unknown:
        return None
    if answer == z3.unsat:
        return _checked_cost("z3", formula, weights, None)
    model = optimiser.model()
    true = [v for v in range(1, formula.variables + 1) if z3.is_true(model[z3.Bool(f"x{v}", optimiser.ctx)])]
    return _checked_cost("z3", formula, weights, true)


def _checked_cost(oracle: str, formula: Formula, weights: Weights, model: Iterable[int] | None) -> int:
    """Work out the cost of an oracle's model. The variables that it leaves out are false."""
    if model is None:
        raise OracleError(f"{oracle} finds no model of hard clauses that have one")
    true = set(model)
    cost = cost_of(formula, weights, (v if v in true else -v for v in range(1, formula.variables + 1)))
    if cost is None:
        raise OracleError(f"{oracle}'s model falsifies a hard clause")
    return cost
