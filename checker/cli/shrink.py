"""`checker shrink`."""

from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from checker.cli import solver_options as solver
from checker.cli.hunting import print_results
from checker.cli.options import DEFAULT_ARCHIVE, Archive, AsJson, FormulaFile, checked_archive, checked_output
from checker.cnf.dimacs import read_dimacs, source_name, write_dimacs
from checker.engine.budget import BUDGETS
from checker.errors import InputError
from checker.files import write_atomically
from checker.fuzzing.faults import parse_id
from checker.fuzzing.given_file import shrink_file
from checker.fuzzing.inputs import Limits
from checker.fuzzing.subject import Subject, solver_claim
from checker.report.progress import ProgressDisplay
from checker.report.terminal import warn
from checker.solvers.spec import DEFAULT_TIMEOUT, parse_solver
from checker.trial.guard import Status
from checker.trial.result import Options


def shrink(
    file: FormulaFile,
    words: solver.SolverWords,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the result here, as DIMACS.")
    ] = None,
    width: solver.Width = None,
    max_width: solver.MaxWidth = None,
    max_variables: solver.MaxVariables = None,
    tidy: solver.Tidy = False,
    incomplete: solver.Incomplete = False,
    stdin: solver.Stdin = False,
    timeout: solver.Timeout = DEFAULT_TIMEOUT,
    name: solver.Name = None,
    archive: Archive = DEFAULT_ARCHIVE,
    as_json: AsJson = False,
) -> None:
    """Minimise a formula that your solver fails on, keeping the kind of failure."""
    options, spec = (
        Options(BUDGETS["default"], 0, checked_archive(archive)),
        parse_solver(words, timeout, stdin, name),
    )
    if out and checked_output(out).resolve() == Path(file).resolve():
        raise InputError(f"{out}: --out would overwrite the formula that it comes from")
    formula, limits = read_dimacs(file, warn), Limits(width, max_width, max_variables)
    with closing(Subject(spec, incomplete=incomplete)) as subject, ProgressDisplay(1) as display:
        try:
            result, smallest = shrink_file(
                subject, formula, limits, tidy, options, partial(display.update, spec.name)
            )
        except InputError as refusal:
            raise InputError(f"{source_name(file)}: {refusal}") from None
    if result.file:  # The user came with this failure, so it is no surprise.
        result = replace(result, status=Status.AS_EXPECTED, problems=[])
    finding = parse_id(result.id)
    print_results({result.id: solver_claim(finding)} if finding else {}, [result], as_json)
    if out:
        write_atomically(out, write_dimacs(smallest))
    raise typer.Exit(Status.AS_EXPECTED if result.file else Status.BAD_INPUT)
