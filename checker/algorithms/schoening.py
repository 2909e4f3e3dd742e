"""Schöning's walk, as section 1 of Dumitrescu's 3-SAT paper gives it, and Papadimitriou's for 2-SAT.

The paper says "some clause"; we pick uniformly among the unsatisfied ones. A value is 0 or 1.
"""

from collections import Counter

from checker.chains.walk import State, Step, Walk, replaced
from checker.cnf.formula import Assignment, Clause, Formula

_SHARES = 6  # Divides evenly among one, two or three literals.


class Schoening(Walk):
    starts, values = (0, 1), 2

    def __init__(self, formula: Formula) -> None:
        self.formula, self.repetitions = formula, max(1, 3 * formula.variables)

    def step(self, state: State) -> Step:
        picks: Counter[int] = Counter()
        for clause in self._unsatisfied(state):
            for literal in clause:
                picks[abs(literal) - 1] += _SHARES // len(clause)
        return {replaced(state, at, 1 - state[at]): weight for at, weight in picks.items()}

    def solution(self, state: State) -> Assignment | None:
        return None if self._unsatisfied(state) else as_assignment(state)

    def _unsatisfied(self, state: State) -> list[Clause]:
        return list(filter(set(as_assignment(state)).isdisjoint, self.formula.clauses))


class Papadimitriou(Schoening):
    """The same step. 2n² moves are twice the expected number, so by Markov's inequality half the runs succeed."""

    def __init__(self, formula: Formula) -> None:
        self.formula, self.repetitions = formula, 2 * formula.variables**2 + 1


def as_assignment(state: State) -> Assignment:
    return tuple(variable if value else -variable for variable, value in enumerate(state, 1))
