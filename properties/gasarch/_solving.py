"""What the claims that a solver is correct have in common."""

from typing import Any

from checker import Assignment, Domain, Formula, formulas, is_satisfiable, observe, one_of, satisfies


def any_cnf(width: int = 3, max_variables: int | None = None, **extra_arguments: Any) -> Domain:
    """Untidy formulas with their clauses in every order, and tidy ones, which reach further, in one order."""
    limits: dict[str, Any] = {"max_width": width, "max_variables": max_variables}
    return one_of(
        {
            "as written": formulas(tidy=False, **limits).having(**extra_arguments),
            "tidy and sorted": formulas(as_sets=True, **limits).having(**extra_arguments),
        }
    )


def is_right(model: Assignment | None, formula: Formula) -> bool:
    """A model that checks if the formula is satisfiable, and none if it is not."""
    observe(model=model)
    return is_satisfiable(formula) == (model is not None) and (model is None or satisfies(model, formula))
