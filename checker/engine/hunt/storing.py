"""A hunt and the archive: replay what is stored, confirm and store what is found, and make the result."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from checker.engine.archive.fixed import are_all_fixed
from checker.engine.archive.reading import read_case, read_record, stored_choices
from checker.engine.archive.replay import replay
from checker.engine.archive.store import is_unfinished, rank
from checker.engine.claims.choosing import starting_with
from checker.engine.claims.claim import Claim
from checker.engine.claims.evaluate import ClaimError, Examination, examine
from checker.engine.claims.failures import EVERY_FAILURE, focusing
from checker.engine.claims.grounds import Found, Kind, remark
from checker.engine.claims.selection import is_bundled
from checker.engine.claims.verdict import Conclusion, Counterexample, Minimality, Verdict
from checker.engine.claims.watchdog import Watchdog
from checker.engine.domains.domain import Case
from checker.engine.hunt.result import REPLAY_STATUS, Result, Status, gravest
from checker.engine.hunt.state import Hunt
from checker.engine.hunt.unit import Finding, Task
from checker.engine.proving.closest import closest_call
from checker.errors import InputError, OracleError
from checker.files import short_path

Fault = tuple[Status, str]

NOT_DETERMINISTIC = "a case failed and then did not: the claim is not deterministic"
NEW_REFUTATION = "a new refutation: this claim was expected to hold"
_CONFLICTS_TO_KEEP = 5_000
_CONFLICTS_TO_KEEP_FOR_A_PROGRAM = 50_000  # Its first case is often hard, and its author needs it.


class Known(NamedTuple):
    """A counterexample that is in the archive."""

    claim: Claim
    file: Path
    found: Counterexample


class Examined(NamedTuple):
    """A note of a run with every oracle, so that it need not be made again."""

    claim: Claim
    case: Case
    examination: Examination | ClaimError


class Filing(NamedTuple):
    """A note of the claim under which the hunt's findings are stored, if that is not its own."""

    claim: Claim


async def replay_stored(hunt: Hunt, claim: Claim) -> tuple[list[Known], list[Fault]]:
    """Replay each of the claim's files. Return the smallest case of each failure, and what is wrong with any file."""
    journal, files = hunt.session.journal, [] if hunt.options.fresh else hunt.options.archive.files(claim)
    # What a stopped hunt has stored since it began must not change its course when it is resumed.
    if (earlier := journal.take(claim.id)) is not None:
        files = [file for file in files if file in earlier]
    journal.add(claim.id, files)
    for file in files if claim is hunt.claim else ():
        with suppress(InputError):  # `replay` says what is wrong with it.
            record = read_record(file)
            await _examine_in_worker(hunt, Examine(read_case(file, record, claim), stored_choices(record)))
    replays = [replay(file, lambda _: claim, partial(examined, hunt)) for file in files]
    faults = [(REPLAY_STATUS[each.result], each.message) for each in replays if REPLAY_STATUS[each.result]]
    failing = [Known(claim, each.file, each.counterexample) for each in replays if each.counterexample]
    smallest: dict[str, Known] = {}
    for known in sorted(failing, key=lambda each: rank(claim, each.found)):
        smallest.setdefault(known.found.key, known)
    return list(smallest.values()), faults


def examined(hunt: Hunt, claim: Claim, case: Case) -> Examination:
    """Run the claim on a case with every oracle, unless that has been done. Every failure counts."""
    for earlier in hunt.noted(Examined):
        if earlier.claim is claim and claim.domain.codec.is_same(earlier.case, case):
            if isinstance(earlier.examination, ClaimError):
                raise earlier.examination
            return earlier.examination
    with focusing(EVERY_FAILURE):
        examination = Watchdog(hunt.options.patience).examine(claim, case)
    hunt.notes.append(Examined(claim, case, examination))
    return examination


def filed_as(hunt: Hunt) -> Claim:
    filing = hunt.latest(Filing)
    return filing.claim if filing else hunt.claim


def confirmed(hunt: Hunt, finding: Finding, level: Minimality) -> Counterexample:
    """Run the claim on a finding in this process, with every oracle. No worker's word is taken for it."""
    claim = filed_as(hunt)
    if objection := claim.domain.objection(finding.case):
        raise ClaimError(f"the search left the domain: {objection}", finding.case)
    _, observed, keys, _, choices = examined(hunt, claim, finding.case)
    if claim is hunt.claim:
        keys = tuple(filter(hunt.focus.wants, keys))
    if not keys:
        raise ClaimError(NOT_DETERMINISTIC, finding.case)
    seed, budget = hunt.options.seed, hunt.budget.name
    return Counterexample(finding.case, observed, level, finding.search, seed, budget, keys[0], choices)


def keep(hunt: Hunt, finding: Finding) -> None:
    """Store a finding at once. Shrinking can take long, and the hunt may not live to see it through."""
    found = confirmed(hunt, finding, Minimality.UNFINISHED)
    # If this fails, `finish` tries again. By then, shrinking has most likely given the case a shorter proof.
    with suppress(OSError, InputError, OracleError):
        conflicts = _CONFLICTS_TO_KEEP_FOR_A_PROGRAM if hunt.claim.runs_program else _CONFLICTS_TO_KEEP
        file, smallest = _save(hunt, filed_as(hunt), found, conflicts)
        hunt.notes.append(Known(filed_as(hunt), file, smallest))


def described(claim: Claim, found: Counterexample) -> Found:
    """Return the case's size, its minimality, and how it was found."""
    size, fails_for = claim.domain.show_size(found.case), found.choices.extent if found.choices else None
    return Found(size, found.minimality, found.search, key=found.key, fails_for=fails_for)


def finish(
    hunt: Hunt, claim: Claim, conclusion: Conclusion, known: Known | None = None, *, shows_own: bool = False
) -> Result:
    """Store the counterexample, and judge the verdict. The case shown is the archive's smallest, unless `shows_own`."""
    found, remarks, file = conclusion.counterexample, [*conclusion.grounds.remarks], None
    faults = _judge(hunt, claim, conclusion.verdict)
    if known and found is known.found:
        file = known.file
    elif found:
        try:
            file, smallest = _save(hunt, claim, _with_origin(claim, found, known, *hunt.noted(Known)))
            if not claim.domain.codec.is_same(smallest.case, found.case):
                remarks.append(remark(Kind.ARCHIVE_HAS_SMALLER, size=claim.domain.show_size(smallest.case)))
                found = found if shows_own else smallest
        except (OSError, InputError, OracleError) as error:
            status = Status.UNSETTLED if isinstance(error, OracleError) else Status.BAD_INPUT
            faults.append((status, f"the counterexample is not archived, so keep this printout: {error}"))
    case, largest = found.case if found else conclusion.erring_case, hunt.tally.largest
    grounds = replace(
        conclusion.grounds, remarks=remarks, domain=claim.domain.bounds(), finite_reading=claim.finite or None
    )
    result = Result(
        claim.id,
        conclusion.verdict,
        grounds,
        Status.AS_EXPECTED,
        hunt.tally.cases,
        conclusion.shrink_calls,
        time.monotonic() - hunt.started,
        file,
        case,
        shown=[] if case is None else claim.domain.codec.show(case),
        observed=found.observed if found else {},
        replay_options=replay_options(claim),
        met=hunt.tally.met,
        largest=None if largest is None else hunt.domain.dimensions(largest),
    )
    return with_faults(_with_closest(hunt, result), faults)


def _with_origin(claim: Claim, found: Counterexample, *stored: Known | None) -> Counterexample:
    """Name the first of the stored cases as the one that this was shrunk from."""
    if (first := next(filter(None, stored), None)) is None or not is_unfinished(first.found):
        return found
    own_name = "" if claim.domain.codec.is_same(first.found.case, found.case) else first.file.stem
    return replace(found, shrunk_from=first.found.shrunk_from or own_name)


def _with_closest(hunt: Hunt, result: Result) -> Result:
    """A verdict that is green, but no proof, says how close the claim came to failing."""
    if result.verdict not in (Verdict.BOUNDED, Verdict.SAMPLED) or hunt.claim.runs_program:
        return result
    if (call := closest_call(hunt.domain, hunt.tally.nearest)) is None:
        return result
    (closest, case), codec = call, hunt.domain.codec
    grounds = replace(result.grounds, closest=closest)
    return replace(result, grounds=grounds, closest_case=codec.encode(case), shown=codec.show(case))


def with_faults(result: Result, faults: Sequence[Fault]) -> Result:
    status = gravest([result.status, *(status for status, _ in faults)])
    return replace(result, status=status, problems=[*result.problems, *(text for _, text in faults if text)])


def replay_options(claim: Claim) -> list[str]:
    return [] if is_bundled(claim) else ["--claims", short_path(claim.file)]


def _save(
    hunt: Hunt, claim: Claim, found: Counterexample, conflicts: int | None = None
) -> tuple[Path, Counterexample]:
    return hunt.options.archive.save(claim, found, partial(examined, hunt), conflicts)


def _judge(hunt: Hunt, claim: Claim, verdict: Verdict) -> list[Fault]:
    """The regression guard: the one place where a verdict meets `expect`."""
    expects_refutation = claim.expect and not are_all_fixed(hunt.options.archive.files(claim))
    if verdict in (Verdict.ERROR, Verdict.INCONCLUSIVE):
        return [(Status.UNSETTLED, "")]
    if verdict is Verdict.REFUTED and not expects_refutation:
        return [(Status.SURPRISE, NEW_REFUTATION)]
    if verdict is not Verdict.REFUTED and expects_refutation:
        return [(Status.UNSETTLED, "a known refutation was not found again within the budget")]
    return []


@dataclass(frozen=True)
class Examine:
    """Run the claim on a stored case, with every oracle."""

    case: Case
    picks: tuple[int, ...]

    def run(self, task: Task) -> Examination:
        task.begin(self.case)
        with starting_with(self.picks):
            examination = examine(task.claim, self.case)
        task.tally.has_keys = examination.has_keys
        return examination


async def _examine_in_worker(hunt: Hunt, unit: Examine) -> None:
    """A worker can be ended if the claim now hangs or crashes on the case, and this process cannot."""
    try:
        hunt.notes.append(Examined(hunt.claim, unit.case, await hunt.result("replay", unit)))
    except ClaimError as error:
        hunt.notes.append(Examined(hunt.claim, unit.case, error))
