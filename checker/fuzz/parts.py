"""The parts of the claim about a solver: one for each kind of fault, and one for each further key of that kind."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from checker.engine.claims.claim import Claim
from checker.engine.claims.grounds import Grounds, Kind, Remark, remark
from checker.engine.claims.verdict import Conclusion, Verdict
from checker.engine.domains.domain import Case
from checker.engine.hunt.budget import WHOLE
from checker.engine.hunt.parts import ClaimParts
from checker.engine.hunt.state import Hunt
from checker.fuzz import faults
from checker.fuzz.faults import FindingId, Inputs, parse_id
from checker.fuzz.inputs import Limits
from checker.fuzz.notes import notes_on
from checker.fuzz.solver import IS_FLAKY, solver_claim
from checker.fuzz.tested import Tested
from checker.words import counted

_FEWEST_ANSWERS = 10
_SHOWN_BY = {faults.BAD_MODEL: "models", faults.BAD_CORE: "cores", faults.BAD_PROPAGATION: "called propagate"}
_SHOWN_BY |= dict.fromkeys(faults.OF_PROOFS, "proofs")
_LEFT_OUT = {
    "too slow": "outlasted a short time limit, or Python's stack",
    "unjudged": "had an answer too hard to check",
}


@dataclass(frozen=True)
class SolverParts(ClaimParts):
    tested: Tested
    inputs: Inputs

    def listed(self, archive: Path) -> list[Claim]:
        has_calls = self.inputs.startswith("incremental")
        gives_proofs = self.tested.running().may_give_proofs and not has_calls
        applies = {
            faults.FALSE_NEGATIVE: not self.tested.incomplete,
            faults.BAD_PROOF: gives_proofs,
            faults.ABSENT_DELETION: gives_proofs and faults.ABSENT_DELETION in self.tested.strict_about,
            faults.REFUSAL: False,
            faults.BAD_CORE: has_calls,
            faults.BAD_PROPAGATION: has_calls and "propagate" in self.tested.methods,
        }
        names = [kind for kind in faults.STATEMENTS if applies.get(kind, True)]
        folders = archive.glob(f"fuzz.{self.tested.spec.name}.*_at_*.{self.inputs}")
        further = sorted(found.claim for folder in folders if (found := parse_id(folder.name)))
        names += [name for name in further if faults.kind_of(name) in names]
        return list(map(self._part, names))

    def for_replay(self, part: Claim) -> Claim:
        """A stored case is replayed whatever the limits."""
        return solver_claim(_id_of(part), replace(self.tested, limits=Limits()))

    def key_of(self, part: Claim, case: Case) -> str | None:
        """A case that the limits rule out settles nothing."""
        if part.domain.objection(case):
            return None
        if (kind := _id_of(part).kind) not in (faults.CRASH, faults.BAD_PROOF):
            return kind
        run = self.tested.running().run(case, self.tested.spec.timeout, checks_proof=kind == faults.BAD_PROOF)
        return faults.key_of(kind, run.faults[kind]) if kind in run.faults else None

    def broken_by(self, key: str, refuted: Collection[str]) -> Claim:
        """The first crash is filed under no place, and the first wrong proof under no kind."""
        plain = self._part(faults.kind_of(key))
        return self._part(key) if plain.id in refuted else plain

    def expect_failure(self, case: Case) -> None:
        self.tested.running().expect_failure(case)

    def conclude(self, part: Claim, rest: Conclusion, hunt: Hunt) -> Conclusion | None:
        name, events = _id_of(part).claim, hunt.tally.events
        # With no model to check, or no failure to repeat, there is nothing to report on those.
        if (
            name not in faults.STATEMENTS
            or name == faults.FLAKY
            or (name in _SHOWN_BY and not events[_SHOWN_BY[name]])
        ):
            return None
        if faults.FLAKY in hunt.focus.settled:
            return Conclusion(Verdict.INCONCLUSIVE, Grounds(IS_FLAKY))
        if rest.verdict is Verdict.ERROR:
            return rest
        remarks = [
            remark(Kind.LEFT_OUT, count=events[event], why=why)
            for event, why in _LEFT_OUT.items()
            if events[event]
        ]
        remarks += notes_on(name, events)
        if hunt.tally.setbacks > WHOLE.setbacks:
            remarks.append(remark(Kind.CUT_SHORT))
        return _on_answers(name, _remarking(rest, *remarks), events["answers"], events["runs"])

    def _part(self, name: str) -> Claim:
        return solver_claim(FindingId(self.tested.spec.name, name, self.inputs), self.tested)


def _id_of(part: Claim) -> FindingId:
    finding = parse_id(part.id)
    assert finding
    return finding


def _on_answers(kind: str, rest: Conclusion, answers: int, runs: int) -> Conclusion:
    """A solver that seldom answers has shown little, and satisfiable formulas can show no false positive."""
    if kind not in faults.NEEDS_SATISFIABLE:
        return rest
    if answers < min(_FEWEST_ANSWERS, runs):
        return Conclusion(
            Verdict.INCONCLUSIVE, Grounds(f"the solver answered {answers} of {counted(runs, 'formula')}")
        )
    if kind == faults.FALSE_POSITIVE and rest.grounds.covered and rest.grounds.covered.are_all_satisfiable:
        rest = replace(rest, verdict=Verdict.SAMPLED)
    return _remarking(rest, remark(Kind.UNANSWERED, count=runs - answers)) if runs > answers else rest


def _remarking(conclusion: Conclusion, *remarks: Remark) -> Conclusion:
    grounds = conclusion.grounds
    return replace(conclusion, grounds=replace(grounds, remarks=[*grounds.remarks, *remarks]))
