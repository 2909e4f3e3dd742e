"""The claim that a solver has no fault, and the claims that it lacks one kind of fault."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from checker.engine.claims.claim import Claim, claim
from checker.engine.claims.evaluate import ClaimError
from checker.engine.claims.failures import Focus, current_focus
from checker.engine.claims.stating import assume, ensure, observe
from checker.engine.claims.tally import count_events
from checker.engine.domains.domain import Case
from checker.fuzz import faults
from checker.fuzz.easy_cases import is_easy
from checker.fuzz.faults import FindingId, Inputs, kind_of
from checker.fuzz.hangs import is_hang
from checker.fuzz.inputs import tidied
from checker.fuzz.running import Run
from checker.fuzz.sequences import tidied_calls
from checker.fuzz.strays import note_stray
from checker.fuzz.tested import Tested, domain_of
from checker.fuzz.waiting import run_in_time
from checker.problems.cnf.layouts import features_of
from checker.problems.cnf.truth.oracle import is_satisfiable
from checker.run.guard import TooCostlyError

RERUNS = 12
"""A solver that fails every other run passes for steady once in four thousand times."""
IS_FLAKY = "the solver is flaky, so a finding would not replay"

_COST = 4
_MOST_CLAUSES_CHEAP = 300
_MOST_PLACES = 5  # Of crashes.
_READINGS = {
    "tidy": "On tidy input.",
    "untidy": "On untidy input, counting only failures that tidying cures.",
    "incremental": "On a tidy sequence of calls.",
    "incremental-untidy": "On an untidy sequence of calls, counting only failures that tidying cures.",
    "layout": "On a file in any layout, counting only failures that the plain layout cures.",
}


@dataclass(frozen=True)
class SolverClaim:
    """That a solver has no fault on one kind of input. Calling it gives the `Claim`, in any process.

    The key of a failure is its kind, with a crash's place or the kind of a wrong proof.
    """

    tested: Tested
    inputs: Inputs
    is_given: bool = False
    """Whether the user came with the case. It then counts even if it is hard, or fails when tidied too."""

    def __call__(self) -> Claim:
        return _as_claim(self)

    def has_no_fault(self, **case: Any) -> bool:
        for key in self._failures(case, current_focus()):
            ensure(False, key)
        return True

    def _failures(self, case: Case, focus: Focus) -> list[str]:
        solver, wanted = self.tested.running(), kind_of(focus.only or "")
        if faults.FLAKY in focus.settled:
            raise ClaimError(IS_FLAKY)
        # On a small formula ground truth is far cheaper than the solver, and often rules a fault out.
        formula = case.get("formula")
        if wanted in faults.NEEDS_SATISFIABLE and formula and len(formula.clauses) <= _MOST_CLAUSES_CHEAP:
            assume(is_satisfiable(formula) == faults.NEEDS_SATISFIABLE[wanted])
        # Dropping a clause can make a formula far harder, and so turn a hang into the slowness of any solver.
        if wanted == faults.TIME_OUT and not self.is_given:
            assume(is_easy(case))
        if (wanted == faults.FLAKY or solver.is_expected_to_fail(case)) and solver.differing_runs(
            case, RERUNS
        ):
            return [faults.FLAKY]

        keys = self._keys(case, focus)
        if keys and not self.is_given and (neat := _tidied(case, self.inputs)):
            of_neat = self._keys(neat, focus)
            keys = [key for key in keys if key not in of_neat]
            for key in of_neat if focus.only is None else ():
                note_stray(kind_of(key), neat, self.tested)
        if keys == [faults.TIME_OUT] and not (
            wanted or self.is_given or is_hang(solver, self().domain, case)
        ):
            count_events(object(), slow=1)
            raise TooCostlyError("outlasted the time limit, in line with the solver's own times")
        return keys

    def _keys(self, case: Case, focus: Focus) -> list[str]:
        keys = keys_of(run_in_time(self.tested, case, focus), self.tested)
        if list(map(kind_of, keys)) != [faults.CRASH]:
            return list(filter(focus.wants, keys))
        # Damaged memory may crash a solver elsewhere on another run, and that still confirms a crash.
        if (
            focus.only
            and kind_of(focus.only) == faults.CRASH
            and self.tested.running().is_expected_to_fail(case)
        ):
            return [focus.only]
        has_enough = list(map(kind_of, focus.settled)).count(faults.CRASH) >= _MOST_PLACES
        return [] if has_enough else list(filter(focus.wants, keys))


def keys_of(run: Run, tested: Tested) -> list[str]:
    """Return the key of each of the run's faults that is a finding."""
    strict = {kind: facts for kind, facts in run.noted.items() if kind in tested.strict_about}
    return [faults.key_of(kind, facts) for kind, facts in (run.faults | strict).items()]


def solver_claim(finding: FindingId, tested: Tested | None = None, kinds: Sequence[str] = ()) -> Claim:
    """Return the claim of one finding's id. It denies that kind of fault, or else these `kinds`.

    With no solver it only describes the claim, and cannot be run.
    """

    def lacks_the_fault(**case: Any) -> bool:
        assert tested, "this claim needs --solver"
        solver, denied = tested.running(), kinds or [finding.kind]
        if faults.FLAKY in denied and (runs := solver.differing_runs(case, 4 * RERUNS)):
            observe(runs=runs)
            return False
        run = solver.run(
            case, tested.spec.timeout, checks_proof=any(kind in faults.OF_PROOFS for kind in denied)
        )
        shown = run.faults | run.noted
        for kind in (kind for kind in shown if kind in denied):
            observe(solver=run.description, **shown[kind])
            if "text" in case:
                observe(layout=", ".join(features_of(case["text"])) or "as it was given")
            if run.last_lines:
                observe(last_lines=list(run.last_lines))
            if "calls" in case:
                observe(interface="IPASIR" if tested.spec.is_library else "PySAT")
            return False
        return True

    declared = _declared(finding.solver, finding.inputs, tested, lacks_the_fault)
    return replace(declared, id=str(finding), statement=faults.STATEMENTS[finding.kind])


def _declared(solver: str, inputs: Inputs, tested: Tested | None, function: Callable[..., bool]) -> Claim:
    files = [file.absolute() for file in tested.corpus] if tested and inputs != "layout" else []
    declared = claim(f"the solver {solver}", over=domain_of(inputs, tested), cost=_COST, files=files)(
        function
    )
    return replace(declared, reading=_READINGS[inputs], runs_program=True)


@lru_cache(maxsize=100)
def _as_claim(stated: SolverClaim) -> Claim:
    # The id seeds the draws, so it leaves out the solver's name: every solver meets the same formulas.
    declared = _declared(stated.tested.spec.name, stated.inputs, stated.tested, stated.has_no_fault)
    return replace(declared, id=f"fuzz.{stated.inputs}")


def _tidied(case: Case, inputs: Inputs) -> Case | None:
    """Return the case without what this kind of input adds. None if it adds nothing, or that cannot be taken away."""
    if inputs == "layout":
        return {name: value for name, value in case.items() if name != "text"}
    if not inputs.endswith("untidy"):
        return None
    name, tidy = (
        ("formula", tidied(case["formula"])) if "formula" in case else ("calls", tidied_calls(case["calls"]))
    )
    return None if tidy is None else {**case, name: tidy}
