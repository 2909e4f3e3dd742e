"""`checker shrink`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from checker.claims.verdict import Verdict
from checker.cli import solver_options as solver
from checker.cli.hunting import leave, print_results, run_jobs
from checker.cli.options import (
    DEFAULT_ARCHIVE,
    ArchiveFolder,
    AsJson,
    FormulaFile,
    checked_archive,
    checked_output,
)
from checker.cnf.dimacs import read_dimacs, source_name, write_dimacs
from checker.errors import InputError
from checker.files import write_atomically
from checker.fuzz.faults import parse_id
from checker.fuzz.given_file import broken_claim, shrink_file
from checker.fuzz.hunting import solver_budget
from checker.fuzz.inputs import Limits
from checker.fuzz.solver import Tested, solver_claim
from checker.hunt.budget import BUDGETS
from checker.hunt.result import Options, Status
from checker.report.summary import scope
from checker.report.terminal import warn
from checker.solvers.options import parse_options
from checker.solvers.spec import DEFAULT_TIMEOUT, parse_solver
from checker.workers.pool import Pool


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
    memory: solver.Memory = None,
    own_options: solver.OwnOptions = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    as_json: AsJson = False,
) -> None:
    """Minimise a formula that your solver fails on, keeping the kind of failure."""
    options = Options(solver_budget(BUDGETS["default"]), 0, checked_archive(archive), patience=None)
    spec = parse_solver(words, timeout, stdin, name, memory, own_options)
    if out and checked_output(out).resolve() == Path(file).resolve():
        raise InputError(f"{out}: --out would overwrite the formula that it comes from")
    settings = tuple(each[0] for each in parse_options(spec.options))
    case = {"formula": read_dimacs(file, warn), **({"options": settings} if settings else {})}
    tested = Tested(spec, Limits(width, max_width, max_variables), incomplete)
    tested.running()  # So that a solver which cannot be loaded is not blamed on the file.
    try:
        stated = broken_claim(tested, case, tidy)
    except InputError as refusal:
        raise InputError(f"{source_name(file)}: {refusal}") from None
    (result,), was_stopped = run_jobs({spec.name: partial(shrink_file, stated, case)}, options, Pool())
    if result.verdict is Verdict.ERROR:
        raise InputError(f"{source_name(file)}: {scope(result)}")
    if result.file:  # The user came with this failure, so it is no surprise.
        result = replace(result, status=Status.AS_EXPECTED, problems=[], replay_options=spec.as_options())
    finding = parse_id(result.id)
    print_results({result.id: solver_claim(finding)} if finding else {}, [result], as_json)
    if out and result.case:
        write_atomically(out, write_dimacs(result.case["formula"]))
    leave([result if result.file else replace(result, status=Status.BAD_INPUT)], was_stopped)
