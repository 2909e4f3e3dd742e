"""A preprocessor on trial. Add --fixed after the script's name, and its planted fault is gone."""

from checker import Formula, claim, formulas, is_satisfiable, observe, run_program

COMMAND = "python3 -S programs/simplify.py {} {out}"


@claim("the preprocessor's manual", over=formulas(max_width=3))
def keeps_satisfiability(formula: Formula) -> bool:
    """The formula that the preprocessor writes is satisfiable exactly if the one that it read is."""
    simpler = run_program(COMMAND, formula).formula()
    observe(written=simpler.clauses)
    return is_satisfiable(simpler) == is_satisfiable(formula)
