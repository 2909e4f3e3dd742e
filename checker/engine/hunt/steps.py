"""The steps of a hunt, in order: replay, search, refute each failure apart, and judge what is left."""

import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable, Sequence
from dataclasses import replace

from checker.engine.claims.claim import Claim
from checker.engine.claims.evaluate import ClaimError, OutOfTimeError
from checker.engine.claims.grounds import Grounds, Kind, remark
from checker.engine.claims.stating import names_failures
from checker.engine.claims.verdict import Conclusion, Verdict
from checker.engine.hunt.parts import ClaimParts
from checker.engine.hunt.refuting import keys_of, refute
from checker.engine.hunt.result import Result, Status, gravest
from checker.engine.hunt.state import Hunt, OvertakenError, Planned, Session
from checker.engine.hunt.storing import (
    NOT_DETERMINISTIC,
    Fault,
    Filing,
    Known,
    examined,
    finish,
    replay_stored,
    with_faults,
)
from checker.engine.hunt.unit import Finding
from checker.engine.proving.verdict import cut_short, uphold
from checker.engine.searches.order import search

_MOST_FAILURES = 20


async def try_claim(
    claim: Claim,
    session: Session,
    load_claim: Callable[[], Claim] | None = None,
    label: str = "",
    *,
    searches: Sequence[Planned] = (),
    parts: ClaimParts | None = None,
) -> None:
    """Hunt one claim. Add its result to the session, or if it has `parts`, a result for each."""
    hunt = Hunt(session, claim, load_claim, label)
    if claim not in session.settled:
        session.settled[claim] = await _Trial(hunt, searches, parts, users=()).results()
    session.results[hunt.label] = session.settled[claim]


class _Trial:
    """One claim on trial. The `users` are the claims whose proofs are waiting for it."""

    def __init__(
        self, hunt: Hunt, searches: Sequence[Planned], parts: ClaimParts | None, users: tuple[Claim, ...]
    ) -> None:
        self.hunt, self.searches, self.parts, self.users = hunt, searches, parts, users
        self.listed = parts.listed(hunt.options.archive.folder) if parts else [hunt.claim]
        self.refutations: list[Result] = []
        self.faults = defaultdict[str, list[Fault]](list)
        """What is wrong with the stored files or the input, by the claim's id."""

    async def results(self) -> list[Result]:
        hunt = self.hunt
        try:
            async for key, lead in self._failures():
                if hunt.options.first_only:
                    hunt.session.leader = hunt.label
                await self._refute(key, lead)
                if hunt.options.first_only:
                    return self._as_results(None)
                if not self._has_several_ways() or len(self.refutations) == _MOST_FAILURES:
                    break
            if self.refutations and not self.parts:
                return self._as_results(None)
            rest = await uphold(hunt, self._verdict_on)
        except OvertakenError:
            return []
        except OutOfTimeError:
            rest = cut_short(hunt)
        except ClaimError as error:
            if error.bad_input:
                self.faults[self.listed[0].id].append((Status.BAD_INPUT, ""))
            if error.oracles and not self.parts:
                self.refutations.clear()
            rest = Conclusion(Verdict.ERROR, Grounds(str(error)), erring_case=error.case)
        return self._as_results(rest)

    async def _failures(self) -> AsyncIterator[tuple[str, Known | Finding]]:
        """Yield each way in which the claim fails, with a case: first those that are stored, and then new ones."""
        hunt, parts, stored = self.hunt, self.parts, list[Known]()
        for claim in self.listed:
            known, self.faults[claim.id] = await replay_stored(
                hunt, parts.for_replay(claim) if parts else claim
            )
            stored += [each._replace(claim=claim) for each in known]
        for each in stored:
            if (key := parts.key_of(each.claim, each.found.case) if parts else each.found.key) is not None:
                yield key, each

        async for finding in search(hunt, self.searches):
            hunt.session.announce(
                f"{hunt.claim.id if not parts else hunt.label} fails on a case of "
                f"{hunt.domain.show_size(finding.case)}; shrinking it"
            )
            yield self._key_of(finding), finding

    def _key_of(self, finding: Finding) -> str:
        if self.parts:
            keys = keys_of(self.hunt, self.parts, finding)
        else:
            keys = examined(self.hunt, self.hunt.claim, finding.case).keys
        for key in filter(self.hunt.focus.wants, keys):
            return key
        raise ClaimError(NOT_DETERMINISTIC, finding.case)

    async def _refute(self, key: str, lead: Known | Finding) -> None:
        claim, known = self.hunt.claim, lead if isinstance(lead, Known) else None
        if known:
            claim = known.claim
        elif self.parts:
            claim = self.parts.broken_by(key, [result.id for result in self.refutations])
        self.hunt.tally.has_keys |= bool(key)
        hunt = self.hunt.of_failure(key) if self._has_several_ways() else self.hunt
        hunt.notes.append(Filing(claim))
        conclusion = await refute(hunt, lead.found if isinstance(lead, Known) else lead, self.parts)
        self.refutations.append(finish(hunt, claim, conclusion, known))
        hunt.session.on_refuted(self.refutations[-1])
        if hunt is not self.hunt:
            self.hunt.settle(key, hunt)
            hunt.session.results[hunt.label] = self._as_results(None)  # In case the command is stopped.

    def _has_several_ways(self) -> bool:
        return bool(self.parts) or self.hunt.tally.has_keys or names_failures([self.hunt.claim.function])

    def _as_results(self, rest: Conclusion | None) -> list[Result]:
        """`rest` is what became of the search for any failure that has no refutation."""
        if not self.parts:
            return [with_faults(self._as_one_result(rest), self.faults[self.hunt.claim.id])]
        results, refuted = [], {result.id: result for result in self.refutations}
        for part in self.listed:
            if part.id in refuted:
                results.append(refuted.pop(part.id))
            elif rest and (conclusion := self.parts.conclude(part, rest, self.hunt)):
                results.append(finish(self.hunt, part, conclusion))
            elif rest and self.faults[part.id]:
                results.append(finish(self.hunt, part, rest))
        return [with_faults(result, self.faults[result.id]) for result in [*results, *refuted.values()]]

    def _as_one_result(self, rest: Conclusion | None) -> Result:
        if not self.refutations:
            assert rest
            return finish(self.hunt, self.hunt.claim, rest)
        first, *others = sorted(self.refutations, key=lambda result: result.verdict is Verdict.REFUTED)
        remarks = [*first.grounds.remarks]
        if rest and rest.grounds.cause:
            remarks.append(remark(Kind.PASSED_OVER, error=rest.grounds.cause))
        status = gravest(result.status for result in self.refutations)
        return replace(first, grounds=replace(first.grounds, remarks=remarks), status=status, others=others)

    async def _verdict_on(self, premise: Claim) -> Verdict:
        """Hunt a claim that the proof uses, unless that has been done."""
        session, users = self.hunt.session, (*self.users, self.hunt.claim)
        if premise in users:
            raise ClaimError(f"its proof is circular: it comes back to {premise.id}")
        if premise not in session.settled:
            hunt = Hunt(replace(session, hunts={}, results={}), premise, label=self.hunt.label)
            session.settled[premise] = await _Trial(hunt, (), None, users).results()
            self.hunt.began += time.monotonic() - hunt.began  # That was the other claim's time.
        return session.settled[premise][0].verdict
