"""Ground truth for the number of a formula's models."""

from checker.engine.limits import is_cross_checking
from checker.errors import OracleError
from checker.problems.cnf.formula import Formula, is_tautology, unchecked
from checker.problems.cnf.notation import show_size
from checker.problems.cnf.reductions import compact
from checker.problems.cnf.truth import table
from checker.problems.cnf.truth.components import count_by_components
from checker.problems.cnf.truth.elimination import count_by_elimination, elimination_order
from checker.problems.cnf.truth.oracle import is_satisfiable
from checker.problems.cnf.truth.solvers import solved

_MOST_NEIGHBOURS = 14  # Elimination fills tables of 2 to this power entries.
_MOST_LISTED = 500


def count_models(formula: Formula) -> int:
    """Return the exact number of models, over all the variables, whether or not they occur.

    >>> count_models(Formula(100, [[1, 2], [-1, 3]])) == 2**99
    True
    """
    # The oracles get no tautology, no repeat, and no unused variable.
    clauses = (tuple(sorted(set(clause))) for clause in formula.clauses if not is_tautology(clause))
    dense, _ = compact(unchecked(formula.variables, tuple(dict.fromkeys(clauses))))
    return _count(dense) << (formula.variables - dense.variables)


def _count(formula: Formula) -> int:
    is_small = formula.variables <= table.MAX_VARIABLES
    if is_small and not is_cross_checking():
        return table.truth_table(formula).bit_count()
    if not is_satisfiable(formula):  # A solver that learns clauses sees this far sooner than the counter.
        return 0
    count = count_by_components(list(formula.clauses), formula.variables)
    if is_cross_checking():
        _second(formula, count)
    return count


def _second(formula: Formula, count: int) -> None:
    """Raise OracleError unless each other oracle that can count this formula agrees."""
    clauses = formula.clauses
    votes = {"branching": count}
    if formula.variables <= table.MAX_VARIABLES:
        votes["the truth table"] = table.truth_table(formula).bit_count()
    if (order := elimination_order(clauses, _MOST_NEIGHBOURS)) is not None:
        votes["elimination"] = count_by_elimination(clauses, order)
    listed = _listed_by_pysat(formula)
    if listed < _MOST_LISTED or count < listed:  # Or it shows only that there are at least so many.
        votes["PySAT's list"] = listed
    if len(set(votes.values())) > 1:
        said = ", ".join(f"{name} gives {vote:,}" for name, vote in votes.items())
        raise OracleError(f"the oracles disagree on the models of a formula of {show_size(formula)}: {said}")


def _listed_by_pysat(formula: Formula) -> int:
    """Find models one by one, up to the most that are worth listing, and return how many there were."""
    from pysat.solvers import Glucose4

    listed = 0
    with Glucose4(bootstrap_with=formula.clauses) as solver:
        while listed < _MOST_LISTED and solved(solver):
            solver.add_clause([-literal for literal in solver.get_model()])
            listed += 1
    return listed
