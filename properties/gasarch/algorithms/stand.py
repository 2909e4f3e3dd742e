"""STAND, the convention of all Gasarch's algorithms: set unit clauses and pure literals, then look."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from checker import Assignment, Clause, Formula

Clauses = Sequence[Clause]


@dataclass(frozen=True)
class Simplified:
    clauses: Clauses
    """None are left for YES; an empty one is among them for NO."""
    assigned: Assignment

    @property
    def says_yes(self) -> bool:
        return not self.clauses

    @property
    def says_no(self) -> bool:
        return () in self.clauses


def tidied(formula: Formula) -> Clauses:
    """The slides take a clause's literals to be on distinct variables."""
    distinct = (tuple(dict.fromkeys(clause)) for clause in formula.clauses)
    return [clause for clause in distinct if len(set(map(abs, clause))) == len(clause)]


def restrict(clauses: Clauses, assignment: Collection[int]) -> Clauses:
    """F(z): satisfied clauses go, and so do false literals."""
    true, false = set(assignment), {-literal for literal in assignment}
    return [
        clause if false.isdisjoint(clause) else tuple(literal for literal in clause if literal not in false)
        for clause in clauses
        if true.isdisjoint(clause)
    ]


def stand(clauses: Clauses) -> Simplified:
    assigned: list[int] = []
    for forced, left in rounds(clauses):
        assigned += forced
        clauses = left
    return Simplified(clauses, tuple(assigned))


def rounds(clauses: Clauses) -> Iterator[tuple[list[int], Clauses]]:
    """Yield what each round of STAND sets, with the clauses that it leaves."""
    while () not in clauses and (forced := forced_literals(clauses)):
        clauses = restrict(clauses, forced)
        yield forced, clauses


def forced_literals(clauses: Clauses) -> list[int]:
    """What one round of STAND sets."""
    return _units(clauses) or _pure_literals(clauses)


def _units(clauses: Clauses) -> list[int]:
    """One a variable: of two that clash, the other is left to become an empty clause."""
    return list({abs(clause[0]): clause[0] for clause in clauses if len(clause) == 1}.values())


def _pure_literals(clauses: Clauses) -> list[int]:
    literals = {literal for clause in clauses for literal in clause}
    return [literal for literal in literals if -literal not in literals]
