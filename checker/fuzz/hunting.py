"""Hunt each kind of input, and then follow up the failures that strayed into another kind's hunt."""

from collections import Counter
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace

from checker.engine.hunt.result import Options, Result, refutations
from checker.engine.hunt.state import Session
from checker.fuzz.searches import job_label, retrying_job
from checker.fuzz.strays import has_strays, take_strays
from checker.fuzz.tested import Tested

Work = Mapping[str, Callable[[Session], Awaitable[None]]]
"""Jobs by their labels."""
Outcome = tuple[list[Result], bool]
"""The results, and whether Ctrl-C cut them short."""
Runner = Callable[[Work, Options, Callable[[], bool]], Outcome]
"""Runs jobs, and drops them if the function says that it is enough."""


def hunt_solver(run: Runner, work: Work, options: Options, tested: Tested, events: Counter[str]) -> Outcome:
    """The runs add to `events`. If only the first finding is wanted, a stray is followed up at once."""

    def is_enough() -> bool:
        return options.first_only and has_strays(events)

    outcome = run(work, options, is_enough)
    was_cut_short = is_enough()
    results, was_stopped = _with_strays(run, outcome, options, tested, events)
    if options.first_only and refutations(results):
        return refutations(results), was_stopped
    if was_cut_short and not was_stopped:  # The stray did not fail again.
        return _with_strays(run, run(work, options, lambda: False), options, tested, events)
    return results, was_stopped


def _with_strays(
    run: Runner, outcome: Outcome, options: Options, tested: Tested, events: Counter[str]
) -> Outcome:
    """A stray's finding takes the place of the verdict that its claim had."""
    results, was_stopped = outcome
    while not was_stopped and not (options.first_only and refutations(results)):
        if not (strays := take_strays(events, results, tested)):
            break
        retries = {
            job_label(tested, inputs): retrying_job(tested, inputs, strays[inputs]) for inputs in strays
        }
        further, was_stopped = run(retries, replace(options, fresh=True), lambda: False)
        by_id = {result.id: result for result in results}
        results = list((by_id | {result.id: result for result in refutations(further)}).values())
    return results, was_stopped
