"""Sections 2 and 3: satisfiability as a question about cliques. Each claim covers k = 1, 2 and 3."""

from collections import Counter
from math import comb

from checker import Formula, assume, choices, claim, formulas, integers, is_satisfiable, observe, one_of
from checker.algorithms.clause_table import (
    all_clauses,
    as_vertex,
    clause_table,
    maximal_cliques,
    supports,
    type_set,
)

from . import PRUNESCU

SIZES = integers(lambda k, n: 2**n * comb(n, k) ** 2 / 10, k=(1, 3), n=1)
INSTANCES = one_of(
    {
        f"k = {k}": formulas(
            width=k, min_variables=k, drawn_variables=7, up_to="reordering", variables_first=True
        ).having(k=choices(k))
        for k in (1, 2, 3)
    }
)


@claim(PRUNESCU.at("Lemma 3.5"), over=SIZES)
def maximal_cliques_are_rows(k: int, n: int) -> bool:
    """The maximal cliques of the clause graph are exactly the 2^n rows of the clause table.

    With the counts given: each has C(n,k) clauses, one from every support, and each clause is in 2^(n−k).
    """
    assume(n >= k)
    cliques = maximal_cliques(k, n)
    memberships = Counter(clause for clique in cliques for clause in clique)
    return (
        len(cliques) == 2**n
        and set(cliques) == set(map(frozenset, clause_table(k, n).values()))
        and all(len(clique) == comb(n, k) for clique in cliques)
        and all(len(clique.intersection(type_set(s))) == 1 for clique in cliques for s in supports(k, n))
        and all(memberships[clause] == 2 ** (n - k) for clause in all_clauses(k, n))
    )


@claim(PRUNESCU.at("Theorem 3.7"), over=INSTANCES)
def satisfiable_iff_free_clique(formula: Formula, k: int) -> bool:
    """A formula is satisfiable if and only if some maximal clique holds none of its clauses."""
    instance = set(map(as_vertex, formula.clauses))
    has_free_clique = any(clique.isdisjoint(instance) for clique in maximal_cliques(k, formula.variables))
    observe(has_free_clique=has_free_clique)
    return has_free_clique == is_satisfiable(formula)
