"""`checker hunt`."""

import math
import os
import sys
from collections.abc import Iterable
from typing import Annotated

import typer

from checker.cli.options import (
    DEFAULT_ARCHIVE,
    Archive,
    AsJson,
    Jobs,
    Seed,
    Selectors,
    checked_archive,
    cores,
    print_json,
)
from checker.discovery import INSTALLATION
from checker.engine.budget import BUDGETS, Budget
from checker.engine.claim import Claim
from checker.errors import InputError, excerpt
from checker.report.progress import ProgressDisplay
from checker.report.summary import details
from checker.report.terminal import print_mutants, print_summary, warn
from checker.report.text import command, plain, short_path
from checker.trial.guard import gravest
from checker.trial.record import recorded, save_verdict
from checker.trial.result import Options, Result
from checker.trial.selection import is_bundled, select
from checker.trial.workers import try_claims


def hunt(
    selectors: Selectors = None,
    seed: Seed = 0,
    budget: Annotated[str, typer.Option(metavar="NAME", help=", ".join(BUDGETS))] = "default",
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help="A claim's time, in place of its case budget.")
    ] = None,
    jobs: Jobs = None,
    archive: Archive = DEFAULT_ARCHIVE,
    fresh: Annotated[bool, typer.Option("--fresh", help="Do not start from what is stored.")] = False,
    mutants: Annotated[
        bool, typer.Option("--mutants", help="Hunt the claims' mutants, and report survivors.")
    ] = False,
    record: Annotated[
        bool, typer.Option("--record", help="Save each verdict beside its claims file.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Search for counterexamples, shrink and archive them, and print the verdicts."""
    options = Options(_budget(budget, seconds), seed, checked_archive(archive), fresh, mutants)
    claims = {claim.id: claim for claim in select(selectors or [])}
    if mutants:
        claims = _with_mutants(claims)
    if record:
        _check_recordable(claims.values(), options)
    finished: dict[str, Result] = {}
    with ProgressDisplay(len(claims)) as display:
        for result in try_claims(list(claims.values()), options, jobs or cores(), display.update):
            finished[result.id] = result
            display.finish(result.id)
            if record:
                save_verdict(claims[result.id], result, options, _repeating(claims[result.id], options))
    results = [finished[claim_id] for claim_id in claims]
    if as_json:
        print_json([_as_json(result) for result in results])
        for result in filter(lambda result: result.status, results):
            print(plain(result.id), *details(claims[result.id], result), sep="\n    ", file=sys.stderr)
    elif mutants:
        print_mutants(results)
    else:
        print_summary(claims, results)
    raise typer.Exit(gravest(result.status for result in results))


def _budget(name: str, seconds: float | None) -> Budget:
    if name not in BUDGETS:
        raise InputError(f"no budget is named {excerpt(name)}; choose from {', '.join(BUDGETS)}")
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError("--seconds must be a positive number")
    return BUDGETS[name].timed(seconds)


def _check_recordable(claims: Iterable[Claim], options: Options) -> None:
    """Before the hunt, so that hours of it are not lost."""
    if options.mutants:
        raise InputError("--record saves verdicts on claims, and cannot go with --mutants")
    for claim in claims:
        folder = claim.file.resolve().parent
        if (INSTALLATION and folder.is_relative_to(INSTALLATION)) or not os.access(folder, os.W_OK):
            raise InputError(f"--record writes beside {claim.file}, which is installed or read-only")
        recorded(claim)


def _repeating(claim: Claim, options: Options) -> str:
    budget = options.budget
    words = [] if is_bundled(claim) else [short_path(claim.file)]
    words += [claim.id, "--seed", str(options.seed), "--budget", budget.name, *["--fresh"] * options.fresh]
    return command("hunt", *words, *(["--seconds", f"{budget.seconds:g}"] if budget.seconds else []))


def _with_mutants(claims: dict[str, Claim]) -> dict[str, Claim]:
    for claim in claims.values():
        if not (claim.mutants or claim.expect):
            warn(f"{claim.id} has no mutant")
    return {claim_id: claim for claim_id, claim in claims.items() if claim.mutants}


def _as_json(result: Result) -> dict[str, object]:
    return {
        "id": result.id,
        "verdict": result.verdict,
        "scope": result.scope,
        "cases": result.cases,
        "shrink_calls": result.shrink_calls,
        "seconds": round(result.seconds, 3),
        "counterexample": result.file and str(result.file),
        "as_expected": not result.status,
    }
