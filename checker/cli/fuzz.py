"""`checker fuzz`."""

import sys
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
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
    Fresh,
    Jobs,
    Resume,
    Scheduler,
    Seconds,
    Seed,
    checked_archive,
    chosen_budget,
    chosen_pool,
    print_json,
)
from checker.engine.hunt.result import Options, Result
from checker.engine.hunt.unit import Finding
from checker.fuzz.discovering import discover
from checker.fuzz.faults import ABSENT_DELETION, Inputs
from checker.fuzz.hunting import Outcome, Work, hunt_solver
from checker.fuzz.inputs import Limits, SolverInputs, corpus_files
from checker.fuzz.programs import with_commands
from checker.fuzz.searches import job_label, solver_job
from checker.fuzz.tested import Tested, version_of
from checker.fuzz.trial import try_set_up
from checker.report.findings import print_finding
from checker.report.solver_summary import advice, bottom_line, print_outcome
from checker.report.terminal import indented, warn
from checker.report.text import plain
from checker.solvers.spec import DEFAULT_TIMEOUT, parse_conventions, parse_solver
from checker.words import counted

_DEEP_VARIABLES = 40
_MOST_CONFLICTS = 500_000  # For ground truth on one answer.


def fuzz(
    words: solver.SolverWords,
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
    corpus: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="Also run these formula files, and changed copies of them."),
    ] = None,
    discover_options: solver.DiscoverOptions = False,
    strict_proofs: solver.StrictProofs = False,
    sat_output: solver.SatOutput = None,
    unsat_output: solver.UnsatOutput = None,
    normal_status: solver.NormalStatus = None,
    layouts: Annotated[
        bool | None,
        typer.Option(
            "--layouts/--no-layouts", help="Vary the layout of a command's file; by default unless --tidy."
        ),
    ] = None,
    first: Annotated[bool, typer.Option("--first", help="Stop once the first finding is shrunk.")] = False,
    seed: Seed = 0,
    budget: BudgetName = "default",
    seconds: Seconds = None,
    jobs: Jobs = None,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    fresh: Fresh = False,
    resume: Resume = False,
    scheduler: Scheduler = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="Print each claim that held, with its scope.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Hunt for wrong answers, wrong models, bad proofs, crashes and hangs of your solver."""
    # There is no watchdog, since --timeout is the limit.
    options = Options(
        chosen_budget(budget, seconds), seed, checked_archive(archive), fresh, patience=None, first_only=first
    )
    conventions = parse_conventions(sat_output, unsat_output, normal_status)
    spec = parse_solver(words, timeout, stdin, name, memory, own_options, conventions)
    drawn_variables = _DEEP_VARIABLES if budget == "deep" else Limits.drawn_variables
    limits = Limits(width, max_width, max_variables, drawn_variables, tidy)
    SolverInputs(limits, tidy=True)  # This refuses bad options.
    tested = Tested(spec, limits, incomplete, version_of(spec), _MOST_CONFLICTS, corpus_files(corpus or []))
    tested = replace(tested, strict_about=(ABSENT_DELETION,) if strict_proofs else ())
    tested, leads = _prepared(tested, discover_options)
    applies: dict[Inputs, bool] = {
        "incremental": tested.is_incremental,
        "tidy": True,
        "layout": not spec.is_hosted and (not tidy if layouts is None else layouts),
        "untidy": not tidy,
        "incremental-untidy": tested.is_incremental and not tidy,
    }
    work = {job_label(tested, each): solver_job(tested, each, leads) for each in applies if applies[each]}
    counts, printed = Counter[str](), list[Path | None]()
    stream = sys.stderr if as_json else sys.stdout

    def tell(result: Result) -> None:
        with redirect_stdout(stream):
            print_finding(with_commands(result, tested))
        printed.append(result.file)

    def run(work: Work, options: Options, is_enough: Callable[[], bool]) -> Outcome:
        # So that no kind of input waits for another. Under --seconds, each needs a clock of its own.
        return run_jobs(
            work,
            options,
            chosen_pool(jobs, scheduler),
            resume=resume,
            on_refuted=tell,
            is_enough=is_enough,
            events=counts,
            logs_progress=True,
            all_at_once=not seconds,
        )

    results, was_stopped = hunt_solver(run, work, options, tested, counts)
    results = [with_commands(result, tested) for result in results]
    if as_json:
        print_json([{**as_json_row(result), "repeat": result.repeat} for result in results])
    is_whole = not was_stopped and not (first and printed)
    with redirect_stdout(stream):
        if not (first and printed):
            print_outcome(results, printed, verbose=verbose)
        indented(advice(tested, results, counts) if is_whole else [], 0)
        print(plain(bottom_line(spec.name, results, counts, was_stopped)))
    leave(results, was_stopped)


def _prepared(tested: Tested, discovers: bool) -> tuple[Tested, list[Finding]]:
    """Try the set-up, and learn what the solver offers. Also return its failures on trivial formulas."""
    running = tested.running()
    each_alone = [(setting,) for option in tested.spec.offers for setting in option.settings]
    leads = try_set_up(tested, [(), *each_alone])
    methods, is_incremental = running.solver.methods, running.solver.is_incremental
    tested = replace(tested, methods=methods, is_incremental=is_incremental, slowest=running.slowest)
    if not discovers:
        return tested, leads
    spec, dropped = discover(tested)
    for setting, harm in dropped.items():
        print(plain(f"Left out {setting}, since with it {harm}"), file=sys.stderr)
    if spec.discovered:
        print(f"Found {counted(len(spec.discovered), 'option')} to vary.", file=sys.stderr)
    else:
        warn(
            f"found no option of {spec.name} to vary, in a listing under --range or --help; --option lists some"
        )
    return replace(tested, spec=spec), leads
