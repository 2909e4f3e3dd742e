"""Hunt every kind of fault on tidy input, or on untidy. One pass over the formulas serves all the kinds."""

import re
import time
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from math import ceil

from checker.archive.store import is_unfinished
from checker.cnf.formula import Formula
from checker.cnf.notation import counted
from checker.engine.budget import BUDGETS, Budget
from checker.engine.claim import Claim
from checker.engine.evaluate import ClaimError
from checker.engine.hunt import hunt, keep_at_once, search, uphold
from checker.engine.run import Progress, Run
from checker.engine.stint import Find
from checker.engine.verdict import Conclusion, Verdict
from checker.executors.base import Context
from checker.fuzzing import faults
from checker.fuzzing.faults import FindingId
from checker.fuzzing.findings import settle, shrink_finding
from checker.fuzzing.inputs import Limits
from checker.fuzzing.subject import Subject, solver_claim
from checker.solvers.spec import SolverSpec
from checker.trial.result import Options, Result
from checker.trial.trial import Keeper, Stored, finish, look_up_stored

_MOST_TIME_OUTS, _MOST_RESTARTS, _FEWEST_ANSWERS = 40, 150, 10


@dataclass(frozen=True)
class Campaign:
    spec: SolverSpec
    limits: Limits
    tidy: bool
    incomplete: bool
    options: Options

    @property
    def label(self) -> str:
        return f"fuzz.{self.spec.name}.{'tidy' if self.tidy else 'untidy'}"

    def __call__(self, context: Context) -> list[Result]:
        with closing(Subject(self.spec, incomplete=self.incomplete)) as subject:
            return _Hunt(self, subject, lambda *news: context.tell(news)).results()


def solver_budget(budget: Budget) -> Budget:
    """A run of a solver costs a hundred ordinary cases. Most of them go to the families, which find more."""
    return replace(
        budget,
        enumerated=ceil(budget.enumerated / 100),
        drawn=ceil(budget.drawn / 4),
        hypothesis=ceil(budget.hypothesis / 2),
        reshrinks=ceil(budget.reshrinks / 8),
        polishes=False,
    )


class _Hunt:
    def __init__(self, campaign: Campaign, subject: Subject, progress: Progress) -> None:
        self.campaign, self.subject, self.progress = campaign, subject, progress
        self.options, self.started = campaign.options, time.perf_counter()
        self.budget = solver_budget(self.options.budget)
        kinds = [
            kind for kind in faults.STATEMENTS if not (campaign.incomplete and kind == faults.FALSE_NEGATIVE)
        ]
        self.claims = {kind: subject.claim(self._id(kind), campaign.limits) for kind in kinds}
        self.keepers = {kind: Keeper(claim, self.options) for kind, claim in self.claims.items()}
        self.stored = {kind: self._stored(kind) for kind in kinds}
        self.settled: dict[str, Result] = {}

    def results(self) -> list[Result]:
        for kind, stored in self.stored.items():
            if stored.known and is_unfinished(stored.known):  # An earlier run was stopped while shrinking it.
                run = Run(self.claims[kind], self.budget, self.options.seed, self.progress)
                with suppress(ClaimError):
                    self._refute(run, Find(stored.known.case, stored.known.search))
            if stored.known and kind not in self.settled:
                self._record(
                    kind,
                    hunt(self.claims[kind], BUDGETS["quick"], 0, stored.known),
                )
        if faults.TIME_OUT in self.settled:
            self.subject.hurry()
        rest = self._search_until_clear()
        for kind in self.claims.keys() - self.settled.keys():
            # With no model to check, or no failure to repeat, there is nothing to report on those.
            is_moot = kind == faults.FLAKY or (kind == faults.BAD_MODEL and not self.subject.models)
            if not is_moot or self.stored[kind].faults:
                self._record(kind, self._qualified(kind, rest))
        return [self.settled[kind] for kind in self.claims if kind in self.settled]

    def _search_until_clear(self) -> Conclusion:
        """Returns what the last search showed about the kinds that are left."""
        subject, seconds = self.subject, self.budget.seconds
        while faults.FLAKY not in self.settled:
            budget = (
                self.budget
                if seconds is None
                else self.budget.timed(max(seconds / 10, seconds - self._spent()))
            )
            run = Run(self._any_open_fault(), budget, self.options.seed, self.progress)
            run.is_spent = subject.after(restarts=_MOST_RESTARTS, time_outs=_MOST_TIME_OUTS)
            try:
                if (find := search(run)) is None:
                    conclusion = uphold(run)
                    cut = "; cut short by crashes or time-outs" if run.is_spent() else ""
                    return replace(conclusion, scope=conclusion.scope + cut)
                self._refute(run, find)
            except ClaimError as error:
                cause = re.sub(
                    r"^the claim raised (UnclearOutput|Input)Error: (.*) \(\w+\.py, line \d+\)$",
                    r"\2",
                    str(error),
                    flags=re.DOTALL,
                )
                return Conclusion(Verdict.ERROR, cause, run.cases, erring_case=error.case)
        return Conclusion(Verdict.INCONCLUSIVE, "the solver is flaky, so a finding would not replay")

    def _any_open_fault(self) -> Claim:
        def holds(formula: Formula) -> bool:
            kind = self.subject.fault(formula)
            return not (
                kind
                and kind not in self.settled
                and self.subject.is_new_fault(formula, kind, tidy=self.campaign.tidy)
            )

        # The id seeds the draws, so it leaves out the solver's name: every solver meets the same formulas.
        return replace(
            solver_claim(self._id(faults.CRASH), self.campaign.limits, holds), id=f"fuzz {self.campaign.tidy}"
        )

    def _refute(self, run: Run, find: Find) -> None:
        subject, formula = self.subject, find.case["formula"]
        kind = faults.FLAKY if subject.differing_runs(formula) else subject.fault(formula)
        if kind is None:
            raise ClaimError("the solver failed, and then did not", find.case)
        # In a timed hunt, a finding leaves time for the other kinds.
        run.crew = self.keepers[kind]
        run.take_up(self.claims[kind], self.budget.seconds and self.budget.seconds / 4)
        keep_at_once(run, find)
        conclusion = settle(subject, run, shrink_finding(subject, run, find, kind), kind)
        assert conclusion.counterexample
        smallest = conclusion.counterexample.case
        if kind not in (faults.FLAKY, faults.TIME_OUT) and subject.differing_runs(smallest["formula"]):
            self._refute(run, find._replace(case=smallest))
        else:
            self._record(kind, conclusion)

    def _qualified(self, kind: str, rest: Conclusion) -> Conclusion:
        answers = self.subject.answers
        if rest.verdict is Verdict.ERROR or kind not in faults.NEEDS_SATISFIABLE:
            return rest
        if answers < min(_FEWEST_ANSWERS, self.subject.calls):
            scope = f"the solver answered {answers} of {counted(self.subject.calls, 'formula')}"
            return replace(rest, verdict=Verdict.INCONCLUSIVE, scope=scope)
        unanswered = self.subject.calls - answers
        return replace(rest, scope=rest.scope + (f"; no answer on {unanswered:,}" if unanswered else ""))

    def _stored(self, kind: str) -> Stored:
        """A stored case is replayed whatever the options. One that they rule out settles nothing."""
        self.subject.reruns *= 4
        stored = look_up_stored(
            Keeper(self.subject.claim(self._id(kind), Limits(), strictly=False), self.options)
        )
        self.subject.reruns //= 4
        return (
            Stored(stored.faults)
            if stored.known and self.claims[kind].domain.objection(stored.known.case)
            else stored
        )

    def _record(self, kind: str, conclusion: Conclusion) -> None:
        result = finish(self.keepers[kind], conclusion, self.stored[kind])
        self.settled[kind] = replace(result, replay_options=self.campaign.spec.as_options())

    def _id(self, kind: str) -> FindingId:
        return FindingId(self.campaign.spec.name, kind, self.campaign.tidy)

    def _spent(self) -> float:
        return time.perf_counter() - self.started
