"""With no counterexample found: give the strongest verdict that the hunt supports, and its grounds."""

from collections.abc import Awaitable, Callable
from dataclasses import replace

from checker.engine.claims.claim import Claim
from checker.engine.claims.evaluate import ClaimError
from checker.engine.claims.grounds import Covered, Grounds, Kind, Means, Remark, remark
from checker.engine.claims.verdict import WEAKEST_FIRST, Conclusion, Verdict
from checker.engine.domains.family import in_bulk
from checker.engine.hunt.state import Hunt
from checker.engine.proving.bounds import exhausted, telling_bound
from checker.engine.proving.effort import doubts_about, effort_of, reach_of
from checker.engine.proving.models import check_proof, claims_used_by
from checker.engine.proving.programs import changed_during, programs_of
from checker.engine.proving.repeating import influences_on
from checker.engine.searches.enumeration import listed

VerdictOn = Callable[[Claim], Awaitable[Verdict]]

_FEWEST_MET = 10  # With fewer, "no counterexample" says nothing.


async def uphold(hunt: Hunt, verdict_on: VerdictOn | None = None) -> Conclusion:
    """Give the verdict on a claim that no search has refuted. `verdict_on` hunts a claim that its proof uses."""
    proof, strongest = await _proof(hunt), Verdict.PROVED
    remarks = [*proof.remarks, *await influences_on(hunt, proof.covered), *programs_of(hunt)]
    if changed := changed_during(hunt):
        return Conclusion(Verdict.ERROR, changed)
    if proof.theorem and proof.theorem.uses:
        assert verdict_on
        strongest, weaker = await _weakest_premise(hunt, verdict_on)
        remarks += weaker
    if any(each.kind in (Kind.CHANCE, Kind.CACHE, Kind.FAR_COUNTEREXAMPLE) for each in remarks):
        strongest = min(strongest, Verdict.SAMPLED, key=WEAKEST_FIRST.index)

    grounds = replace(proof, effort=effort_of(hunt))
    has_doubts = any(each.kind is not Kind.FREE_FORM for each in remarks)
    if proof.covered and hunt.tally.met and not has_doubts:
        return Conclusion(Verdict.PROVED, replace(grounds, remarks=reach_of(hunt)))
    remarks += doubts_about(hunt)
    if too_few := _too_few(hunt):
        return Conclusion(Verdict.INCONCLUSIVE, Grounds(remarks=[too_few, *remarks]))
    verdict, bound = min(strongest, Verdict.SAMPLED, key=WEAKEST_FIRST.index), None
    if strongest in (Verdict.BOUNDED, Verdict.PROVED) and any(parts := exhausted(hunt)):
        if bound := await telling_bound(hunt, parts):
            verdict = Verdict.BOUNDED
        else:
            remarks.insert(0, remark(Kind.NO_MUTANT_FAILS))
    return Conclusion(verdict, replace(grounds, covered=bound, remarks=[*remarks, *reach_of(hunt)]))


def cut_short(hunt: Hunt) -> Conclusion:
    """Give the verdict when the time ran out before the checks that a bound or a proof needs."""
    hunt.ran_out = True
    if changed := changed_during(hunt):
        return Conclusion(Verdict.ERROR, changed)
    if too_few := _too_few(hunt):
        return Conclusion(Verdict.INCONCLUSIVE, Grounds(remarks=[too_few, *doubts_about(hunt)]))
    remarks = [*programs_of(hunt), *doubts_about(hunt), *reach_of(hunt)]
    return Conclusion(Verdict.SAMPLED, Grounds(effort=effort_of(hunt), remarks=remarks))


async def _proof(hunt: Hunt) -> Grounds:
    """Return grounds that cover the whole domain, by the means that trusts least, or else say why none do."""
    written, plan, queried = await check_proof(hunt), hunt.claim.symbolic, exhausted(hunt).queried
    if (layer := listed(hunt).layer) and layer.is_last:
        promise = hunt.domain.promise(hunt.tally.largest) if hunt.tally.largest else None
        return Grounds(covered=Covered(Means.ENUMERATION, layer.scope, promise=promise and promise.symmetry))
    if hunt.tally.has_choices:  # The other means follow one way to choose.
        has_proof = written.covered or plan or (hunt.latest(Grounds) or Grounds()).covered
        return Grounds(remarks=[remark(Kind.CHOICES)] if has_proof else [])
    if queried and plan and queried.most_variables == plan.last:
        if queried.means is Means.BITS:
            return Grounds(covered=queried)
        if not written.covered:
            return replace(written, remarks=[*written.remarks, remark(Kind.OWN_ENCODING)])
    on_numbers = hunt.latest(Grounds) or Grounds()
    if on_numbers.covered:
        return on_numbers
    return replace(written, remarks=[*written.remarks, *on_numbers.remarks])


async def _weakest_premise(hunt: Hunt, verdict_on: VerdictOn) -> tuple[Verdict, list[Remark]]:
    """Hunt the claims that the proof uses. If one falls, the proof does."""
    verdicts = {claim.id: await verdict_on(claim) for claim in claims_used_by(hunt.claim)}
    for name, verdict in verdicts.items():
        if verdict not in WEAKEST_FIRST:
            raise ClaimError(f"its proof falls, since it uses {name}, whose verdict is {verdict}")
    remarks = [
        remark(Kind.WEAKER_PREMISE, claim=name, verdict=verdict)
        for name, verdict in verdicts.items()
        if verdict is not Verdict.PROVED
    ]
    return min(verdicts.values(), key=WEAKEST_FIRST.index), remarks


def _too_few(hunt: Hunt) -> Remark | None:
    met = hunt.tally.met
    has_bulk_draws = hunt.tally.tried > listed(hunt).tried and in_bulk(hunt.domain.families)
    if met >= _FEWEST_MET or (met and listed(hunt).layer and not has_bulk_draws):
        return None
    if met < hunt.tally.cases:
        return remark(Kind.TOO_FEW_MET, met=met, tried=hunt.tally.cases)
    return remark(Kind.TOO_FEW_FINISHED, met=met)
