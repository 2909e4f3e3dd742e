"""Kill 100 hunts at random moments, and run 8 at once on one archive. Every stored file must replay."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

CLAIMS = """
from checker import claim, formulas, is_satisfiable


@claim(over=formulas(width=3, min_variables=6))
def always_satisfiable(formula):
    return is_satisfiable(formula)


@claim(over=formulas(width=3, min_variables=6))
def never_long(formula):
    return len(set(formula.clauses)) < 12


@claim(over=formulas(width=3))
def short_ones_are_satisfiable(formula):
    return len(formula.clauses) > 7 or is_satisfiable(formula)
"""


def _hunt(folder: Path, seed: int) -> "subprocess.Popen[bytes]":
    command = [
        sys.executable,
        "-m",
        "checker",
        "hunt",
        "mine.py",
        "--fresh",
        "--budget=quick",
        f"--seed={seed}",
    ]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)


def _prepared(folder: Path) -> Path:
    folder.mkdir(parents=True)
    (folder / "mine.py").write_text(CLAIMS)
    return folder


def _whole_files(folder: Path) -> int:
    command = [sys.executable, "-m", "checker", "replay", ".", "--claims", "../mine.py", "--json"]
    if not (files := list(folder.glob("counterexamples/*/*.json"))):
        return 0
    rows = json.loads(subprocess.run(command, cwd=folder / "counterexamples", capture_output=True).stdout)
    assert [row["result"] for row in rows] == ["confirmed"] * len(files), rows
    return len(files)


def killed_at_random(folder: Path, rng: Random, hunts: int) -> int:
    """Each is killed soon after it first touches its own archive, which is when it writes. Returns the files."""
    files = 0
    for seed in range(hunts):
        process = _hunt(own := _prepared(folder / str(seed)), seed)
        while process.poll() is None and not (own / "counterexamples").exists():
            time.sleep(0.001)
        time.sleep(rng.random() ** 2)
        process.kill()
        process.wait()
        files += _whole_files(own)
    return files


def many_at_once(folder: Path, hunts: int) -> int:
    _prepared(folder)
    assert [process.wait() for process in [_hunt(folder, seed) for seed in range(hunts)]] == [1] * hunts
    return _whole_files(folder)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        print(f"8 hunts at once: {many_at_once(Path(scratch, 'shared'), 8)} files, all whole", flush=True)
        print(
            f"100 hunts killed: {killed_at_random(Path(scratch, 'killed'), Random(0), 100)} files, all whole"
        )


if __name__ == "__main__":
    main()
