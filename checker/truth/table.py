"""A truth table held in one integer, a bit for each assignment."""

from checker.cnf.cube import literal_masks, whole_cube
from checker.cnf.formula import Formula

MAX_VARIABLES = 16


def model_mask(formula: Formula) -> int:
    masks, models = literal_masks(formula.variables), whole_cube(formula.variables)
    for clause in formula.clauses:
        satisfying = 0
        for literal in clause:
            satisfying |= masks[literal]
        models &= satisfying
    return models
