"""Bugs that show only on large formulas must turn the claims about Gasarch's algorithms red."""

from dataclasses import replace
from random import Random

import pytest

from checker import is_satisfiable, mutant
from checker.claims.mutant import applied
from checker.claims.verdict import Verdict
from checker.hunt.budget import BUDGETS
from properties.gasarch._solving import regular_parity
from properties.gasarch.algorithms.backtracking import backtrack
from properties.gasarch.algorithms.busiest_clause import busiest_first, on_busiest_clause
from properties.gasarch.algorithms.three_way import THREE_WAY, THREE_WAY_MODIFIED
from properties.gasarch.algorithms.two_sat import two_sat
from tests.support import bundled, hunt

# The default ladder, with little before it and no time to shrink.
CLIMBING = replace(BUDGETS["default"], enumerated=50, reshrinks=0, seconds_to_shrink=0.001)
# Only the rung that is past the bug in the 2-SAT algorithm.
ONE_RUNG = replace(BUDGETS["quick"], enumerated=50, rungs=(45,), reshrinks=0, seconds_to_shrink=0.001)

GIVES_UP = mutant(
    "it gives up after 200 leaves",
    "leaves += not call.branches",
    "leaves += not call.branches\n        if leaves > 200: break",
    backtrack,
)
WRONG_WHEN_LARGE = mutant(
    "it rejects everything above 32 variables",
    "if any(",
    "if len(variables) > 32 or any(",
    two_sat,
)


def verdict_with(bug, claim_id, budget, seed=0):
    claim = bundled(claim_id)
    with applied(bug, claim.function):
        return hunt(claim, budget, seed).verdict


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_dpll_that_gives_up_is_refuted(seed):
    assert verdict_with(GIVES_UP, "branching.dpll_is_correct", CLIMBING, seed) is Verdict.REFUTED


def test_two_sat_that_is_wrong_when_large_is_refuted():
    assert verdict_with(WRONG_WHEN_LARGE, "branching.two_sat_is_correct", ONE_RUNG) is Verdict.REFUTED


@pytest.mark.parametrize("claim_id", ["branching.seven_way_is_correct", "branching.three_way_is_correct"])
def test_what_calls_a_wrong_two_sat_falls_with_it(claim_id):
    assert verdict_with(WRONG_WHEN_LARGE, claim_id, ONE_RUNG) in (Verdict.REFUTED, Verdict.ERROR)


def test_regular_parity_is_satisfiable():
    assert all(is_satisfiable(regular_parity(30, Random(seed))) for seed in range(5))


def test_the_busiest_clause_is_the_one_whose_rarest_literal_occurs_most():
    clauses = [(1, 2, 7), (1, 2, 8), (1, 2, 9), (3, 4, 5), (3, 6), (4, 5), (6, 10)]
    assert busiest_first(clauses)[0] == (3, 4, 5)
    assert on_busiest_clause(THREE_WAY).branches(clauses) == [(3,), (-3, 4), (-3, -4, 5)]
    assert on_busiest_clause(THREE_WAY_MODIFIED).branches(clauses[::-1]) == [(4,), (-4, 5)]
