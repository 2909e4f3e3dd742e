import inspect
import sys
from math import factorial
from random import Random

import pytest
from hypothesis import given

from checker import Formula, count_models, truth_table
from checker.engine.limits import conflict_limit, cross_checking
from checker.errors import OracleError, TooHardError
from checker.problems.cnf.truth import components, counting
from tests.support import any_formulas, brute_force_models


def random_formula(variables, clauses, seed, reach=None):
    """With a `reach`, each clause lies within a window of so many variables."""
    rng, reach = Random(seed), reach or variables

    def clause():
        first = rng.randint(1, variables - reach + 1)
        return [
            rng.choice((v, -v)) for v in rng.sample(range(first, first + reach), rng.choice((2, 3, 3, 3)))
        ]

    return Formula(variables, [clause() for _ in range(clauses)])


def permutations(n):
    """Each of n pigeons has a hole of its own, among n."""
    rows = [range(n * row + 1, n * row + n + 1) for row in range(n)]
    columns = zip(*rows, strict=True)
    return Formula(n * n, [*rows, *((-a, -b) for column in columns for a in column for b in column if a < b)])


@given(any_formulas())
def test_every_oracle_gives_the_brute_force_count(formula):
    count = len(brute_force_models(formula))
    assert count_models(formula) == count
    with cross_checking():
        assert count_models(formula) == count


@pytest.mark.parametrize("seed", range(24))
def test_the_count_is_that_of_a_larger_truth_table(seed):
    formula = random_formula(21, 15 + 2 * seed, seed, reach=(None, 5)[seed % 2])
    with cross_checking():
        assert count_models(formula) == truth_table(formula).bit_count()


def test_known_counts_far_past_the_table():
    # The sets with no two neighbours on a path are counted by Fibonacci's numbers.
    before, count = 1, 2
    for _ in range(299):
        before, count = count, before + count
    with cross_checking():
        assert count_models(Formula(300, [(-v, -v - 1) for v in range(1, 300)])) == count
        assert count_models(permutations(7)) == factorial(7)
        assert count_models(Formula(200, [range(1, 201)])) == 2**200 - 1


def test_branching_may_go_deeper_than_pythons_stack():
    formula, limit = Formula(201, [range(1, 201), range(2, 202)]), sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 100)
    try:
        assert components.count_by_components(list(formula.clauses), 201) == 2**201 - 3
    finally:
        sys.setrecursionlimit(limit)


def test_a_full_cache_changes_no_count(monkeypatch):
    formula = random_formula(20, 30, seed=0)
    monkeypatch.setattr(components, "_MOST_CACHED_CLAUSES", 40)
    assert count_models(formula) == truth_table(formula).bit_count()


def test_counting_keeps_to_the_limit_on_conflicts():
    with conflict_limit(100), pytest.raises(TooHardError, match="100 branchings"):
        count_models(random_formula(80, 120, seed=0))


@pytest.mark.parametrize(
    ("formula", "witness"),
    [
        (Formula(2, [[1, 2]]), "the truth table"),
        (random_formula(100, 100, seed=1, reach=8), "elimination"),
        (Formula(20, [range(1, 21), *((-a, -b) for a in range(1, 21) for b in range(1, a))]), "PySAT"),
    ],
)
def test_a_wrong_count_is_an_error(monkeypatch, formula, witness):
    monkeypatch.setattr(
        counting, "count_by_components", lambda *given: components.count_by_components(*given) + 1
    )
    with cross_checking(), pytest.raises(OracleError, match=witness):
        count_models(formula)
