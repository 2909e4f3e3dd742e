"""A proof is about the code: a model that the runs contradict is an error, and a mutant must break it."""

from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
import z3
from checker.claims.interpretation import Interpreter, TooMuchWorkError
from hypothesis import given
from hypothesis import strategies as st

from checker import ProofPlan, claim, integers, mutant
from checker.claims import proof
from checker.claims.selection import bundled_claims
from checker.cnf.families.workloads import WORKLOADS
from checker.hunt.mutants import try_mutants
from checker.hunt.records import recorded
from checker.truth import exactly_one, maxsat, solvers
from tests.support import hunt

total, after, n = z3.Ints("total after n")


def totals(n):
    yield (total := 0)
    for _ in range(n):
        yield (total := total + 2)


def last(values):
    return list(values)[-1]


def stays_even(step=2, name="a step", hypothesis=True, values=("total", "after"), **options):
    def runs(n):
        seen = list(totals(n))
        return ((name, dict(zip(values, pair, strict=True))) for pair in pairwise(seen))

    lemmas = {"a step": (z3.And(hypothesis, total % 2 == 0, after == total + step), after % 2 == 0)}

    @claim(over=integers(lambda n: n, n=1), proof=lambda: ProofPlan("every n", lemmas, runs), **options)
    def is_even(n):
        return last(totals(n)) % 2 == 0

    return is_even


def test_a_proof_whose_steps_are_the_codes_is_proved():
    result = hunt(stays_even())
    assert result.verdict == "proved"
    assert "every hypothesis held on the code, over" in result.scope


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"step": 4}, "assumes after == total + 4, which is false on this run"),
        ({"hypothesis": total < 10}, "assumes total < 10"),
        ({"hypothesis": z3.ForAll(n, n * n >= 0)}, "a quantifier over numbers"),
        ({"name": "a leap"}, "which the proof does not have"),
        ({"values": ("total", "later")}, "no value for 'after'"),
    ],
)
def test_a_valid_proof_of_something_else_is_an_error(options, text):
    result = hunt(stays_even(**options))
    assert result.verdict == "error"
    assert text in result.scope


def test_runs_that_give_nothing_are_an_error():
    @claim(over=integers(n=1), proof=lambda: ProofPlan("every n", {"it": (n > 0, n >= 0)}, lambda n: []))
    def is_positive(n):
        return n > 0

    assert "gave no lemma to evaluate" in hunt(is_positive).scope


def test_a_mutant_of_the_code_must_break_the_proof():
    result = hunt(stays_even(mutants=[mutant("odd steps", "+ 2", "+ 3", totals)]), job=try_mutants)
    assert (result.status, "the proof fails for it too" in result.scope) == (0, True)
    result = hunt(stays_even(mutants=[mutant("one more", "[-1]", "[-1] + 1", last)]), job=try_mutants)
    assert (result.status, "the proof SURVIVED" in result.scope) == (1, True)


@given(st.integers(-9, 9), st.integers(-9, 9).filter(bool))
def test_arithmetic_is_evaluated_as_z3_does(first, second):
    a, b, result = *z3.Ints("a b"), z3.Real("result")
    terms = [a + b, a - b, -a, a * b * b, a / b, a % b, z3.Abs(a), z3.ToReal(a) / z3.ToReal(b)]
    conditions = [
        a < b,
        a <= b,
        a > b,
        a >= b,
        z3.Distinct(a, b, 0),
        z3.Xor(a > 0, b > 0),
        z3.Implies(a > 0, b > 0),
    ]
    for term in [*terms, *(z3.If(condition, 1, 0) for condition in conditions)]:
        value = z3.simplify(z3.substitute(term, (a, z3.IntVal(first)), (b, z3.IntVal(second))))
        values = {"a": first, "b": second, "result": Fraction(value.as_string())}
        assert Interpreter().holds(term == result, values), term


def test_nested_quantifiers_keep_their_variables_apart():
    Node = z3.DeclareSort("Node")
    x, y, z = z3.Consts("x y z", Node)
    below = z3.Function("below", Node, Node, z3.BoolSort())
    interpreter, values = Interpreter(), {"Node": range(4), "below": lambda a, b: a < b}
    interpreter.work_left = 500
    assert interpreter.holds(z3.Exists(x, z3.ForAll(y, z3.Not(below(y, x)))), values)
    assert not interpreter.holds(z3.ForAll(x, z3.Exists(y, below(x, y))), values)
    between = z3.Exists(z, z3.And(below(x, z), below(z, y)))
    assert interpreter.holds(z3.ForAll([x, y], z3.Implies(between, below(x, y))), values)
    assert not interpreter.holds(z3.ForAll([x, y], z3.Implies(between, below(y, x))), values)
    interpreter.work_left = 3
    with pytest.raises(TooMuchWorkError):
        interpreter.holds(z3.ForAll(x, x == x), values)


def test_at_least_45_bundled_claims_are_proved():
    assert sum(recorded(each)["default"]["verdict"] == "proved" for each in bundled_claims()) >= 45


@pytest.mark.parametrize("ask", [solvers.ask_z3, exactly_one._ask_z3, maxsat._by_z3])
def test_the_oracles_leave_alone_the_count_of_fresh_names_that_steers_a_proof(ask):
    def count():
        return int(str(z3.FreshInt()).rpartition("!")[2])

    before = count()
    ask(WORKLOADS["threshold"].draw(Random(0), 12)[0])
    assert count() == before + 1


def test_a_lemma_gets_another_try_when_z3_gives_up(monkeypatch):
    plan = ProofPlan("every n", {"doubling": (n >= 1, n + n > n)})
    monkeypatch.setattr(proof, "_WORK_LIMITS", (1,))
    assert proof.undecided_lemmas(plan) == ["doubling"]
    monkeypatch.setattr(proof, "_WORK_LIMITS", (1, 100_000))
    assert proof.undecided_lemmas(plan) == []
