"""A time-out on a large case is a hang only while the case is easy."""

import pytest

from checker import Formula
from checker.engine.claims.evaluate import Outcome, evaluate
from checker.engine.claims.failures import Focus, focusing
from checker.fuzz import solver
from checker.fuzz.easy_cases import is_easy
from checker.fuzz.faults import TIME_OUT
from checker.fuzz.hangs import is_strong
from checker.problems.cnf.calls import Call
from checker.solvers.spec import parse_solver
from tests.support import ROOT, member

HARD = member("critical", 220)
SETTLED = Formula(HARD.variables, [*HARD.clauses, (1,), (-1,)])


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("pysat.solvers:Glucose4", True),
        (f"{ROOT}/examples/my_solver.py:hasty", False),
        ("sh -c 'echo s SATISFIABLE'", False),
    ],
)
def test_only_a_solver_that_is_quick_and_right_is_held_to_glucoses_times(words, expected):
    assert is_strong(solver.Tested(parse_solver([words], 10, False)).running()) is expected


def test_dropping_clauses_can_make_a_formula_hard():
    assert is_easy({"formula": SETTLED})
    assert not is_easy({"formula": HARD})


@pytest.mark.parametrize(("first_assumptions", "expected"), [((1, -1), True), ((), False)])
def test_a_sequence_is_easy_only_if_each_of_its_questions_is(first_assumptions, expected):
    added = [Call("add", clause) for clause in HARD.clauses]
    assert is_easy({"calls": (*added, Call("solve", first_assumptions), Call("solve", (1, -1)))}) is expected


def test_a_hang_is_not_shrunk_to_a_formula_that_is_merely_hard():
    tested = solver.Tested(parse_solver(["sh -c 'sleep 600'"], 0.1, False))
    found, given = solver.SolverClaim(tested, "tidy"), solver.SolverClaim(tested, "tidy", is_given=True)
    with focusing(Focus(only=TIME_OUT)):
        assert evaluate(given(), {"formula": HARD, "options": ()}) is Outcome.FAILS
        assert evaluate(found(), {"formula": HARD, "options": ()}) is not Outcome.FAILS
        assert evaluate(found(), {"formula": SETTLED, "options": ()}) is Outcome.FAILS
