"""Shrink a formula that the user already knows a solver to fail on."""

import time
from dataclasses import replace

from checker.cnf.formula import Formula
from checker.engine.evaluate import ClaimError
from checker.engine.run import Progress, Run
from checker.engine.stint import Find
from checker.engine.verdict import Conclusion
from checker.errors import InputError
from checker.fuzzing import faults
from checker.fuzzing.campaign import solver_budget
from checker.fuzzing.faults import FindingId
from checker.fuzzing.findings import settle, shrink_finding
from checker.fuzzing.inputs import Limits, SolverInputs, tidied
from checker.fuzzing.subject import Subject
from checker.trial.result import Options, Result
from checker.trial.trial import Keeper, Stored, finish

MAX_CLAUSES = 500_000


def shrink_file(
    subject: Subject, formula: Formula, limits: Limits, only_tidy: bool, options: Options, progress: Progress
) -> tuple[Result, Formula]:
    started = time.monotonic()
    if len(formula.clauses) > MAX_CLAUSES:
        raise InputError(f"past the limit of {MAX_CLAUSES:,} clauses")
    if objection := SolverInputs(limits, tidy=only_tidy).objection({"formula": formula}):
        raise InputError(f"the options rule this formula out: {objection}")
    if (kind := subject.fault(formula)) is None:
        raise InputError(f"the solver does not fail on it: it says {faults.describe(subject.reply(formula))}")
    subject.reruns = 2
    kind = faults.FLAKY if subject.differing_runs(formula) else kind
    # No drawing and no wandering: a smaller formula from elsewhere might show another bug than the user's.
    budget = replace(solver_budget(options.budget), drawn=0, reshrinks=0, seconds=None)

    def shrunk(formula: Formula, tidy: bool) -> tuple[Run, Conclusion]:
        claim = subject.claim(FindingId(subject.spec.name, kind, tidy), limits, strictly=False)
        run = Run(claim, budget, options.seed, progress)
        find = Find({"formula": formula}, "shrinking a given file")
        return run, settle(subject, run, shrink_finding(subject, run, find, kind), kind)

    try:
        calls = subject.calls
        run, conclusion = shrunk(formula, only_tidy)
        assert conclusion.counterexample
        smallest = conclusion.counterexample.case["formula"]
        if not only_tidy and tidied(smallest) == smallest:
            run, conclusion = shrunk(smallest, tidy=True)
    except ClaimError as error:
        raise InputError(str(error)) from None
    assert conclusion.counterexample
    smallest = conclusion.counterexample.case["formula"]
    conclusion = replace(conclusion, shrink_calls=subject.calls - calls)
    keeper = Keeper(run.claim, options)
    keeper.started = started
    result = finish(keeper, conclusion, Stored(), keep_own=True)
    return replace(result, replay_options=subject.spec.as_options()), smallest
