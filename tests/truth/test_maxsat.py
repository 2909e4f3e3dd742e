from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checker import Formula
from checker.engine.limits import conflict_limit, cross_checking
from checker.errors import OracleError, TooHardError
from checker.problems.cnf.formula import satisfied_count
from checker.problems.cnf.truth import maxsat, table
from checker.problems.cnf.truth.maxsat import least_cost, most_satisfiable
from tests.support import any_formulas


@given(any_formulas())
def test_all_three_oracles_find_the_brute_force_optimum(formula):
    assignments = product(*((v, -v) for v in range(1, formula.variables + 1)))
    with cross_checking():
        assert most_satisfiable(formula) == max(satisfied_count(formula, each) for each in assignments)


@given(any_formulas(), st.data())
def test_all_three_oracles_find_the_brute_force_cost(formula, data):
    weight = st.integers(0, 9) | st.integers(1, 2**70) | st.integers(1, 3) | st.none()
    weights = [data.draw(weight) for _ in formula.clauses]
    costs = []
    for assignment in product(*((v, -v) for v in range(1, formula.variables + 1))):
        missed = [w for w, c in zip(weights, formula.clauses, strict=True) if not set(c) & set(assignment)]
        if None not in missed:
            costs.append(sum(missed))
    with cross_checking():
        assert least_cost(formula, weights) == min(costs, default=None)


@pytest.mark.parametrize("seed", range(12))
def test_the_cost_is_that_of_a_larger_truth_table(monkeypatch, seed):
    rng = Random(seed)
    clauses = [[rng.choice((v, -v)) for v in rng.sample(range(1, 21), rng.randint(1, 3))] for _ in range(60)]
    weights = [None if len(clause) == 3 else rng.randint(1, 3**seed) for clause in clauses]
    cost = least_cost(Formula(20, clauses), weights)
    monkeypatch.setattr(table, "MAX_VARIABLES", 20)
    assert least_cost(Formula(20, clauses), weights) == cost > 0


def test_a_known_cost_far_past_the_table():
    # On an odd cycle, a least vertex cover takes just over half.
    edges, vertices = [(v, v % 101 + 1) for v in range(1, 102)], [(-v,) for v in range(1, 102)]
    with cross_checking():
        assert least_cost(Formula(101, edges + vertices), [None] * 101 + [7] * 101) == 7 * 51


def test_the_search_keeps_to_the_limit_on_conflicts():
    rng = Random(0)
    clauses = [[rng.choice((v, -v)) for v in rng.sample(range(1, 41), 3)] for _ in range(400)]
    with conflict_limit(200), pytest.raises(TooHardError):
        least_cost(Formula(40, clauses))


def test_a_wrong_cost_is_an_error(monkeypatch):
    monkeypatch.setattr(maxsat, "_by_pysat", lambda formula, weights: 1)
    with cross_checking(), pytest.raises(OracleError, match="PySAT says 1, z3 says 0"):
        least_cost(Formula(20, [range(1, 21)]))


@pytest.mark.parametrize(
    ("weights", "message"), [([1], "1 weights for 2"), ([1, -1], "negative"), ([1, 0.5], "whole number")]
)
def test_bad_weights_are_refused(weights, message):
    with pytest.raises(ValueError, match=message):
        least_cost(Formula(1, [[1], [-1]]), weights)
