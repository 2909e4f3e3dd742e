"""Seconds to the first finding on real bugs: `checker fuzz --first --discover-options`, a plain loop, and `mobical`.

Usage: python -m benchmarks.real_bugs BUGS.json [SECONDS]. The file lists solvers that you have built, each as an object
with a `name`, the `binary` that has the bug, the `fixed_binary`, the `command` for `fuzz`, and perhaps a `mobical`.
"""

import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from math import inf
from pathlib import Path
from typing import Any

from benchmarks.fuzzing import First, cell, with_checker
from benchmarks.plain_loop import first_failure

SEEDS = 0, 1, 2


def ours(bug: Any, seed: int, seconds: float) -> tuple[First, bool]:
    """Also return whether the finding is this very bug: the fix cures it."""
    with tempfile.TemporaryDirectory() as archive:
        first = with_checker(bug["command"], seed, seconds, archive, "--discover-options")
        if not first.row:
            return first, False
        record = json.loads(Path(first.row["counterexample"]).read_text())
        fixed = bug["command"].replace(bug["binary"], bug["fixed_binary"])
        command = [sys.executable, "-m", "checker", "replay", first.row["counterexample"], "--solver", fixed]
        options = [f"--option={setting}" for setting in record["case"].get("options", ())]
        replayed = subprocess.run([*command, *options], capture_output=True, text=True).stdout
    is_cured = replayed.startswith("no longer fails")
    print(
        seed,
        first[:2],
        first.row["id"],
        first.row["scope"],
        options,
        record["observed"],
        replayed,
        file=sys.stderr,
    )
    return first, is_cured


def loop(bug: Any, seed: int, seconds: float) -> float:
    words = [word for word in shlex.split(bug["command"]) if "{" not in word]
    return first_failure(words, seed, seconds, [bug["fixed_binary"], *words[1:]]) or inf


def mobical(bug: Any, seed: int, seconds: float) -> float:
    """It writes a trace for its first failure, of whatever bug. It chooses its own seed."""
    with tempfile.TemporaryDirectory() as folder:
        started, silent = time.monotonic(), subprocess.DEVNULL
        with subprocess.Popen(
            [bug["mobical"]], cwd=folder, stdout=silent, stderr=silent, start_new_session=True
        ) as process:
            while time.monotonic() < started + seconds and not any(Path(folder).glob("*.trace")):
                time.sleep(0.05)
            os.killpg(process.pid, signal.SIGKILL)
        return time.monotonic() - started if any(Path(folder).glob("*.trace")) else inf


def baseline(tool: Callable[[Any, int, float], float], bug: Any, seconds: float) -> list[float]:
    """A baseline uses one core, so two seeds run at once. If both miss, so does the median."""
    with ThreadPoolExecutor(2) as pool:
        times = list(pool.map(lambda seed: tool(bug, seed, seconds), SEEDS[:2]))
    return times if min(times) == inf else [*times, tool(bug, SEEDS[2], seconds)]


def main() -> None:
    bugs, seconds = json.loads(Path(sys.argv[1]).read_text()), float(sys.argv[2]) if sys.argv[2:] else 60
    print(
        "| bug | found | printed | seeds with this bug, another, none | plain loop | mobical |"
        + "\n|---"
        + "|---" * 5
        + "|"
    )
    for bug in bugs:
        runs = [ours(bug, seed, seconds) for seed in SEEDS[:2]]
        if any(first.row for first, _ in runs):
            runs.append(ours(bug, SEEDS[2], seconds))
        same, missed = sum(is_cured for _, is_cured in runs), sum(not first.row for first, _ in runs)
        cells = [
            cell([first.found for first, _ in runs]),
            cell([first.printed for first, _ in runs]),
            f"{same}, {len(runs) - same - missed}, {missed}",
            cell(baseline(loop, bug, seconds)),
            cell(baseline(mobical, bug, seconds)) if bug.get("mobical") else "",
        ]
        print(f"| {bug['name']} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
