"""Sections III to VII: the two greedy algorithms."""

from checker import (
    Assignment,
    Formula,
    assignments,
    assume,
    claim,
    formulas,
    is_satisfiable,
    observe,
    refuted,
    satisfies,
)
from checker.algorithms.greedy import greedy
from checker.algorithms.greedy_incremental import IncrementalPosition
from checker.algorithms.greedy_pseudocode import greedy_pseudocode

from . import PAGNIS

# Both algorithms break ties by position, never by a variable's name or sign.
THREE_SAT = formulas(width=3, up_to="renaming")
FROM_ANY_START = THREE_SAT.having(start=assignments())


@claim(PAGNIS.at("sections VI and VII"), over=THREE_SAT)
def never_false_positive(formula: Formula) -> bool:
    """The prose algorithm accepts only with a solution.

    Each flip updates the multiset in full. The answer is what the multiset says.
    """
    run = greedy(formula)
    observe(accepts=run.accepts, assignment=run.assignment)
    return not run.accepts or (satisfies(run.assignment, formula) and is_satisfiable(formula))


@claim(PAGNIS.at("section IV"), over=FROM_ANY_START, cost=2)
def pseudocode_never_false_positive(formula: Formula, start: Assignment) -> bool:
    """From any start, the pseudocode accepts only with a solution."""
    run = greedy_pseudocode(formula, start, position_type=IncrementalPosition)
    observe(accepts=run.accepts, assignment=run.assignment)
    return not run.accepts or (satisfies(run.assignment, formula) and is_satisfiable(formula))


@claim(
    PAGNIS.at("section III, step 7"),
    over=THREE_SAT,
    expect=refuted("slip", repair="greedy.never_false_positive"),
)
def never_false_positive_as_worded(formula: Formula) -> bool:
    """The prose algorithm has no false positive when a second-pass flip only adds the current clause.

    Step 7 does not say to remove the clauses of the negation, as step 4 does. Only an accepted
    unsatisfiable formula counts here, as in section VI; a wrong assignment alone would be a weaker finding.
    """
    assume(not is_satisfiable(formula))
    run = greedy(formula, update="as-worded")
    observe(accepts=run.accepts, assignment=run.assignment)
    return not run.accepts


@claim(PAGNIS.at("sections VII and VIII"), over=THREE_SAT, stance="conceded", expect=refuted("substance"))
def is_complete(formula: Formula) -> bool:
    """The prose algorithm finds a solution whenever there is one."""
    assume(is_satisfiable(formula))
    run = greedy(formula)
    observe(accepts=run.accepts, assignment=run.assignment)
    return run.accepts
