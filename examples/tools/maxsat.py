"""A MaxSAT solver on trial. Add --fixed to the command, and its planted fault is gone."""

from checker import Formula, claim, formulas, least_cost, numbers, observe, run_program

COMMAND = "python3 -S programs/optimise.py"


@claim("the solver's manual", over=formulas(max_width=3, weights=numbers(1, 9)))
def finds_the_optimum(formula: Formula, weights: tuple[int, ...]) -> bool:
    """The last cost that the solver prints is the least, and it prints none if the hard clauses have no model.

    A clause of weight 9 is given to it as a hard one.
    """
    partial = [None if weight == 9 else weight for weight in weights]
    observe(least=(least := least_cost(formula, partial)))
    costs = run_program(COMMAND, formula, weights=partial).numbers("o")
    return costs[-1:] == ([] if least is None else [least])
