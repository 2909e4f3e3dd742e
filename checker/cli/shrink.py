"""`checker shrink`."""

import sys
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from checker.cli import solver_options as solver
from checker.cli.hunting import as_json_row, leave, run_jobs
from checker.cli.options import (
    DEFAULT_ARCHIVE,
    ArchiveFolder,
    AsJson,
    BudgetName,
    FormulaFile,
    Fresh,
    Jobs,
    Resume,
    Scheduler,
    Seconds,
    Seed,
    checked_archive,
    checked_output,
    chosen_budget,
    chosen_pool,
    print_json,
)
from checker.engine.claims.evaluate import ClaimError
from checker.engine.claims.verdict import Verdict
from checker.engine.domains.domain import Case
from checker.engine.hunt.journal import Journal
from checker.engine.hunt.result import Options, Result, Status
from checker.errors import InputError
from checker.files import write_atomically
from checker.fuzz.faults import ABSENT_DELETION, REFUSAL
from checker.fuzz.given_file import failure_and_case, read_text, shrink_file
from checker.fuzz.inputs import Limits
from checker.fuzz.programs import with_commands
from checker.fuzz.solver import SolverClaim
from checker.fuzz.tested import Tested, version_of
from checker.fuzz.texts import formula_of
from checker.fuzz.trial import try_set_up
from checker.problems.cnf.dimacs import source_name, write_dimacs
from checker.report.solver_summary import print_outcome
from checker.report.summary import scope
from checker.report.terminal import warn
from checker.run.pool import Pool
from checker.solvers.spec import DEFAULT_TIMEOUT, parse_conventions, parse_solver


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
    strict_proofs: solver.StrictProofs = False,
    sat_output: solver.SatOutput = None,
    unsat_output: solver.UnsatOutput = None,
    normal_status: solver.NormalStatus = None,
    seed: Seed = 0,
    budget: BudgetName = "default",
    seconds: Seconds = None,
    jobs: Jobs = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    fresh: Fresh = False,
    resume: Resume = False,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Minimise a formula that your solver fails on, keeping the kind of failure."""
    options = Options(chosen_budget(budget, seconds), seed, checked_archive(archive), fresh, patience=None)
    conventions = parse_conventions(sat_output, unsat_output, normal_status)
    spec = parse_solver(words, timeout, stdin, name, memory, own_options, conventions)
    if out and checked_output(out).resolve() == Path(file).resolve():
        raise InputError(f"{out}: --out would overwrite the formula that it comes from")
    text, settings = read_text(file), tuple(option.settings[0] for option in spec.offers)
    given = {"formula": formula_of(text, source_name(file), warn), "options": settings}
    tested = Tested(spec, Limits(width, max_width, max_variables), incomplete, version_of(spec))
    try_set_up(tested, [settings])  # So that a solver which cannot run is not blamed on the file.
    # The user came with this file, so a refusal of it is what they want to see shrunk.
    strict_about = (REFUSAL, ABSENT_DELETION) if strict_proofs else (REFUSAL,)
    tested = replace(tested, slowest=tested.running().slowest, strict_about=strict_about)
    stated = SolverClaim(tested, "tidy" if tidy else "untidy", is_given=True)
    try:
        key, case = failure_and_case(stated, given, text, warn)
        if "text" in case:
            stated = replace(stated, inputs="layout")
        # Each step needs the last one's result, so workers are started only on request.
        pool = chosen_pool(jobs, scheduler) if jobs or scheduler else Pool()
        result, was_stopped = _shrink_case(stated, key, case, options, pool, resume)
    except (ClaimError, InputError) as refusal:
        raise InputError(f"{source_name(file)}: {refusal}") from None
    result = with_commands(result, tested)
    if as_json:
        print_json([{**as_json_row(result), "repeat": result.repeat}])
    if result.status or not as_json:
        with redirect_stdout(sys.stderr if as_json else sys.stdout):
            print_outcome([result], (), verbose=False)
    if out and result.case:
        write_atomically(out, result.case.get("text") or write_dimacs(result.case["formula"]))
    leave([result], was_stopped)


def _shrink_case(
    stated: SolverClaim, key: str, case: Case, options: Options, pool: Pool, resume: bool
) -> tuple[Result, bool]:
    """Return the result, and whether Ctrl-C cut it short. The same command then goes on from there with --resume."""
    spec, journal = stated.tested.spec, Journal([stated, key, case], resume=resume)
    case = journal.take("smallest") or case
    (result,), was_stopped = run_jobs({spec.name: partial(shrink_file, stated, key, case)}, options, pool)
    if result.verdict is Verdict.ERROR:
        raise InputError(scope(result))
    if not was_stopped:
        journal.remove()
    elif result.case:
        journal.add("smallest", result.case)
    if not result.file:
        return (result if was_stopped else replace(result, status=Status.BAD_INPUT)), was_stopped
    # The user came with this failure, so it is no surprise.
    return replace(result, status=Status.AS_EXPECTED, problems=[]), was_stopped
