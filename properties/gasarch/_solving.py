"""What the claims that a solver is correct have in common."""

from itertools import product
from math import prod
from random import Random
from typing import Any

from checker import Assignment, Domain, Formula, formulas, is_satisfiable, observe, one_of, satisfies

_VARIABLES_A_SIZE = 8  # So that a climb reaches hard formulas in a few steps.


def any_cnf(
    width: int = 3, max_variables: int | None = None, ladder_top: int | None = None, **extra_arguments: Any
) -> Domain:
    """Untidy formulas with their clauses in every order, and tidy ones, which reach further, in one order."""
    limits: dict[str, Any] = {"max_width": width, "max_variables": max_variables}
    limits |= {"bulk_variables": 9, "drawn_variables": ladder_top}
    return one_of(
        {
            "as written": formulas(tidy=False, **limits).having(**extra_arguments),
            "tidy and sorted": formulas(as_sets=True, **limits).having(**extra_arguments),
        }
    )


def regular_parity(size: int, rng: Random) -> Formula:
    """Return satisfiable equations modulo 2, with each variable in three of them.

    They have few models, and no count of literals points to one. So a search backtracks long before it says YES.
    """
    variables = _VARIABLES_A_SIZE * size
    hidden = {variable: rng.choice((1, -1)) for variable in range(1, variables + 1)}
    columns = [rng.sample(list(hidden), variables) for _ in range(3)]
    clauses = []
    for equation in zip(*columns, strict=True):
        for signs in product((1, -1), repeat=3):
            if prod(signs) == 1:  # Then one or three of the literals agree with the hidden model.
                clauses.append([sign * hidden[v] * v for sign, v in zip(signs, equation, strict=True)])
    rng.shuffle(clauses)  # Or the first clause of each equation would give the model away.
    return Formula(variables, clauses)


def is_right(model: Assignment | None, formula: Formula) -> bool:
    """A model that checks if the formula is satisfiable, and none if it is not."""
    observe(model=model)
    return is_satisfiable(formula) == (model is not None) and (model is None or satisfies(model, formula))
