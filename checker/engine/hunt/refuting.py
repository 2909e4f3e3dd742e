"""From one failure to its refutation: store it, shrink it, hunt below it, and confirm what is left."""

from dataclasses import replace
from functools import partial

from checker.engine.archive.store import is_unfinished
from checker.engine.claims.evaluate import ClaimError
from checker.engine.claims.failures import focusing
from checker.engine.claims.grounds import Grounds, Kind, remark
from checker.engine.claims.verdict import Conclusion, Counterexample, Minimality, Verdict
from checker.engine.claims.watchdog import Watchdog
from checker.engine.hunt.budget import Share
from checker.engine.hunt.parts import ClaimParts
from checker.engine.hunt.second_hunt import hunt_below, minimality, smaller_start
from checker.engine.hunt.shrinking import MOST_SETBACKS, Shrunk, shrink
from checker.engine.hunt.state import Hunt
from checker.engine.hunt.storing import confirmed, described, filed_as, keep
from checker.engine.hunt.unit import Finding
from checker.engine.searches import queries
from checker.engine.searches.symmetry import with_symmetry_checked

# Most of the gain comes early, and the user is waiting.
_AT_ONCE = Share(shrinking=0.4, setbacks=MOST_SETBACKS)


async def refute(hunt: Hunt, lead: Finding | Counterexample, parts: ClaimParts | None) -> Conclusion:
    """Conclude from a new finding, or from a stored counterexample. Nothing here reads `expect`."""
    return await with_symmetry_checked(hunt, await _refute(hunt, lead, parts))


async def _refute(hunt: Hunt, lead: Finding | Counterexample, parts: ClaimParts | None) -> Conclusion:
    known = lead if isinstance(lead, Counterexample) else None
    if isinstance(lead, Finding):
        start = lead
        keep(hunt, start)
        finding = await smaller_start(hunt, start)
    elif not _is_worth_improving(hunt, lead):
        hunt.tally.tried = 1
        return Conclusion(
            Verdict.REFUTED, Grounds(found=replace(described(filed_as(hunt), lead), search=None)), lead
        )
    elif fewer := await _query_below(hunt, lead):
        start = finding = fewer
        keep(hunt, finding)
    else:
        start = finding = Finding(lead.case, lead.search)

    first = await (shrink(hunt, finding, _AT_ONCE) if hunt.options.first_only else shrink(hunt, finding))
    best = await hunt_below(hunt, first, partial(keep, hunt))
    if parts or hunt.tally.programs:
        best = steady(hunt, parts, best, start)
    conclusion = refuted_by(hunt, best, first.calls, known)
    if queries.is_in_cleared_size(hunt, finding) or queries.is_in_cleared_size(hunt, best.finding):
        cause = "it fails within a size that the SAT queries had cleared, so they do not describe this code"
        return replace(conclusion, verdict=Verdict.ERROR, grounds=Grounds(cause))
    return conclusion


async def _query_below(hunt: Hunt, known: Counterexample) -> Finding | None:
    if (plan := hunt.claim.symbolic) is None:
        return None
    return await hunt.first_finding(
        partial(queries.query_each_size, below=plan.size_of(known.case)), queries.SHARE
    )


def refuted_by(
    hunt: Hunt, best: Shrunk, shrink_calls: int, known: Counterexample | None = None
) -> Conclusion:
    """Conclude with the better of the shrunk case and the one that was already known."""
    level, claim = minimality(hunt, best), filed_as(hunt)
    finishes_known = known and is_unfinished(known) and level is not Minimality.UNFINISHED
    if known and not finishes_known and hunt.domain.size(known.case) <= hunt.domain.size(best.finding.case):
        found, how = known, replace(described(claim, known), search=None, cases_below=hunt.tally.cases)
    else:
        found = confirmed(hunt, best.finding, level)
        how = described(claim, found)
    remarks = []
    if found.minimality is not Minimality.MINIMUM and level is Minimality.MINIMUM:
        remarks.append(remark(Kind.IS_MINIMUM))
    if hunt.tally.passed_over:
        remarks.append(remark(Kind.PASSED_OVER, error=hunt.tally.passed_over))
    how = replace(how, has_fewest_variables=queries.has_least_size(hunt, best.finding))
    grounds = Grounds(found=how, covered=queries.cleared_sizes(hunt), remarks=remarks)
    return Conclusion(Verdict.REFUTED, grounds, found, shrink_calls)


def keys_of(hunt: Hunt, parts: ClaimParts | None, finding: Finding) -> tuple[str, ...]:
    """Return the ways in which a program's claim fails on a worker's finding, of those that the hunt wants."""
    if parts:
        parts.expect_failure(finding.case)
    with focusing(hunt.focus):
        return Watchdog(hunt.options.patience).examine(hunt.claim, finding.case).keys


def steady(hunt: Hunt, parts: ClaimParts | None, best: Shrunk, start: Finding) -> Shrunk:
    """Go back from a case that fails only now and then, as one at the very edge of a limit does."""
    way_back = sorted(hunt.smaller, key=lambda each: hunt.domain.size(each.case))
    # Each try may take a program's whole time limit, so they go back twice as far each time.
    for finding in best.finding, *(way_back[2**power - 1] for power in range(1, len(way_back).bit_length())):
        try:
            if keys_of(hunt, parts, finding):
                return best if finding is best.finding else Shrunk(finding, finished=False, calls=best.calls)
        except ClaimError as error:
            if error.oracles:
                raise
    return Shrunk(start, finished=False, calls=best.calls)


def _is_worth_improving(hunt: Hunt, known: Counterexample) -> bool:
    if is_unfinished(known):
        # Most likely a hunt was stopped. pytest leaves it be, and so does a lesser hunt than the one that gave up.
        return hunt.budget.improves_stored or (hunt.budget.name != "quick" and known.budget != "deep")
    return hunt.budget.improves_stored and known.minimality is not Minimality.MINIMUM
