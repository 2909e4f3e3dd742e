"""The options that describe someone's solver."""

from typing import Annotated

import typer

SolverWords = Annotated[
    list[str],
    typer.Argument(metavar="SOLVER", help="FILE.py:FUNCTION, MODULE:FUNCTION, or a command line in quotes."),
]
Timeout = Annotated[float, typer.Option(metavar="S", help="Seconds that the solver gets for one formula.")]
Stdin = Annotated[bool, typer.Option("--stdin", help="Give a command the formula on standard input.")]
Name = Annotated[str | None, typer.Option("--name", metavar="NAME", help="The solver's name in the archive.")]
Width = Annotated[int | None, typer.Option(min=1, metavar="K", help="Exactly so many literals a clause.")]
MaxWidth = Annotated[int | None, typer.Option(min=1, metavar="K", help="At most so many literals a clause.")]
MaxVariables = Annotated[int | None, typer.Option(min=1, metavar="N", help="The highest variable number.")]
Tidy = Annotated[
    bool, typer.Option("--tidy", help="No empty or repeated clauses, tautologies, repeats or gaps.")
]
Incomplete = Annotated[bool, typer.Option("--incomplete", help='Take "unsatisfiable" to mean "gave up".')]
