"""Section VII: Lemma 1, that SAT instances are greedoids, under each reading of "feasible"."""

from checker import Formula, claim, formulas, integers, observe, refuted
from checker.algorithms.greedoid import (
    SetFamily,
    conflict_free_sets,
    helpful_sets,
    inaccessible,
    unaugmentable,
)

from . import PAGNIS

SMALL_FORMULAS = formulas(width=3, drawn_variables=5, up_to="renaming")


def can_be_augmented(family: SetFamily) -> bool:
    if pair := unaugmentable(family):
        observe(larger=pair[0], smaller_that_cannot_grow=pair[1])
    return pair is None


def is_accessible(family: SetFamily) -> bool:
    if (stuck := inaccessible(family)) is not None:
        observe(inaccessible=stuck)
    return stuck is None


@claim(PAGNIS.at("Lemma 1"), over=integers(lambda n: 3**n, n=1))
def accessibility(n: int) -> bool:
    """Every non-empty conflict-free set of literals stays feasible with some literal taken out.

    The lemma calls a set feasible if it has no conflict and satisfies some subset of the clauses. Every
    set satisfies some subset, so only the number of variables matters.
    """
    return is_accessible(conflict_free_sets(n))


@claim(PAGNIS.at("Lemma 1"), over=integers(lambda n: 9**n / 200, n=1))
def augmentation(n: int) -> bool:
    """A conflict-free set of literals can be augmented from any larger one.

    This does not depend on the clauses, so it says nothing about satisfiability.
    """
    return can_be_augmented(conflict_free_sets(n))


@claim(
    PAGNIS.at("Lemma 1, as its proof uses it"),
    over=SMALL_FORMULAS,
    expect=refuted("substance", repair="greedoid.augmentation"),
    cost=5,
)
def augmentation_when_each_literal_helps(formula: Formula) -> bool:
    """Sets in which each literal in turn satisfies a new clause can be augmented.

    The proof builds its feasible sets as the first pass does, each assignment satisfying more clauses.
    """
    return can_be_augmented(helpful_sets(formula))
