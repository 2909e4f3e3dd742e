"""Shrink a formula that the user already knows a solver to fail on.

There is no second hunt: a smaller formula from elsewhere might show another bug than the user's.
"""

from dataclasses import replace

from checker.claims.evaluate import ClaimError
from checker.claims.grounds import Grounds
from checker.claims.verdict import Conclusion, Verdict
from checker.domains.domain import Case
from checker.errors import InputError
from checker.fuzz import faults
from checker.fuzz.inputs import MAX_CLAUSES, tidied
from checker.fuzz.shrinking import shrink_finding, take_up
from checker.fuzz.solver import SolverClaim, Tested
from checker.hunt.state import Hunt, Session
from checker.hunt.steps import Stored, finish, refuted_by
from checker.hunt.unit import Finding

_RERUNS = 2


def broken_claim(tested: Tested, case: Case, tidy: bool) -> SolverClaim:
    """Return the claim that the case breaks, or raise InputError."""
    kinds = tuple(kind for kind in faults.STATEMENTS if kind != faults.FLAKY)
    stated = SolverClaim(tested, kinds, "tidy" if tidy else "untidy", counts_all=True, reruns=_RERUNS)
    if len(case["formula"].clauses) > MAX_CLAUSES:
        raise InputError(f"past the limit of {MAX_CLAUSES:,} clauses")
    if objection := stated().domain.objection(case):
        raise InputError(f"the options rule this formula out: {objection}")
    try:
        if (kind := stated.fault(case)) is None:
            raise InputError(f"the solver does not fail on it: it says {stated.run(case).description}")
        is_flaky = tested.running().differing_runs(case, _RERUNS)
    except ClaimError as error:
        raise InputError(str(error)) from None
    return replace(stated, kinds=(faults.FLAKY if is_flaky else kind,), place=stated.run(case).place)


async def shrink_file(stated: SolverClaim, case: Case, session: Session) -> None:
    """Add the result to the session. If the shrunk formula is tidy, it is stored as a finding on tidy input."""
    hunt = Hunt(session, replace(stated, place=None)(), stated, stated.tested.spec.name)
    try:
        shrunk = await shrink_finding(hunt, stated, Finding(case, "shrinking a given file"))
        smallest = shrunk.finding.case["formula"]
        if stated.inputs == "untidy" and tidied(smallest) == smallest:
            take_up(hunt, stated := replace(stated, inputs="tidy"))
            shrunk = await shrink_finding(hunt, stated, shrunk.finding)
        conclusion = refuted_by(hunt, shrunk, hunt.counts["runs"])
    except ClaimError as error:
        conclusion = Conclusion(Verdict.ERROR, Grounds(str(error)), erring_case=error.case)
    session.results[hunt.label] = [finish(hunt, conclusion, Stored(), shows_own=True)]
