import sys

import pytest

from tests.support import OWN_CLAIMS


@pytest.fixture
def run(pytester):
    pytester.makepyfile(mine=OWN_CLAIMS, test_plain="def test_it(): assert len('a') == 1")
    return pytester.runpytest_subprocess


def archived(pytester):
    return {file: file.read_bytes() for file in pytester.path.glob("counterexamples/*/*")}


def test_tests_claims_and_stored_files_are_items_with_no_configuration(pytester, run):
    run().assert_outcomes(passed=3)
    before = archived(pytester)
    run("-n", "2").assert_outcomes(passed=4)
    run("counterexamples").assert_outcomes(passed=1)
    run("mine.py").assert_outcomes(passed=2)
    assert archived(pytester) == before


def test_a_claim_that_breaks_fails_and_is_printed_and_archived(pytester, run):
    pytester.makepyfile(mine=OWN_CLAIMS.replace(", expect=refuted()", ""))
    result = run()
    result.assert_outcomes(passed=2, failed=1)
    result.stdout.fnmatch_lines(
        ["*(x1) ∧ (¬x1)", "*replay: checker replay counterexamples/* --claims mine.py"]
    )
    assert len(archived(pytester)) == 3


def test_a_known_refutation_that_no_longer_replays_fails(pytester, run):
    run()
    pytester.makepyfile(mine=OWN_CLAIMS.replace("return is_satisfiable(formula)", "return True"))
    run().assert_outcomes(passed=2, failed=2)


def test_damaged_files_fail(pytester, run):
    run()
    next(pytester.path.glob("counterexamples/*/*.json")).write_text("")
    run("counterexamples").assert_outcomes(failed=1)
    pytester.makepyfile(mine=OWN_CLAIMS + "def (")
    run().stdout.fnmatch_lines(["*mine.py, line *: invalid syntax"])


def test_a_project_with_no_claims_never_loads_the_engine(pytester):
    test = "import sys\ndef test_it(): assert not {'checker.engine', 'numpy', 'z3'} & set(sys.modules)"
    pytester.makepyfile(test_plain=test, other="@claim\ndef unrelated(): ...")
    assert pytester.run(sys.executable, "-m", "pytest").ret == 0
