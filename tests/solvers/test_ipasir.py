"""A library's values are held to IPASIR, for negative literals too."""

import shutil
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from checker import Formula
from checker.fuzz.faults import faults_in
from checker.problems.cnf.calls import Call
from checker.solvers.reply import Reply
from checker.solvers.spec import parse_solver

LIBRARY = """
#define IS_TRUE (lit == 1 || lit == -2)
void *ipasir_init(void) { return 0; }
void ipasir_release(void *s) {}
void ipasir_add(void *s, int lit) {}
void ipasir_assume(void *s, int lit) {}
int ipasir_solve(void *s) { return 10; }
int ipasir_failed(void *s, int lit) { return 0; }
int ipasir_val(void *s, int lit) { return VALUE; }
"""


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler is installed")
@pytest.mark.parametrize(
    ("value", "fault"),
    [
        ("IS_TRUE ? lit : -lit", None),
        ("lit * lit == 4 ? 0 : 1", None),
        ("IS_TRUE ? 1 : -1", "returned 1 for 1 and -1 for -1"),
        ("lit * lit == 1 ? lit : -lit", "returned 1 for 1 and -1 for -1"),
        ("lit * lit == 1 ? 1 : -1", "returned -1 for 2 and -1 for -2"),
    ],
    ids=["right", "partial", "only a sign", "the variable's value", "only the variable's sign"],
)
def test_a_value_is_the_literal_that_is_true(project, value, fault):
    Path("solver.c").write_text(LIBRARY.replace("VALUE", value))
    subprocess.run(["cc", "-shared", "-fPIC", "solver.c", "-o", "solver.so"], check=True)
    formula = Formula(2, [[1], [1, -2]])
    with closing(parse_solver(["./solver.so"], 30, False).start()) as solver:
        found = faults_in(formula, solver.run(formula, 30))
    assert fault in found["models_satisfy"]["fault"] if fault else not found


def test_a_wrong_value_does_not_hide_a_later_wrong_answer():
    calls = (Call("add", (1,)), Call("solve", ()), Call("solve", ()))
    reply = Reply(replies=(Reply(True, (1,), value_fault="wrong"), Reply(False)))
    assert list(faults_in(calls, reply)) == ["no_false_negative", "models_satisfy"]
