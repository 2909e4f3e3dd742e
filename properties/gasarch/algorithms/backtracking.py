"""The frame that Gasarch's branching algorithms share: STAND, then recurse on each branch until one says YES."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from checker import Assignment, Formula

from .stand import Clauses, restrict, stand, tidied
from .two_sat import two_sat

Branches = Sequence[Assignment]


@dataclass(frozen=True)
class Search:
    model: Assignment | None
    leaves: int
    """Calls that made no further call."""


class Rule(NamedTuple):
    """What tells one branching algorithm from another."""

    branches: Callable[[Clauses], Branches]
    """The ways to extend z, for a formula that STAND has left open."""
    uses_two_sat: bool = False


class Call(NamedTuple):
    given: Assignment
    clauses: Clauses
    left: Clauses
    """After STAND, as is z."""
    z: Assignment
    branches: Branches
    """A leaf has none. There STAND has answered, or the 2-SAT algorithm takes over."""


def calls(formula: Formula, rule: Rule) -> Iterator[Call]:
    """Yield every call of the recursion, depth first."""
    pending: list[tuple[Clauses, Assignment, Assignment]] = [(tidied(formula), (), ())]
    while pending:
        parent, z, extension = pending.pop()
        now = stand(clauses := restrict(parent, extension))
        given = z + extension
        z = given + now.assigned
        is_two_sat = rule.uses_two_sat and all(len(clause) <= 2 for clause in now.clauses)
        branches = () if now.says_no or now.says_yes or is_two_sat else rule.branches(now.clauses)
        yield Call(given, clauses, now.clauses, z, branches)
        pending += [(now.clauses, z, branch) for branch in reversed(branches)]


def backtrack(formula: Formula, rule: Rule) -> Search:
    """Stop at the first leaf that has a model."""
    leaves = 0
    for call in calls(formula, rule):
        leaves += not call.branches
        if not call.branches and (rest := two_sat(call.left)) is not None:
            return Search(tuple(sorted(call.z + rest, key=abs)), leaves)
    return Search(None, leaves)
