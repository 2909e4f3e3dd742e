"""The kinds of wrong proof, and deletions of clauses that are not there."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checker import Formula
from checker.problems.cnf.truth.deletions import first_absent, first_absent_plainly
from checker.problems.cnf.truth.drat import Step, write_proof
from checker.problems.cnf.truth.proof_files import open_proof
from checker.problems.cnf.truth.proofs import judge_proof

SQUARE = Formula(3, [(1, 2), (1, -2), (-1, 2), (-1, -2)])
CLAUSES = st.lists(st.sampled_from([1, -1, 2, -2, 3]), max_size=3).map(tuple)


@given(st.lists(CLAUSES, max_size=8), st.lists(st.builds(Step, CLAUSES, st.booleans()), max_size=12))
def test_the_fast_search_agrees_with_its_plain_twin(clauses, steps):
    formula, blocks = Formula(3, clauses), open_proof(write_proof(steps).encode()).drat_blocks()
    assert first_absent(formula, blocks) == first_absent_plainly(formula, steps)


@pytest.mark.parametrize(
    ("proof", "kind", "absent"),
    [
        (b"1 0\n0\n", None, None),
        (b"d 1 3 0\n1 0\n0\n", None, "line 1"),
        (b"1 0\nd 2 1 0\nd 1 2 0\n0\n", None, "line 3"),
        (b"1 0\n0\nd 3 0\n", None, None),
        (b"5 1 0 1 2 0\n5 d 9 0\n6 0 5 3 4 0\n", None, "line 2"),
        (b"1 x 0\n", "syntax", None),
        (b"3 0\n-3 0\n", "lemma", None),
        (b"d 1 2 0\n1 0\n0\n", "deletion", None),
        (b"4 d 1 0\n5 1 0 1 2 0\n6 0 5 3 4 0\n", "deletion", None),
        (b"3 0\n0\n", "end", None),
        (b"3 0\n", "end", None),
    ],
)
def test_a_proofs_fault_has_a_kind(proof, kind, absent):
    judgement = judge_proof(SQUARE, proof, refutes=True)
    assert judgement.kind == kind
    assert judgement.absent_deletion == (absent and f"{absent} deletes a clause that is not there")
