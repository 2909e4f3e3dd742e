"""What `hunt`, `fuzz` and `shrink` share: their options, running their jobs, and printing what comes of them."""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated

import typer

from checker.cli.options import cores, print_json
from checker.engine.budget import BUDGETS, Budget
from checker.engine.claim import Claim
from checker.errors import InputError, excerpt
from checker.report.progress import ProgressDisplay
from checker.report.summary import details
from checker.report.terminal import print_summary
from checker.report.text import plain
from checker.trial.result import Result
from checker.trial.workers import Job, run_jobs

BudgetName = Annotated[str, typer.Option("--budget", metavar="NAME", help=", ".join(BUDGETS))]
Seconds = Annotated[
    float | None, typer.Option(metavar="S", help="A claim's time, in place of its case budget.")
]
Fresh = Annotated[bool, typer.Option("--fresh", help="Do not start from what is stored.")]


def chosen_budget(name: str, seconds: float | None) -> Budget:
    if name not in BUDGETS:
        raise InputError(f"no budget is named {excerpt(name)}; choose from {', '.join(BUDGETS)}")
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError("--seconds must be a positive number")
    return BUDGETS[name].timed(seconds)


def run_all(
    jobs: Sequence[Job], workers: int | None, on_result: Callable[[Result], None] = lambda result: None
) -> list[Result]:
    """The results, in the order of the jobs."""
    finished: dict[str, list[Result]] = {}
    with ProgressDisplay(len(jobs)) as display:
        for job, results in run_jobs(jobs, workers or cores(), display.update):
            finished[job.label] = results
            display.finish(job.label)
            for result in results:
                on_result(result)
    return [result for job in jobs for result in finished[job.label]]


def print_results(claims: Mapping[str, Claim], results: Sequence[Result], as_json: bool) -> None:
    if not as_json:
        print_summary(claims, results)
        return
    print_json([_as_json(result) for result in results])
    for result in filter(lambda result: result.status, results):
        print(plain(result.id), *details(claims.get(result.id), result), sep="\n    ", file=sys.stderr)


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
