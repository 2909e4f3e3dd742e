import os
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from checker import Formula
from checker.solvers.output import understand
from checker.solvers.reply import Reply, UnclearOutputError
from checker.solvers.spec import parse_solver

FORMULA = Formula(2, [[1, -2]])


@pytest.mark.parametrize(
    ("status", "stdout", "out_file", "reply"),
    [
        (10, "c s UNSATISFIABLE\ns SATISFIABLE\nv 1\nv -2 0\n", "", Reply(True, (1, -2))),
        (0, "s SATISFIABLE\r\nv 1\r\n-2 0\r\n7\r\n", "", Reply(True, (1, -2))),
        (10, "s SATISFIABLE\nv 0\n", "", Reply(True, ())),
        (10, "", "", Reply(True)),
        (20, "c quiet\n", "", Reply(False)),
        (0, "s UNKNOWN\n", "", Reply()),
        (15, "s INDETERMINATE\n", "", Reply()),
        (10, "restarts : 1\n\nSATISFIABLE\n", "SAT\n1 -2 0\n", Reply(True, (1, -2))),
        (20, "UNSATISFIABLE\n", "UNSAT\n", Reply(False)),
        (
            10,
            "\x1b[1;32ms SATISFIABLE\x1b[0m\n\x1b[34mv\x1b(B\x1b[m 1 -2 0\x1b[K\n",
            "",
            Reply(True, (1, -2)),
        ),
        (0, "\x1b]0;title\x07s SATISFIABLE\nV 1 -2 0\n", "", Reply(True, (1, -2))),
        (10, "SAT\n1 -2 0\n", "", Reply(True, (1, -2))),
        (10, "", "\ufeffs SATISFIABLE\nv 1 -2 0\n", Reply(True, (1, -2))),
        (10, "v1.2.3\nsolving\nconflicts : 0\nc 12 0\nSATISFIABLE\n", "", Reply(True)),
        (0, "c UNKNOWN\n", "", Reply()),
        (0, "", "c UNKNOWN\n", Reply()),
        (0, "s UNKNOWN\nv 1 2 0\n", "", Reply()),
        (20, "c UNKNOWN\ns UNSATISFIABLE\n", "", Reply(False)),
        (30, "v 1 0\ns SATISFIABLE\n", "", Reply(True, (1,))),
        (30, "oops\n", "", Reply(crash="exit status 30: oops")),
        (1, "parse error\n", "", Reply(crash="exit status 1: parse error")),
        (-11, "s SATISFIABLE\n", "", Reply(crash="killed by signal 11 (Segmentation fault): s SATISFIABLE")),
    ],
)
def test_output_that_is_understood(status, stdout, out_file, reply):
    assert replace(understand(status, stdout, "", out_file), place="") == reply


@pytest.mark.parametrize(
    ("status", "stdout"),
    [
        (0, "it works!"),
        (20, "s SATISFIABLE"),
        (10, "s SATISFIABLE\nv x1 0"),
        (0, "SAT\nUNSAT"),
        (0, "c nothing"),
        (10, "s SATISFIED"),
        (20, "s: SATISFIABLE"),
        (10, "v: 1 -2"),
        (10, "v1 -2 0"),
        (10, "model: 1 -2 0"),
        (10, "[solver] v 1 -2 0"),
        (20, "v 1 -2 0"),
    ],
)
def test_other_output_is_an_error_that_shows_it(status, stdout):
    with pytest.raises(UnclearOutputError, match=stdout.split()[-1]):
        understand(status, stdout, "", "")


@pytest.mark.parametrize(
    ("stdout", "stderr", "out_file"), [("", "", "SAT\nx1=1"), ("", "v 1 0", ""), ("v 1 0", "", "v -1 0")]
)
def test_a_model_elsewhere_is_not_passed_over(stdout, stderr, out_file):
    with pytest.raises(UnclearOutputError):
        understand(10, stdout, stderr, out_file)


def run(script, *words, stdin=False, timeout=30):
    with closing(parse_solver([sys.executable, "-c", script, *words], timeout, stdin).start()) as solver:
        return solver.run(FORMULA, timeout)


@pytest.mark.parametrize(
    ("source", "words", "stdin"),
    [
        ("open(sys.argv[2])", ["; exit $HOME"], False),
        ("open(sys.argv[1][3:])", ["in={}", "x"], False),
        ("open(sys.argv[3])", ["-w", "{out}"], False),
        ("sys.stdin", [], True),
    ],
)
def test_the_formula_goes_last_or_where_asked_and_no_shell_runs(source, words, stdin):
    script = f"import sys; sys.exit(10 if {source}.read() == 'p cnf 2 1\\n1 -2 0\\n' else 20)"
    assert run(script, *words, stdin=stdin) == Reply(True)


def is_running(pid):
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and status.read_text().rpartition(")")[2].split()[0] != "Z"


@pytest.mark.parametrize(
    ("ending", "reply"), [("time.sleep(600)", Reply(timed_out=True)), ("sys.exit(20)", Reply(False))]
)
def test_no_child_of_the_solver_outlives_its_run(tmp_path, ending, reply):
    script = "import subprocess, sys, time; child = subprocess.Popen(['sleep', '600'])"
    script += f"; print(child.pid, file=open(sys.argv[1], 'w'), flush=True); {ending}"
    assert run(script, str(tmp_path / "pid"), timeout=3) == reply
    pid = int((tmp_path / "pid").read_text())
    assert any(not is_running(pid) or time.sleep(0.05) for _ in range(200))


@pytest.mark.parametrize(
    "solver", ["FunctionSolver('spin.py', 'solve')", "CommandSolver([python, 'spin.py'], False)"]
)
def test_a_solver_ends_when_we_are_killed(tmp_path, solver):
    (tmp_path / "spin.py").write_text(
        "import os, time\n"
        "def solve(clauses):\n"
        "    print(os.getpid(), file=open('pid', 'w'), flush=True)\n"
        "    time.sleep(0.5)\n"
        "    os.kill(os.getppid(), 9)\n"
        "    time.sleep(60)\n"
        "if __name__ == '__main__':\n"
        "    solve([])\n"
    )
    program = (
        "from sys import executable as python; from checker import Formula;"
        "from checker.solvers.command import CommandSolver; from checker.solvers.function import FunctionSolver;"
        f"{solver}.run(Formula(1, [[1]]), 60)"
    )
    settings = {**os.environ, "CHECKER_SCRATCH": str(tmp_path)}
    assert (
        subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=settings, check=False).returncode
        == -9
    )
    pid = int((tmp_path / "pid").read_text())
    assert any(not is_running(pid) or time.sleep(0.05) for _ in range(200))


def test_a_flood_of_output_is_cut_off(monkeypatch):
    monkeypatch.setattr("checker.run.program.MAX_OUTPUT", 100_000)
    with pytest.raises(UnclearOutputError, match="more than the limit"):
        run("while True: print('c' * 99)")


@pytest.mark.parametrize(
    ("given", "name"),
    [
        (["a/b c.py:f"], None),
        (["pkg.mod:Solver.run"], "pkg_mod_Solver_run"),
        ([f"{sys.executable} -u ../my.py {{}}"], "my"),
    ],
)
def test_names(given, name, project):
    (project / "a").mkdir()
    (project / "a/b c.py").touch()
    assert parse_solver(given, 1, False).name == (name or "b_c_f")
