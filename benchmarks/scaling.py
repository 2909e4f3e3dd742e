"""How a hunt scales: with workers, with its length, and with the size of the archive."""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.timing import best_seconds
from checker import find_claim
from checker.engine.archive.replay import replay
from checker.engine.archive.store import Archive, stored_files
from checker.engine.archive.writing import file_texts
from checker.engine.hunt.budget import BUDGETS
from checker.engine.hunt.journal import Journal
from checker.engine.hunt.result import Options
from checker.engine.hunt.state import Session
from checker.engine.hunt.steps import try_claim
from checker.run.pool import LocalPool

CLAIM = "greedy.never_false_positive"
SECONDS, ROUNDS = 10, 5


def timed_hunt(jobs: int, seconds: float) -> tuple[int, int]:
    """The cases tried, and the most memory in KiB that any one of its processes held."""
    options = ["--json", f"--jobs={jobs}", f"--seconds={seconds}"]
    command = [sys.executable, "-m", "checker", "hunt", CLAIM, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        cases = json.loads(process.stdout.read())[0]["cases"]
        return cases, os.wait4(process.pid, 0)[2].ru_maxrss


def unit_costs(scratch: Path) -> tuple[float, float]:
    """Seconds for one unit of a deep hunt: in its worker, and in the loop that hands it out."""
    units, claim = 0, find_claim(CLAIM)

    def count(claim_id: str, activity: str, cases: int) -> None:
        nonlocal units
        units += 1

    options = Options(
        replace(BUDGETS["deep"], enumerated=1, drawn=120_000, hypothesis=1), 0, Archive(scratch)
    )
    with closing(LocalPool(1)) as pool:
        session = Session(options, pool, Journal(options), count)
        wall, processor = time.perf_counter(), time.process_time()
        pool.run([partial(try_claim, claim, session)])
        session.journal.remove()
        return (time.perf_counter() - wall) / units, (time.process_time() - processor) / units


def replay_seconds(scratch: Path, files: int) -> float:
    claim = find_claim("greedy.is_complete")
    (stored,) = stored_files(Path(__file__).parents[1] / "counterexamples" / claim.id)
    found = replay(stored, lambda _: claim).counterexample
    assert found
    texts = file_texts(claim, found)
    (folder := scratch / str(files)).mkdir()
    for number in range(files):
        for suffix, text in texts.items():
            (folder / f"{number}{suffix}").write_bytes(text if isinstance(text, bytes) else text.encode())
    command = [sys.executable, "-m", "checker", "replay", str(folder)]
    return best_seconds(partial(subprocess.run, command, check=True, stdout=subprocess.DEVNULL))


def main() -> None:
    # In turns, so that a machine whose speed drifts treats both alike.
    rounds = [(timed_hunt(1, SECONDS)[0], timed_hunt(2, SECONDS)[0]) for _ in range(ROUNDS)]
    one, two = map(sum, zip(*rounds, strict=True))
    each = ", ".join(f"{second / first:.2f}" for first, second in rounds)
    print(f"two jobs do {two / one:.2f} times the cases of one (by round: {each})", flush=True)
    (_, short), (_, long) = timed_hunt(2, 0.4 * SECONDS), timed_hunt(2, 4 * SECONDS)
    print(f"a hunt ten times as long takes {long / short:.2f} times the memory", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        worker, loop = unit_costs(Path(scratch))
        print(
            f"a unit: {1000 * worker:.0f} ms in a worker, {1000 * loop:.1f} ms in the loop",
            flush=True,
        )
        print(f"so the loop would saturate at about {worker / loop:.0f} workers")
        start_up, small, large = (replay_seconds(Path(scratch), files) for files in (1, 1_000, 10_000))
        print(f"10,000 files replay in {(large - start_up) / (small - start_up):.1f} times the time of 1,000")


if __name__ == "__main__":
    main()
