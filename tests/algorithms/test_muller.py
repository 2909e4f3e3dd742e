import pytest

from checker import Formula, InputError, ordered_formulas
from checker.algorithms.muller import check_size, muller
from checker.algorithms.muller_plain import muller_plain
from checker.algorithms.support_orders import lexicographic, order_a, order_b
from checker.trial.trial import replay_stored
from properties.prunescu._inputs import PUBLISHED_FORMULA
from tests.support import ROOT, bundled, drawn


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_the_kernel_answers_as_its_plain_twin(k):
    answers = set()
    for case in drawn(ordered_formulas(width=k, drawn_variables=6), 6):
        answers.add(answer := muller_plain(**case))
        assert muller(**case).accepts == answer
    assert answers == {True, False}


def test_the_plain_twin_repeats_the_papers_example():
    orders = order_a, order_b, lexicographic
    assert [muller_plain(PUBLISHED_FORMULA, order(PUBLISHED_FORMULA)) for order in orders] == [
        True,
        False,
        False,
    ]


def test_the_plain_twin_confirms_the_stored_false_positive():
    replays = replay_stored(bundled("muller.rejects_unsatisfiable"), ROOT / "counterexamples")
    formulas = [each.counterexample.case["formula"] for each in replays]
    assert {muller_plain(formula, lexicographic(formula)) for formula in formulas} == {True}


def test_orders_a_and_b_swap_the_used_and_unused_supports():
    formula = Formula(4, [(4, -2, 3), (1, 2, 4), (2, 3, 4)])
    assert order_a(formula) == ((1, 2, 3), (1, 3, 4), (2, 3, 4), (1, 2, 4))
    assert order_b(formula) == ((2, 3, 4), (1, 2, 4), (1, 2, 3), (1, 3, 4))


def test_the_limit():
    check_size(3, 30)
    for k, n in (3, 31), (50_000, 10**8):
        with pytest.raises(InputError, match="limited to"):
            check_size(k, n)
