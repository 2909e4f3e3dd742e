"""A MUS tool on trial. Add --fixed to the command, and its planted fault is gone."""

from checker import Formula, assume, claim, ensure, formulas, is_satisfiable, run_program

COMMAND = "python3 -S programs/find_mus.py"


@claim("the tool's manual", over=formulas(max_width=3))
def finds_a_minimal_core(formula: Formula) -> bool:
    """The clauses that the tool lists have no model, and without any one of them they have."""
    assume(not is_satisfiable(formula))
    listed = run_program(COMMAND, formula).numbers("v")
    core = [clause for number, clause in enumerate(formula.clauses, 1) if number in listed]
    ensure(not is_satisfiable(Formula(formula.variables, core)), "not a core")
    smaller = (Formula(formula.variables, core[:at] + core[at + 1 :]) for at in range(len(core)))
    return ensure(all(map(is_satisfiable, smaller)), "not minimal")
