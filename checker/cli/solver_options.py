"""The options that describe someone's solver."""

from typing import Annotated

import typer

SolverWords = Annotated[
    list[str],
    typer.Argument(
        metavar="SOLVER",
        help="A command line in quotes, FILE.py:FUNCTION, FILE.py:CLASS, or an IPASIR library.",
    ),
]
Timeout = Annotated[
    float, typer.Option(metavar="S", help="Seconds of its own that the solver gets for one formula.")
]
Stdin = Annotated[bool, typer.Option("--stdin", help="Give a command the formula on standard input.")]
Name = Annotated[str | None, typer.Option("--name", metavar="NAME", help="The solver's name in the archive.")]
Width = Annotated[int | None, typer.Option(min=1, metavar="K", help="Exactly so many literals a clause.")]
MaxWidth = Annotated[int | None, typer.Option(min=1, metavar="K", help="At most so many literals a clause.")]
MaxVariables = Annotated[int | None, typer.Option(min=1, metavar="N", help="The highest variable number.")]
Tidy = Annotated[
    bool, typer.Option("--tidy", help="No empty or repeated clauses, tautologies, repeats or gaps.")
]
Incomplete = Annotated[bool, typer.Option("--incomplete", help='Take "unsatisfiable" to mean "gave up".')]
Memory = Annotated[
    str | None, typer.Option(metavar="MB", help="A solver that holds more memory has crashed: 500, or 2G.")
]
DiscoverOptions = Annotated[
    bool, typer.Option("--discover-options", help="Also take the options that the solver's own help lists.")
]
StrictProofs = Annotated[
    bool,
    typer.Option("--strict-proofs", help="Deleting a clause that is not there is a finding, and not a note."),
]
SatOutput = Annotated[
    list[str] | None, typer.Option(metavar="TEXT", help='What a command prints for "satisfiable".')
]
UnsatOutput = Annotated[
    list[str] | None, typer.Option(metavar="TEXT", help='What a command prints for "unsatisfiable".')
]
NormalStatus = Annotated[
    list[str] | None,
    typer.Option(metavar="N,M", help="Exit statuses that are no crash, besides 0, 10 and 20."),
]
OwnOptions = Annotated[
    list[str] | None,
    typer.Option(
        "--option", metavar="NAME=V1,V2", help="One of the solver's options, with the values to try."
    ),
]
