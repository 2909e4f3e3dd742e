"""How long to wait for a solver on one case. A slow solver is not a broken one."""

from checker.engine.claims.failures import Focus
from checker.engine.domains.domain import Case
from checker.engine.limits import most_seconds
from checker.fuzz.easy_cases import is_easy
from checker.fuzz.faults import CRASH, OF_PROOFS, TIME_OUT, kind_of
from checker.fuzz.hangs import is_strong
from checker.fuzz.running import Run
from checker.fuzz.tested import Tested
from checker.run.guard import TooCostlyError

_SHORTEST_TIMEOUT = 0.25
_HURRIED_TIMES_SLOWEST = 20
_PROBE_TIMES_SLOWEST = 5  # So that a short limit makes room for the time that the solver takes to start.


def run_in_time(tested: Tested, case: Case, focus: Focus) -> Run:
    """Run the solver for as long as the case is worth. Raise TooCostlyError if that shows nothing."""
    solver, full = tested.running(), tested.spec.timeout
    slowest = max(tested.slowest, solver.slowest)
    # While one kind of fault is being shrunk, looking for the others would only cost time.
    kind = focus.only and kind_of(focus.only)
    checks_proof, checks_answer = kind in (None, *OF_PROOFS), kind not in (CRASH, TIME_OUT, *OF_PROOFS)

    def run(seconds: float, *, is_probe: bool = False) -> Run:
        return solver.run(
            case,
            min(full, seconds),
            checks_proof=checks_proof,
            checks_answer=checks_answer,
            is_probe=is_probe,
        )

    if solver.is_expected_to_fail(case):
        return run(full)

    # A large case can show a hang only if it is easy for Glucose, and the solver has shown itself about as strong.
    if (seconds := most_seconds()) is not None:
        probe = run(max(seconds, _PROBE_TIMES_SLOWEST * slowest), is_probe=True)
        if not probe.was_too_large:
            return probe
        if (
            probe.timed_out
            and focus.wants(TIME_OUT)
            and _should_be_quick(tested, case)
            and solver.may_wait_in_full(focus)
        ):
            return run(full)
        raise TooCostlyError("outlasted a short time limit, or Python's stack")

    if focus.only is None and focus.wants(TIME_OUT):
        return run(full)

    # While shrinking, or once a hang is in hand, waiting in full each time would take hours.
    result = run(max(_SHORTEST_TIMEOUT, _HURRIED_TIMES_SLOWEST * slowest))
    if result.timed_out and focus.only not in (None, TIME_OUT) and solver.may_wait_in_full(focus):
        result = run(full)
    if result.timed_out and focus.only != TIME_OUT:
        raise TooCostlyError("outlasted the time limit")
    return result


def _should_be_quick(tested: Tested, case: Case) -> bool:
    """An option that nobody has vouched for may rightly make a strong solver slow, on one case and not another."""
    solver, settings = tested.running(), case["options"]
    if tested.spec.discovered_among(settings):
        return False
    return is_strong(solver, ()) and is_easy(case) and is_strong(solver, settings)
