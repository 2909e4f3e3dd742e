"""A small DPLL solver, right and wrong. Try `checker fuzz examples/my_solver.py:hasty`."""

from collections.abc import Sequence

Clauses = Sequence[Sequence[int]]


def solve(clauses: Clauses) -> list[int] | bool:
    """Returns a model, as its true literals, or False."""
    pending: list[tuple[Clauses, list[int]]] = [(clauses, [])]
    while pending:
        clauses, model = pending.pop()
        if not clauses:
            return model
        if shortest := min(clauses, key=len):
            for literal in -shortest[0], shortest[0]:
                rest = [[x for x in clause if x != -literal] for clause in clauses if literal not in clause]
                pending.append((rest, [*model, literal]))
    return False


def hasty(clauses: Clauses) -> list[int] | bool:
    """Drops duplicate clauses first, but takes two clauses on the same variables for duplicates."""
    return solve(list({frozenset(map(abs, clause)): clause for clause in clauses}.values()))
