"""Shrink a formula that the user already knows a solver to fail on.

There is no second hunt: a smaller formula from elsewhere might show another bug than the user's.
"""

import sys
from dataclasses import replace
from pathlib import Path

from checker.engine.claims.evaluate import ClaimError, run_claim
from checker.engine.claims.failures import Focus, focusing
from checker.engine.claims.grounds import Grounds
from checker.engine.claims.verdict import Conclusion, Verdict
from checker.engine.domains.domain import Case
from checker.engine.hunt.budget import Share
from checker.engine.hunt.refuting import refuted_by, steady
from checker.engine.hunt.shrinking import MOST_SETBACKS, Shrunk, shrink
from checker.engine.hunt.state import Hunt, Session
from checker.engine.hunt.stopping import OnStop
from checker.engine.hunt.storing import Filing, filed_as, finish
from checker.engine.hunt.unit import Finding
from checker.errors import InputError
from checker.fuzz import faults
from checker.fuzz.inputs import MAX_CLAUSES, tidied
from checker.fuzz.parts import SolverParts
from checker.fuzz.solver import SolverClaim, keys_of
from checker.fuzz.tested import Tested
from checker.fuzz.texts import is_regular
from checker.problems import unpack
from checker.problems.cnf.dimacs import Warn, source_name, write_dimacs
from checker.run.guard import TooCostlyError

_RERUNS = 2


def read_text(file: str) -> bytes:
    """Return the bytes of a file, unpacked; "-" is standard input. Raises InputError."""
    name = source_name(file)
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as stream:
            return unpack.unpacked_bytes(unpack.slurp(stream, name), name)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None
    except MemoryError:
        raise InputError(f"{name}: too large for this machine's memory") from None


def failure_and_case(stated: SolverClaim, case: Case, text: bytes, warn: Warn) -> tuple[str, Case]:
    """Return the key of a file's failure, and its case. That has the file's `text` only if the failure needs it.

    Raises InputError or ClaimError.
    """
    tested = stated.tested
    if len(case["formula"].clauses) > MAX_CLAUSES:
        raise InputError(f"past the limit of {MAX_CLAUSES:,} clauses")
    if objection := stated().domain.objection(case):
        raise InputError(f"the options rule this formula out: {objection}")
    is_rewritten = not tested.spec.is_hosted and text != write_dimacs(case["formula"]).encode()
    written = {**case, "text": text} if is_rewritten else case
    as_written, said = _failure(tested, written)
    as_formula = _failure(tested, case)[0] if is_rewritten else as_written
    if as_formula:
        if as_written != as_formula:
            warn(
                f"on the file as it is written the solver says: {said}; what is shrunk is its formula, rewritten"
            )
        return as_formula, case
    if not as_written:
        raise InputError(f"the solver does not fail on it: it says {said}")
    if said.startswith("exit status") and not is_regular(text):
        raise InputError(
            "the solver does not fail on it once it is written as regular DIMACS, "
            f"and may rightly refuse it as it is: {said}"
        )
    return as_written, written


async def shrink_file(stated: SolverClaim, key: str, case: Case, session: Session) -> None:
    """Add the result to the session. If the formula fails when it is tidied too, it is a finding on tidy input."""
    on_tidy, finding = replace(stated, inputs="tidy"), Finding(case, "shrinking a given file")
    hunt = _hunt(stated, key, session)

    def tidy_if_it_can_be(finding: Finding) -> Finding:
        if (neat := _tidied_failure(on_tidy, key, finding)) is None:
            return finding
        hunt.notes.append(_filing(on_tidy, key))
        return neat

    hunt.notes.append(OnStop(tidy_if_it_can_be))
    try:
        if (neat := _tidied_failure(on_tidy, key, finding)) is None:
            shrunk = await _shrink(hunt, stated, finding)
            neat = None if stated == on_tidy else _tidied_failure(on_tidy, key, shrunk.finding)
        if neat:
            hunt = _hunt(on_tidy, key, session)
            shrunk = await _shrink(hunt, on_tidy, neat)
        conclusion = refuted_by(hunt, shrunk, session.events["runs"])
    except ClaimError as error:
        conclusion = Conclusion(Verdict.ERROR, Grounds(str(error)), erring_case=error.case)
    session.results[hunt.label] = [finish(hunt, filed_as(hunt), conclusion, shows_own=True)]


def _failure(tested: Tested, case: Case) -> tuple[str | None, str]:
    """Return the key of the solver's first fault on the case, and what it said."""
    run = tested.running().run(case, tested.spec.timeout, checks_proof=True)
    if run.faults and tested.running().differing_runs(case, _RERUNS):
        return faults.FLAKY, run.description
    return next(iter(keys_of(run, tested)), None), run.description


def _hunt(stated: SolverClaim, key: str, session: Session) -> Hunt:
    hunt = Hunt(session, stated(), stated, stated.tested.spec.name, focus=Focus(key))
    hunt.notes.append(_filing(stated, key))
    return hunt


def _filing(stated: SolverClaim, key: str) -> Filing:
    return Filing(SolverParts(stated.tested, stated.inputs).broken_by(key, ()))


async def _shrink(hunt: Hunt, stated: SolverClaim, finding: Finding) -> Shrunk:
    shrunk = await shrink(hunt, finding, Share(setbacks=MOST_SETBACKS))
    return steady(hunt, SolverParts(stated.tested, stated.inputs), shrunk, finding)


def _tidied_failure(on_tidy: SolverClaim, key: str, finding: Finding) -> Finding | None:
    """Return the finding tidied, if it then fails in the same way."""
    if "text" in finding.case or (formula := tidied(finding.case["formula"])) is None:
        return None
    case = {**finding.case, "formula": formula}
    try:
        with focusing(Focus(key)):
            fails = not on_tidy().domain.objection(case) and run_claim(on_tidy(), case).keys
    except TooCostlyError:
        return None
    return finding._replace(case=case) if fails else None
