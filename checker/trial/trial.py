"""One claim from start to end: replay what is stored, hunt, archive, and ask the guard."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from checker.archive.replay import Replay, replay
from checker.archive.store import save, stored_files
from checker.discovery import BUNDLED_ARCHIVE, INSTALLATION
from checker.engine.claim import Claim
from checker.engine.hunt import hunt
from checker.engine.run import Progress
from checker.engine.verdict import Conclusion, Counterexample
from checker.errors import InputError, OracleError
from checker.files import short_path
from checker.trial.guard import REPLAY_STATUS, Status, gravest, judge
from checker.trial.result import Options, Result
from checker.trial.selection import is_bundled


@dataclass(frozen=True)
class Stored:
    """What the archive holds on a claim: the files that did not replay, and the smallest that did."""

    faults: Sequence[tuple[Status, str]] = ()
    file: Path | None = None
    known: Counterexample | None = None


def try_claim(claim: Claim, options: Options, progress: Progress = lambda activity, cases: None) -> Result:
    started = time.perf_counter()
    progress("replay", 0)
    stored = look_up_stored(claim, options)
    return finish(
        claim, hunt(claim, options.budget, options.seed, stored.known, progress), stored, options, started
    )


def look_up_stored(claim: Claim, options: Options) -> Stored:
    replays = [] if options.fresh else replay_stored(claim, options.archive)
    faults = [(REPLAY_STATUS[each.standing], each.message) for each in replays if not each.counterexample]
    confirmed = [(each.file, each.counterexample) for each in replays if each.counterexample]
    return (
        Stored(faults, *min(confirmed, key=lambda pair: claim.domain.size(pair[1].case)))
        if confirmed
        else Stored(faults)
    )


def finish(
    claim: Claim,
    conclusion: Conclusion,
    stored: Stored,
    options: Options,
    started: float,
    *,
    keep_own: bool = False,
) -> Result:
    """The case shown is the archive's smallest, or with `keep_own` the one just found."""
    found, scope, file, faults = conclusion.counterexample, conclusion.scope, stored.file, list(stored.faults)
    if found is None:
        file = None
    elif found is not stored.known:
        try:
            check_writable(options.archive)
            file, smallest = save(options.archive, claim, found)
            if smallest.case != found.case:
                scope += f"; the archive keeps its own, of {claim.domain.show_size(smallest.case)}"
                found = found if keep_own else smallest
        except (OSError, InputError, OracleError) as error:
            file, status = None, Status.UNSETTLED if isinstance(error, OracleError) else Status.BAD_INPUT
            faults.append((status, f"the counterexample is not archived, so keep this printout: {error}"))
    if claim.finite:
        scope += f"; in a finite reading: {claim.finite}"
    status, remark = judge(claim, conclusion.verdict)
    case = found.case if found else conclusion.erring_case
    return Result(
        claim.id,
        conclusion.verdict,
        scope,
        gravest([status, *(status for status, _ in faults)]),
        conclusion.cases,
        conclusion.shrink_calls,
        time.perf_counter() - started,
        file,
        shown=[] if case is None else claim.domain.show(case),
        observed=found.observed if found else {},
        problems=[*filter(None, [remark]), *(message for _, message in faults)],
        replay_options=[] if is_bundled(claim) else ["--claims", short_path(claim.file)],
    )


def replay_stored(claim: Claim, archive: Path) -> list[Replay]:
    archives = dict.fromkeys([archive.resolve(), *([BUNDLED_ARCHIVE] if is_bundled(claim) else [])])
    return [replay(file, lambda _: claim) for each in archives for file in stored_files(each / claim.id)]


def check_writable(archive: Path) -> None:
    if INSTALLATION and archive.resolve().is_relative_to(INSTALLATION):
        raise InputError(f"{archive} is inside checker's installation; choose another with --archive")
