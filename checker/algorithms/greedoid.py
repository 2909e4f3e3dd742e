"""The greedoid axioms (Pagnis, section VII), and the families of literal sets that Lemma 1 may mean."""

from collections.abc import Set
from itertools import product

from checker.cnf.formula import Formula

Elements = frozenset[int]
SetFamily = Set[Elements]


def in_order(family: SetFamily) -> list[Elements]:
    return sorted(family, key=lambda members: (len(members), sorted((abs(x), x < 0) for x in members)))


def inaccessible(family: SetFamily) -> Elements | None:
    """A non-empty feasible set that loses feasibility whichever element is taken out."""
    stuck = (a for a in in_order(family) if a and not any(a - {element} in family for element in a))
    return next(stuck, None)


def unaugmentable(family: SetFamily) -> tuple[Elements, Elements] | None:
    """Feasible sets A and B with |A| > |B|, where no element of A can be added to B."""
    ordered, ground = in_order(family), frozenset[int]().union(*family)
    for smaller in ordered:
        addable = {element for element in ground - smaller if smaller | {element} in family}
        for larger in ordered:
            if len(larger) > len(smaller) and addable.isdisjoint(larger):
                return larger, smaller
    return None


def conflict_free_sets(variables: int) -> set[Elements]:
    """Every set of literals that holds no variable in both signs."""
    return {frozenset(choice) - {0} for choice in product(*((0, v, -v) for v in range(1, variables + 1)))}


def helpful_sets(formula: Formula) -> set[Elements]:
    """Conflict-free sets that can be built a literal at a time, each satisfying a clause not yet satisfied."""
    family = {frozenset[int]()}
    level = set(family)
    while level:
        level = {
            chosen | {literal}
            for chosen in level
            for clause in formula.clauses
            if chosen.isdisjoint(clause)
            for literal in clause
            if -literal not in chosen
        }
        family |= level
    return family
