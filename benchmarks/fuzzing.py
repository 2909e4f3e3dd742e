"""Seconds to the first finding on each bug of `solver.c`: `checker fuzz --first`, and a plain loop.

Usage: python -m benchmarks.fuzzing [SEEDS [SECONDS]]. It needs a C compiler. Our time is taken from the start of the
command, and the loop's from its first formula.
"""

import json
import subprocess
import sys
import tempfile
import threading
import time
from math import inf
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from benchmarks.plain_loop import first_failure

SOURCE = Path(__file__).with_name("solver.c")
ONE_SHOT, IN_PROOFS, INCREMENTAL = range(1, 9), (9, 10), (11, 12)


def build(bug: int, folder: Path, *, as_library: bool = False) -> Path:
    """Compile the solver with one bug, or with none if that is 0."""
    target = folder / (f"libsolver{bug}.so" if as_library else f"solver{bug}")
    flags = ["-DLIBRARY", "-shared", "-fPIC"] if as_library else []
    subprocess.run(["cc", "-std=c99", "-O2", f"-DBUG={bug}", *flags, SOURCE, "-o", target], check=True)
    return target


class First(NamedTuple):
    """The seconds until a failure was found and until it was printed, and its row of --json."""

    found: float = inf
    printed: float = inf
    row: Any = None


def with_checker(solver: str, seed: int, seconds: float, archive: str, *options: str) -> First:
    """Run `fuzz --first`, and stop it if it has found nothing after so many seconds."""
    command = [sys.executable, "-m", "checker", "fuzz", solver, "--first", "--fresh", "--json", *options]
    command += ["--seed", str(seed), "--archive", archive]
    started, first = time.monotonic(), First()
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(command, stdout=output, stderr=subprocess.PIPE, text=True) as process,
    ):
        assert process.stderr
        timer = threading.Timer(seconds, process.terminate)
        timer.start()
        for line in process.stderr:
            if line.endswith("shrinking it\n") and first.found == inf:
                timer.cancel()
                first = First(time.monotonic() - started)
            if line.startswith("refuted"):
                first = first._replace(printed=time.monotonic() - started)
        timer.cancel()
        process.wait()
        output.seek(0)
        rows = json.loads(output.read() or "[]")
    row = next((row for row in rows if row["verdict"] == "refuted"), None)
    return first._replace(row=row) if row else First()


def cell(times: list[float]) -> str:
    """Return the median, for a table."""
    if not times:
        return "cannot"
    return "missed" if median(times) == inf else f"{median(times):.{int(median(times) < 10)}f}"


def main() -> None:
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 3)
    seconds = float(sys.argv[2]) if sys.argv[2:] else 60
    print("| bug | found | printed | plain loop |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for bug in *ONE_SHOT, *IN_PROOFS, *INCREMENTAL:
            solver = str(build(bug, Path(scratch), as_library=bug in INCREMENTAL))
            command = solver + " {} {proof}" if bug in IN_PROOFS else solver
            ours = [with_checker(command, seed, seconds, f"{scratch}/{bug}-{seed}") for seed in seeds]
            theirs = [first_failure([solver], seed, seconds) or inf for seed in seeds if bug in ONE_SHOT]
            columns = [each.found for each in ours], [each.printed for each in ours], theirs
            print(f"| {bug} | {' | '.join(map(cell, columns))} |", flush=True)


if __name__ == "__main__":
    main()
