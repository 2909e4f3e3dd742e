"""Finding and shrinking planted bugs: checker, a plain Hypothesis test, and Shrink Ray.

Usage: python -m benchmarks.finding [FILE.py [SEEDS]], where the file lists its faulty solvers in BUGS.
Every tool calls the solver in this process or a plain one, and is judged on wrong answers alone.
"""

import runpy
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from checker import Formula
from checker.engine.archive.store import Archive
from checker.engine.hunt.budget import BUDGETS
from checker.engine.hunt.result import Options
from checker.engine.hunt.state import Session
from checker.fuzz.faults import Inputs
from checker.fuzz.inputs import Limits
from checker.fuzz.searches import solver_job
from checker.fuzz.tested import Tested
from checker.problems.cnf.dimacs import write_dimacs
from checker.problems.cnf.formula import literal_count
from checker.problems.cnf.truth.solvers import ask_pysat
from checker.solvers.reply import Reply, Solver
from checker.solvers.spec import SolverSpec

Buggy = Callable[[list[list[int]]], Any]

INPUTS: tuple[Inputs, ...] = ("untidy", "tidy")
HYPOTHESIS_CASES = 5_000
SECONDS_FOR_SHRINK_RAY = 60
INTERESTING = """#!{python}
import runpy, sys
sys.path.insert(0, {root!r})
open({log!r}, "a").write(".")
from pysat.solvers import Glucose4
clauses = [[int(x) for x in line.split()] for line in open(sys.argv[1]) if line.strip() and line[0] not in "pc"]
assert all(clause[-1] == 0 and 0 not in clause[:-1] and max(map(abs, clause)) < 1000 for clause in clauses)
clauses, oracle = [clause[:-1] for clause in clauses], Glucose4()
for clause in clauses:
    oracle.add_clause(clause)
sys.exit(runpy.run_path({file!r})[{name!r}](clauses) == oracle.solve())
"""


@dataclass
class Watched:
    """Watches a solver's runs, and notes its first and its smallest wrong answers."""

    solver: Buggy
    started: float
    calls: int = 0
    restarts: int = 0
    first: tuple[int, float, Formula] | None = None
    literals: int = 0
    shrink_calls: int = 0

    is_incremental: bool = False
    methods: tuple[str, ...] = ()

    def run(self, formula: Any, timeout: float = 0, settings: object = ()) -> Reply:
        self.calls += 1
        answer = self.solver(list(map(list, formula.clauses)))
        if answer != ask_pysat(formula).satisfiable:
            self.literals = (
                min(self.literals, literal_count(formula)) if self.first else literal_count(formula)
            )
            self.first = self.first or (self.calls, time.perf_counter() - self.started, formula)
        return Reply(answer)

    def close(self) -> None:
        pass


def with_checker(solver: Buggy, number: int) -> Watched:
    watched = Watched(solver, time.perf_counter())

    class InProcess(SolverSpec):
        def start(self) -> Solver:
            return watched

    with tempfile.TemporaryDirectory() as archive:
        tested = Tested(InProcess((), False, "planted"), Limits(max_variables=12))
        session = Session(Options(BUDGETS["default"], number, Archive(Path(archive)), patience=None))
        session.pool.run([partial(solver_job(tested, inputs), session) for inputs in INPUTS])
    results = (result for each in session.results.values() for result in each)
    watched.shrink_calls = next((result.shrink_calls for result in results if result.file), 0)
    return watched


def with_hypothesis(solver: Buggy, number: int) -> Watched:
    watched = Watched(solver, time.perf_counter())

    @seed(number)
    @settings(
        max_examples=HYPOTHESIS_CASES, database=None, deadline=None, suppress_health_check=list(HealthCheck)
    )
    @given(st.lists(st.lists(st.integers(-10, 10).filter(bool), min_size=1)))
    def check(clauses: list[list[int]]) -> None:
        formula = Formula(10, clauses)
        assert watched.run(formula).satisfiable == ask_pysat(formula).satisfiable

    with suppress(AssertionError):
        check()
    watched.shrink_calls = watched.calls - watched.first[0] if watched.first else 0
    return watched


def with_shrink_ray(command: str, file: Path, name: str, formula: Formula) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        case, test, log = (Path(scratch, each) for each in ("case.cnf", "interesting", "calls"))
        case.write_text(write_dimacs(formula))
        test.write_text(
            INTERESTING.format(
                python=sys.executable, root=str(Path.cwd()), log=str(log), file=str(file), name=name
            )
        )
        test.chmod(0o755)
        arguments = [
            command,
            "--ui=basic",
            "--parallelism=1",
            "--no-history",
            str(test),
            str(case),
        ]
        try:
            ending = (
                ""
                if not subprocess.run(
                    arguments, capture_output=True, cwd=scratch, timeout=SECONDS_FOR_SHRINK_RAY
                ).returncode
                else " (it failed)"
            )
        except subprocess.TimeoutExpired:
            ending = f" (stopped at {SECONDS_FOR_SHRINK_RAY} s)"
        lines = [line for line in case.read_text().splitlines() if line.strip() and line[0] not in "pc"]
        return f"{sum(len(line.split()) - 1 for line in lines)} | {log.stat().st_size if log.exists() else 0}{ending}"


def summary(runs: list[Watched]) -> str:
    found = [(each.first[0], each.first[1], each.literals, each.shrink_calls) for each in runs if each.first]
    cells = [f"{round(median(column), 2):g}" for column in zip(*found, strict=True)] or [""] * 4
    return " | ".join([f"{len(found)} of {len(runs)}", *cells])


def main() -> None:
    file = Path(sys.argv[1]).resolve() if sys.argv[1:] else Path(__file__).with_name("planted.py")
    seeds = range(int(sys.argv[2]) if sys.argv[2:] else 3)
    if not (shrink_ray := shutil.which("shrinkray")):
        print("Shrink Ray is skipped: no shrinkray on PATH. It needs its own Python 3.12 environment.")
    print("| bug | tool | found | cases | seconds | literals | shrink calls |\n" + "|---" * 7 + "|")
    for solver in runpy.run_path(str(file))["BUGS"]:
        name, ours = solver.__name__, [with_checker(solver, number) for number in seeds]
        print(f"| {name} | checker | {summary(ours)} |")
        print(
            f"| | Hypothesis | {summary([with_hypothesis(solver, number) for number in seeds])} |", flush=True
        )
        if shrink_ray and ours[0].first:
            print(
                f"| | Shrink Ray | | | | {with_shrink_ray(shrink_ray, file, name, ours[0].first[2])} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
