"""Müller's deletion rule, repeated over all supports until it deletes nothing more. This is ours, not the paper's.

What is left does not depend on the order, and no order or number of passes deletes more. `fixed_point_kernel` is
the fast twin.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from checker import Clause, Formula

from .clause_table import Support, support, supports, type_set
from .muller_plain import Edge, is_seen, starting_edges


def after_turn(edges: set[Edge[Clause]], pivot: Support) -> set[Edge[Clause]]:
    """Delete the edges between other supports that are not seen from this one. Its own edges stay for later."""
    return {edge for edge in edges if pivot in map(support, edge) or is_seen(edge, type_set(pivot), edges)}


def turns(formula: Formula, order: Sequence[Support]) -> Iterator[tuple[Support, set[Edge[Clause]]]]:
    """Yield each support with the edges left after it, pass after pass, until a whole pass deletes nothing."""
    edges, before_pass = starting_edges(formula, tuple(order)), None
    while edges != before_pass:
        before_pass = edges
        for pivot in order:
            edges = after_turn(edges, pivot)
            yield pivot, edges


def fixed_point(formula: Formula, k: int = 3) -> set[Edge[Clause]]:
    """Return the edges that are left in the end. There must be a support."""
    *_, (_, edges) = turns(formula, supports(k, formula.variables))
    return edges


def fixed_point_accepts(formula: Formula) -> bool:
    """Whether an edge is left, for k = 3 and at least 4 variables."""
    from .fixed_point_kernel import rows_left

    return bool(rows_left(formula).any())


def fixed_point_relation(formula: Formula) -> Callable[[Clause, Clause], bool]:
    """Return a test for whether `fixed_point` joins two clauses, for k = 3, by the kernel."""
    from .fixed_point_kernel import numbered_clauses, rows_left

    rows = rows_left(formula)
    place: dict[Clause, tuple[int, int]] = {}
    for at, triple in enumerate(supports(3, formula.variables)):
        place |= {clause: (at, bit) for bit, clause in enumerate(numbered_clauses(triple))}

    def are_joined(first: Clause, second: Clause) -> bool:
        at, bit = place[second]
        return first != second and bool(rows[place[first]][at] >> bit & 1)

    return are_joined


def save_fixed_point(formula: Formula, file: str) -> None:
    """Write the kernel's edges, as `scripts/check_fixed_point.py` reads them."""
    from .fixed_point_kernel import rows_left

    rows = rows_left(formula)
    np.save(file, rows.reshape(-1, len(rows)))
