"""Judge what a solver's `propagate` gave."""

from checker.problems.cnf.calls import assuming
from checker.problems.cnf.formula import Clause, Formula, unchecked
from checker.problems.cnf.truth.oracle import is_satisfiable
from checker.solvers.reply import Reply


def propagation_fault(
    formula: Formula, assumptions: Clause, reply: Reply, *, has_searched: bool
) -> str | None:
    """Say what is wrong with the reply, if anything.

    Learnt clauses may give more than unit propagation does, so each literal need only follow. A search may also
    remove clauses, so what is missing counts only before the first.
    """
    assumed = assuming(formula, assumptions)
    if reply.satisfiable is False and is_satisfiable(assumed):
        return "it met a conflict, and the clauses are satisfiable with the assumptions"
    if reply.implied is None:
        return None
    if any(abs(literal) > formula.variables for literal in reply.implied):
        return "it gave a variable that no call has named"
    if not _all_follow(assumed, reply.implied):
        wrong = next(literal for literal in reply.implied if not _all_follow(assumed, (literal,)))
        return f"it gave {wrong}, which does not follow"
    if has_searched or not is_satisfiable(formula):
        return None
    if (forced := _unit_propagation(assumed)) is None:
        return "it missed the conflict that unit propagation meets"
    # Most solvers leave out what holds with no assumption, and some the assumptions themselves.
    for literal in sorted(forced - {*reply.implied, *assumptions}, key=abs):
        if not _all_follow(formula, (literal,)):
            return f"it left out {literal}, which unit propagation forces"
    return None


def _all_follow(formula: Formula, literals: Clause) -> bool:
    one_is_false = tuple(-literal for literal in literals)
    return not is_satisfiable(unchecked(formula.variables, (*formula.clauses, one_is_false)))


def _unit_propagation(formula: Formula) -> set[int] | None:
    """Return the literals that are forced, or None on a conflict."""
    true, clauses = set[int](), list(map(set, formula.clauses))
    while units := {literal for clause in clauses if len(clause) == 1 for literal in clause}:
        true |= units
        false = {-literal for literal in units}
        if not true.isdisjoint(false):
            return None
        clauses = [clause - false for clause in clauses if clause.isdisjoint(units)]
    return true if all(clauses) else None
