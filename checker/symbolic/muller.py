"""Müller's algorithm as clauses, with a variable for each edge.

One variable an edge is enough. An edge lasts until the first of its two supports is processed exactly when
neither end is in the formula, and each earlier support has a clause whose edges to both ends lasted too.
The algorithm accepts exactly when every two supports keep an edge.
"""

from collections.abc import Iterator
from itertools import combinations, product

from checker.algorithms.clause_table import conflict, type_set
from checker.cnf.formula import Clause, Support, support
from checker.symbolic.unknowns import TRUE, Before, UnknownFormula


class Edges:
    def __init__(self, unknown: UnknownFormula, before: Before) -> None:
        self.unknown, self.before = unknown, before
        self.lasts: dict[Clause, dict[Clause, int]] = {clause: {} for clause in unknown.holds}
        self.between: dict[tuple[Support, Support], list[tuple[Clause, Clause]]] = {}
        for a, b in combinations(unknown.supports, 2):
            self.between[a, b] = [pair for pair in product(type_set(a), type_set(b)) if not conflict(*pair)]
            for u, v in self.between[a, b]:
                self.lasts[u][v] = self.lasts[v][u] = unknown.fresh()

    def require_accepted(self) -> None:
        """An edge that is said to last must really do so."""
        require, holds = self.unknown.require, self.unknown.holds
        for pairs in self.between.values():
            require(*(self.lasts[u][v] for u, v in pairs))
            for u, v in pairs:
                edge = self.lasts[u][v]
                require(-edge, -holds[u])
                require(-edge, -holds[v])
                for excused, views in self._earlier(u, v):
                    # Up to two views multiply out into fewer clauses than naming them would take.
                    for choice in product(*views) if len(views) <= 2 else [list(map(self._both, views))]:
                        require(-edge, *excused, *choice)

    def require_rejected(self) -> None:
        """An edge that is said not to last must really go."""
        unknown, emptied = self.unknown, []
        for pairs in self.between.values():
            emptied.append(unknown.fresh())
            for u, v in pairs:
                unknown.require(-emptied[-1], -self.lasts[u][v])
                reasons = [unknown.holds[u], unknown.holds[v]]
                for excused, views in self._earlier(u, v):
                    reasons.append(unseen := unknown.fresh())
                    for literal in excused:
                        unknown.require(-unseen, -literal)
                    for first, second in views:
                        unknown.require(-unseen, -first, -second)
                unknown.require(self.lasts[u][v], *reasons)
        unknown.require(*emptied)

    def fix_signs(self) -> None:
        """For an accepted formula. Flipping a variable's sign everywhere changes neither the order nor the
        answer, so one lasting edge may be taken to be all positive. Renumbering is no such symmetry."""
        *earlier, a, b = self.unknown.supports
        if any(abs(literal) != TRUE for literal in self.before.values()):
            self.unknown.require(self.lasts[self.unknown.supports[0]][b])
            return
        # With a known order the last edge is seen from every support, which fixes further signs.
        self.unknown.require(self.lasts[a][b])
        fixed = {*a, *b}
        for c in earlier:
            if fixed.intersection(c) <= {*a, *b} and not fixed.issuperset(c):
                self.unknown.require(self.lasts[c][a])
                self.unknown.require(self.lasts[c][b])
                fixed.update(c)

    def _earlier(self, u: Clause, v: Clause) -> Iterator[tuple[list[int], list[tuple[int, int]]]]:
        """For each support that may come before both ends: the literals that say it does not, and the pairs
        of edges through which it may see them."""
        a, b, to_u, to_v = support(u), support(v), self.lasts[u], self.lasts[v]
        for c in self.unknown.supports:
            if c not in (a, b) and TRUE not in (excused := [self.before[a, c], self.before[b, c]]):
                yield excused, [(to_u[w], to_v[w]) for w in type_set(c) if w in to_u and w in to_v]

    def _both(self, view: tuple[int, int]) -> int:
        both = self.unknown.fresh()
        self.unknown.clauses += [[-both, view[0]], [-both, view[1]]]
        return both
