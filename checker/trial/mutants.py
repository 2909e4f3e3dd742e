"""Hunt a claim's mutants with the claim's own budget. Nothing is archived."""

import time
from dataclasses import dataclass

from checker.engine.claim import Claim
from checker.engine.hunt import first_counterexample
from checker.engine.mutant import BrokenMutantError, applied
from checker.engine.run import Crew, Progress
from checker.engine.verdict import Verdict
from checker.engine.watchdog import Watchdog
from checker.trial.guard import Status, gravest
from checker.trial.result import Options, Result


@dataclass(frozen=True)
class _Fate:
    status: Status
    words: str
    cases: int = 0


def try_mutants(
    claim: Claim,
    options: Options,
    progress: Progress = lambda activity, cases: None,
    *,
    in_worker: bool = False,
) -> Result:
    """The verdict is `refuted` when every mutant is, and otherwise that of the worst."""
    started, fates, verdict = time.perf_counter(), [], Verdict.REFUTED
    for change in claim.mutants:
        try:
            with applied(change, claim.function):
                crew = Crew(Watchdog(options.patience, lethal=in_worker))
                conclusion = first_counterexample(claim, options.budget, options.seed, progress, crew)
        except BrokenMutantError as error:
            fates.append(_Fate(Status.UNSETTLED, f"{change.fault}: broken: {error}"))
            verdict = Verdict.ERROR
            continue
        if conclusion.verdict is Verdict.REFUTED:
            status, outcome = Status.AS_EXPECTED, "refuted"
        else:
            verdict = conclusion.verdict
            status, outcome = (
                (Status.UNSETTLED, "error") if verdict is Verdict.ERROR else (Status.SURPRISE, "SURVIVED")
            )
        fates.append(_Fate(status, f"{change.fault}: {outcome}: {conclusion.scope}", conclusion.cases))
    return Result(
        claim.id,
        verdict,
        "; ".join(fate.words for fate in fates),
        gravest(fate.status for fate in fates),
        sum(fate.cases for fate in fates),
        seconds=time.perf_counter() - started,
        shown=[fate.words for fate in fates],
    )
