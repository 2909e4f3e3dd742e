"""Recompute everything that a stored file says."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from checker.engine.archive.digests import case_digest, check_digest, digest
from checker.engine.archive.fixed import is_marked_fixed
from checker.engine.archive.reading import read_case, read_record, stored_choices
from checker.engine.claims.choosing import starting_with
from checker.engine.claims.claim import Claim
from checker.engine.claims.evaluate import ClaimError, Examination, Outcome, examine
from checker.engine.claims.verdict import Counterexample, Minimality
from checker.engine.domains.codec import Record
from checker.engine.domains.domain import Case
from checker.errors import InputError, OracleError, excerpt

Examiner = Callable[[Claim, Case], Examination]


class ReplayResult(StrEnum):
    """What became of a stored file on replay."""

    CONFIRMED = "confirmed"
    STALE = "no longer fails"
    FIXED = "fixed"
    RETURNED = "fails again"
    REFUSED = "refused"
    ERROR = "error"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Replay:
    """One file's result, with its counterexample if that was confirmed."""

    file: Path
    result: ReplayResult
    message: str
    """It starts with the file's name."""
    claim_id: str | None = None
    counterexample: Counterexample | None = None


def replay(file: Path, claim_for: Callable[[str], Claim | None], examine: Examiner = examine) -> Replay:
    """`claim_for` looks an id up among the claims that the user has already loaded."""
    claim_id = None
    try:
        record = read_record(file)
        claim_id = record["claim"]
        if (claim := claim_for(claim_id)) is None:
            raise InputError(f"{file}: unknown claim {claim_id!r}; name the file that holds it with --claims")
        return _recompute(file, record, claim, examine)
    except InputError as refusal:
        return Replay(file, ReplayResult.REFUSED, str(refusal), claim_id)
    except (ClaimError, OracleError) as error:
        return Replay(file, ReplayResult.ERROR, f"{file}: {error}", claim_id)


def read_checked(file: Path, claim: Claim, record: Record | None = None) -> tuple[Record, Case]:
    """Everything but running the claim."""
    record = record or read_record(file)
    case = read_case(file, record, claim)
    check_digest(file, record, "case", case_digest(claim.id, record["case"]))
    check_digest(file, record, "observed", digest(record.get("observed")))
    claim.domain.codec.check_certificate(file, record, case)
    return record, case


def _recompute(file: Path, record: Record, claim: Claim, examine: Examiner) -> Replay:
    _, case = read_checked(file, claim, record)
    with starting_with(stored_choices(record)):
        outcome, observed, keys, _, choices = examine(claim, case)
    if outcome is not Outcome.FAILS:
        why = "the claim holds on it" if outcome is Outcome.HOLDS else "it misses the claim's assumptions"
        if is_marked_fixed(file):
            return Replay(file, ReplayResult.FIXED, f"{file}: marked fixed, and {why}", claim.id)
        advice = "if that is a fix, replay it once with --mark-fixed"
        return Replay(file, ReplayResult.STALE, f"{file}: no longer fails: {why}; {advice}", claim.id)
    minimality, seed = record.get("minimality"), record.get("seed")
    found = Counterexample(
        case,
        observed,
        Minimality(str(minimality)) if minimality in list(Minimality) else Minimality.UNFINISHED,
        str(record.get("search", "an unknown search")),
        seed if isinstance(seed, int) else 0,
        str(record.get("budget", "unknown")),
        record["failure"] if record.get("failure") in keys else keys[0],
        choices,
        str(record.get("shrunk_from", "")),
    )
    message = f"{file}: breaks {claim.id} ({claim.domain.show_size(case)})"
    if found.key:
        message += f" as {excerpt(found.key, 80)}"
    if choices:
        message += f" for {choices.extent}"
    if is_marked_fixed(file):
        return Replay(
            file, ReplayResult.RETURNED, f"{message} again, after it was marked fixed", claim.id, found
        )
    return Replay(file, ReplayResult.CONFIRMED, message, claim.id, found)
