"""Incremental use of a solver: a sequence of calls that add a clause, or ask a question under assumptions."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from checker.problems.cnf.formula import Clause, Formula, unchecked

Method = Literal["add", "solve", "solve_limited", "propagate"]


class Call(NamedTuple):
    """After a call that solves, the model or the failed assumptions are read."""

    method: Method
    literals: Clause
    """The clause if it adds one, and else the assumptions."""
    conflicts: int = 0
    """The budget of `solve_limited`."""

    @property
    def asks(self) -> bool:
        return self.method != "add"


Calls = tuple[Call, ...]


def highest_variable(calls: Calls) -> int:
    return max((abs(literal) for call in calls for literal in call.literals), default=0)


def added_by(calls: Calls) -> Formula:
    """Return the formula of all the clauses that the calls add."""
    return unchecked(highest_variable(calls), tuple(call.literals for call in calls if not call.asks))


def questions(calls: Calls) -> Iterator[tuple[int, Formula, Clause]]:
    """For each call that asks, yield its number from 1, the clauses added before it, and its assumptions."""
    variables, clauses = highest_variable(calls), list[Clause]()
    for number, call in enumerate(calls, 1):
        if call.asks:
            yield number, unchecked(variables, tuple(clauses)), call.literals
        else:
            clauses.append(call.literals)


def assuming(formula: Formula, assumptions: Clause) -> Formula:
    """Return the formula with a unit clause for each assumption."""
    return unchecked(formula.variables, (*formula.clauses, *((literal,) for literal in assumptions)))
