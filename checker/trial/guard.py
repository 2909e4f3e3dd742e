"""The regression guard: the one place where a verdict meets `expect`."""

from collections.abc import Iterable
from enum import IntEnum

from checker.archive.replay import Standing
from checker.engine.claim import Claim
from checker.engine.verdict import Verdict


class Status(IntEnum):
    """The exit statuses."""

    AS_EXPECTED = 0
    SURPRISE = 1
    BAD_INPUT = 2
    UNSETTLED = 3


REPLAY_STATUS = {
    Standing.CONFIRMED: Status.AS_EXPECTED,
    Standing.SKIPPED: Status.AS_EXPECTED,
    Standing.STALE: Status.SURPRISE,
    Standing.REFUSED: Status.BAD_INPUT,
    Standing.ERROR: Status.UNSETTLED,
}


def judge(claim: Claim, verdict: Verdict) -> tuple[Status, str | None]:
    """The status, and what to tell the user if the verdict alone does not explain it."""
    if verdict in (Verdict.ERROR, Verdict.INCONCLUSIVE):
        return Status.UNSETTLED, None
    if verdict is Verdict.REFUTED and not claim.expect:
        return Status.SURPRISE, "a new refutation: this claim was expected to hold"
    if verdict is not Verdict.REFUTED and claim.expect:
        return Status.UNSETTLED, "a known refutation was not found again within the budget"
    return Status.AS_EXPECTED, None


def gravest(statuses: Iterable[Status]) -> Status:
    """A surprise outranks bad input, which outranks an unsettled claim."""
    return min(filter(None, statuses), default=Status.AS_EXPECTED)
