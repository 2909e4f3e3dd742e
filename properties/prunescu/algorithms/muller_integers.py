"""Müller's algorithm with each row of the graph a Python integer: for small cases, and for k > 3."""

from collections.abc import Callable, Iterator
from functools import partial

from checker import Clause, Formula, Order

from .clause_table import Support, as_vertex, type_set


def accepts_by_integers(formula: Formula, order: Order) -> bool:
    """There must be at least two supports."""
    part = 1 << len(order[0])
    last_part = (1 << part) - 1
    # Edges are only ever deleted, so the answer is known as soon as the last two supports have none.
    return all(
        any(row & last_part for row in rows[part : 2 * part]) for rows in _rows_by_turn(formula, order)
    )


def edges_by_turn(formula: Formula, order: Order) -> Iterator[Callable[[Clause, Clause], bool]]:
    """Yield a test for whether two clauses are joined: at the start, and after each turn."""
    vertices = (clause for support in reversed(order) for clause in type_set(support))
    position = {clause: at for at, clause in enumerate(vertices)}

    def are_joined(rows: list[int], first: Clause, second: Clause) -> bool:
        return position[first] < len(rows) and bool(rows[position[first]] >> position[second] & 1)

    for rows in _rows_by_turn(formula, order):
        yield partial(are_joined, rows)


def _rows_by_turn(formula: Formula, order: Order) -> Iterator[list[int]]:
    part = 1 << len(order[0])
    # The first support takes the highest bits, so that rows get shorter as supports are used up.
    rows = _adjacency(formula, order[::-1])
    yield rows
    for _ in order[:-2]:
        left = len(rows) - part
        seen_through = _Unions(rows[left:], (1 << left) - 1)
        rows = [row & seen_through[row >> left] for row in rows[:left]]
        yield rows


class _Unions(dict[int, int]):
    """For a subset of the pivot support's clauses, the vertices that any of them has an edge to."""

    def __init__(self, pivot_rows: list[int], remaining: int) -> None:
        super().__init__({0: 0})
        self.pivot_rows = [row & remaining for row in pivot_rows]

    def __missing__(self, subset: int) -> int:
        union, rest = 0, subset
        while rest:
            highest = rest.bit_length() - 1
            union |= self.pivot_rows[highest]
            rest ^= 1 << highest
        self[subset] = union
        return union


def _adjacency(formula: Formula, supports: tuple[Support, ...]) -> list[int]:
    instance = set(map(as_vertex, formula.clauses))
    vertices: list[Clause] = [clause for support in supports for clause in type_set(support)]
    holding = [0] * (2 * formula.variables + 1)
    free = 0
    for position, clause in enumerate(vertices):
        if clause not in instance:
            bit = 1 << position
            free |= bit
            for literal in clause:
                holding[literal] |= bit
    rows = []
    for position, clause in enumerate(vertices):
        excluded = 1 << position
        for literal in clause:
            excluded |= holding[-literal]
        rows.append(0 if clause in instance else free & ~excluded)
    return rows
