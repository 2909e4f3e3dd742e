"""From a formula that a solver fails on to a small one that it fails on in the same way."""

from dataclasses import replace

from checker.engine.hunt import conclude
from checker.engine.minimise import Shrunk, shrink
from checker.engine.run import Run
from checker.engine.stint import Find
from checker.engine.verdict import Conclusion
from checker.fuzzing import faults
from checker.fuzzing.subject import Subject

_MOST_TIME_OUTS = 150  # While shrinking one finding.


def shrink_finding(subject: Subject, run: Run, find: Find, kind: str) -> Shrunk:
    """Its `calls` are runs of the solver, less those that ground truth or memory made needless."""
    calls, timeout = subject.calls, subject.timeout
    subject.hurry()
    run.is_spent = subject.after(restarts=10**6, time_outs=_MOST_TIME_OUTS)
    shrunk = shrink(run, find)
    if (
        kind == faults.TIME_OUT
        and not subject.run(shrunk.find.case["formula"], subject.spec.timeout).timed_out
    ):
        shrunk = Shrunk(find, finished=False, calls=0)  # It only outlasts the shortened limit.
    if kind != faults.TIME_OUT:
        subject.wait_again(timeout)
    return replace(shrunk, calls=subject.calls - calls)


def settle(subject: Subject, run: Run, shrunk: Shrunk, kind: str) -> Conclusion:
    """A second hunt would take too long if each failure costs a time-out, a new process or many runs."""
    run.is_spent = (
        (lambda: True) if kind in (faults.TIME_OUT, faults.FLAKY) else subject.after(restarts=20, time_outs=0)
    )
    return conclude(run, shrunk, None)
