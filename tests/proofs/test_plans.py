"""Free-form lemmas are checked, and prove no claim. Formulas are evaluated as z3 means them."""

from fractions import Fraction
from itertools import pairwise

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

from checker import ProofPlan, claim, integers
from checker.engine.claims.selection import bundled_claims
from checker.engine.proving.models import written_proof
from checker.problems.cnf.truth import exactly_one, maxsat, solvers
from checker.proofs import solving
from checker.proofs.interpretation import Interpreter, TooMuchWorkError
from checker.proofs.plan import undecided_lemmas
from tests.support import hunt, member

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


def test_valid_lemmas_leave_the_verdict_as_it_is():
    result = hunt(stays_even())
    assert result.verdict == "bounded"
    (note,) = result.advice
    assert "z3 checked 1 lemma of its ProofPlan (a step)" in note
    assert "give proof= a Model" in note


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"step": 4}, "assumes after = total + 4, which is false on this run"),
        ({"hypothesis": total < 10}, "assumes total < 10"),
        ({"hypothesis": z3.ForAll(n, n * n >= 0)}, "no value for 'Int'"),
        ({"name": "a leap"}, "which the proof does not have"),
        ({"values": ("total", "later")}, "no value for 'after'"),
    ],
)
def test_a_valid_proof_of_something_else_is_an_error(options, text):
    result = hunt(stays_even(**options))
    assert result.verdict == "error"
    assert text in result.scope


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


def test_no_bundled_claim_has_free_form_lemmas():
    assert not [
        each.id for each in bundled_claims() if each.proof and isinstance(written_proof(each), ProofPlan)
    ]


@pytest.mark.parametrize(
    "ask", [solvers.ask_z3, exactly_one._ask_z3, lambda each: maxsat._by_z3(each, (1,) * len(each.clauses))]
)
def test_the_oracles_leave_alone_the_count_of_fresh_names_that_steers_a_proof(ask):
    def count():
        return int(str(z3.FreshInt()).rpartition("!")[2])

    before = count()
    ask(member("threshold", 12))
    assert count() == before + 1


def test_a_lemma_gets_another_try_when_z3_gives_up(monkeypatch):
    plan = ProofPlan("every n", {"doubling": (n >= 1, n + n > n)})
    monkeypatch.setattr(solving, "WORK_LIMITS", (1,))
    assert undecided_lemmas(plan) == ["doubling"]
    monkeypatch.setattr(solving, "WORK_LIMITS", (1, 100_000))
    assert undecided_lemmas(plan) == []
