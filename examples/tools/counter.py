"""A model counter on trial. Add --fixed to the command, and its planted fault is gone."""

from checker import Formula, claim, count_models, formulas, observe, run_program

COMMAND = "python3 -S programs/count.py"


@claim("the counter's manual", over=formulas(max_width=3))
def counts_the_models(formula: Formula) -> bool:
    """The counter prints the number of models."""
    observe(models=(models := count_models(formula)))
    return run_program(COMMAND, formula).numbers("s mc") == [models]
