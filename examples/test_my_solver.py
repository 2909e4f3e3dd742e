"""The strategies and the ground truth in an ordinary test. Try `pytest examples/test_my_solver.py`."""

from hypothesis import given, settings

from checker import Formula, formula_strategy, is_satisfiable, satisfies
from examples.my_solver import solve


@settings(derandomize=True, deadline=None)
@given(formula_strategy(tidy=False, max_width=4))
def test_the_solver_agrees_with_ground_truth(formula: Formula) -> None:
    model = solve(formula.clauses)
    assert satisfies(model, formula) if isinstance(model, list) else not is_satisfiable(formula)
