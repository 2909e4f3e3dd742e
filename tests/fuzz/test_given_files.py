"""`shrink` starts from the file's own bytes, and takes the options of `fuzz`."""

import gzip
import json
from pathlib import Path

import pytest

from tests.support import checker

pytestmark = pytest.mark.usefixtures("project")

NEEDS_LAST_NEWLINE = '[ -z "$(tail -c 1 $1)" ] || exit 1; echo s UNKNOWN'


def test_a_fault_of_the_reader_is_shrunk_as_text():
    Path("solver.sh").write_text(NEEDS_LAST_NEWLINE)
    Path("big.cnf.gz").write_bytes(gzip.compress(b"c note\np cnf 3 4\n1 2\n3 0\n-1 0 -2 0\nc more\n2  3 0"))
    done = checker("shrink", "big.cnf.gz", "sh solver.sh", "--out", "small.cnf")
    assert done.returncode == 0
    assert "fuzz.solver.no_crash" in done.stdout
    assert Path("small.cnf").read_bytes() == b"p cnf 0 1\n0"
    assert b"p cnf 0 1\n0" in {file.read_bytes() for file in Path("counterexamples").glob("*.layout/*.cnf")}


def test_refusing_a_file_with_no_header_is_no_fault():
    Path("solver.sh").write_text("grep -q cnf $1 || { echo no header; exit 1; }; echo s UNKNOWN")
    done = checker("shrink", "-", "sh solver.sh", input="1 2 0\n")
    assert done.returncode == 2
    assert "may rightly refuse it as it is: exit status 1: no header" in done.stderr


def test_shrink_takes_the_options_of_fuzz():
    Path("solver.py").write_text("def solve(clauses): assert len(clauses) < 3")
    options = [
        "--jobs",
        1,
        "--seed",
        7,
        "--budget",
        "quick",
        "--seconds",
        600,
        "--fresh",
        "--resume",
        "--json",
    ]
    done = checker("shrink", "-", "solver.py:solve", *options, input="1 0 2 0 3 0 4 0 5 0\n")
    (row,) = json.loads(done.stdout)
    record = json.loads(Path(row["counterexample"]).read_text())
    assert (row["id"], record["seed"], record["budget"]) == ("fuzz.solver_solve.no_crash.tidy", 7, "quick")
    assert len(record["case"]["formula"]["clauses"]) == 3
