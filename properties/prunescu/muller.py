"""Sections 4 to 6: Müller's algorithm."""

from checker import (
    Formula,
    Order,
    assume,
    claim,
    formulas,
    given,
    is_satisfiable,
    observe,
    one_of,
    ordered_formulas,
    refuted,
)
from checker.algorithms.muller import muller
from checker.algorithms.support_orders import lexicographic, order_a, order_b, unused_supports, used_supports

from . import PRUNESCU

# The paper's own formula, from section 5, in the paper's order.
# fmt: off
PUBLISHED_FORMULA = Formula(8, [
    (-2, -5, -8), (-3, 7, 8), (3, 7, 8), (2, -5, -6), (4, -6, 8), (4, 6, 8), (-3, 5, 6),
    (2, -4, 6), (-1, 4, 5), (-5, 6, 8), (5, -6, -8), (-3, 6, -8), (-4, -6, -7), (2, 7, -8),
    (2, 6, -8), (1, -7, -8), (1, 7, -8), (-2, 6, 7), (3, 5, 8), (-2, -4, -7),
])
# fmt: on

CLAUSE_SETS = formulas(
    width=3, min_variables=4, max_variables=30, drawn_variables=12, up_to="reordering", variables_first=True
)
ORDERED = ordered_formulas(width=3, min_variables=4, max_variables=30)
ORDERED_AT_EACH_WIDTH = one_of(
    {f"k = {k}": ordered_formulas(width=k, min_variables=k + 1, max_variables=30) for k in (1, 2, 3)}
)


@claim(PRUNESCU.at("Lemma 4.2"), over=ORDERED_AT_EACH_WIDTH, cost=2)
def accepts_satisfiable(formula: Formula, order: Order) -> bool:
    """Under any order of the supports, Müller's algorithm accepts a satisfiable formula.

    For k = 1, 2 and 3, and n > k.
    """
    assume(is_satisfiable(formula))
    return muller(formula, order).accepts


@claim(PRUNESCU.at("Lemma 5.1"), over=given("the paper's 20-clause formula", formula=PUBLISHED_FORMULA))
def published_example(formula: Formula) -> bool:
    """The paper's formula is unsatisfiable, accepted under order A, and rejected under lexicographic order and B.

    It uses 16 supports and leaves 40 unused.
    """
    return (
        not is_satisfiable(formula)
        and (len(used_supports(formula)), len(unused_supports(formula))) == (16, 40)
        and muller(formula, order_a(formula)).accepts
        and not muller(formula, lexicographic(formula)).accepts
        and not muller(formula, order_b(formula)).accepts
    )


@claim(PRUNESCU.at("section 5, on Müller's argument"), over=ORDERED, expect=refuted("substance"))
def order_is_irrelevant(formula: Formula, order: Order) -> bool:
    """The answer of Müller's algorithm does not depend on the order of the supports.

    This is Müller's view as Prunescu reports it. Prunescu refutes it himself, with 8 variables and 20
    clauses. Any order is compared with the lexicographic one.
    """
    accepts = muller(formula, order).accepts
    accepts_lexicographically = muller(formula, lexicographic(formula)).accepts
    observe(accepts=accepts, accepts_in_lexicographic_order=accepts_lexicographically)
    return accepts == accepts_lexicographically


@claim(PRUNESCU.at("section 4"), over=CLAUSE_SETS, stance="left open", expect=refuted("substance"), cost=2)
def rejects_unsatisfiable(formula: Formula) -> bool:
    """Under lexicographic order, Müller's algorithm rejects an unsatisfiable formula.

    With Lemma 4.2 this would decide 3-SAT in polynomial time.
    """
    assume(not is_satisfiable(formula))
    accepts = muller(formula, lexicographic(formula)).accepts
    observe(accepts=accepts)
    return not accepts
