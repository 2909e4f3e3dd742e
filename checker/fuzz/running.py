"""A solver as one process runs it. Its replies are remembered, so that one run serves every claim."""

import atexit
import hashlib
import marshal
from collections import Counter, OrderedDict
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any, NamedTuple

from checker.engine.claims.evaluate import ClaimError
from checker.engine.claims.tally import count_events
from checker.engine.domains.domain import Case
from checker.engine.limits import is_cross_checking
from checker.errors import InputError
from checker.fuzz.faults import ABSENT_DELETION, BAD_PROOF, FLAKY, REFUSAL, Faults, describe, faults_in
from checker.fuzz.notes import refused_layout, refused_options
from checker.problems.cnf.calls import added_by
from checker.problems.cnf.formula import Formula
from checker.problems.cnf.truth.proof_files import Source, other_format
from checker.problems.cnf.truth.proofs import Judgement, judge_proof
from checker.solvers.reply import LEAK, NoAnswerError, Reply, UnclearOutputError, Work
from checker.solvers.spec import SolverSpec

_REMEMBERED = 50_000
_SECONDS_FOR_RERUNS = 3.0
_FEWEST_RERUNS = 2
_MOST_FULL_WAITS = 3
_TRIVIAL = Formula(3, [(1, 2, 3)])
_SHORTEST_RUN = 0.001  # Seconds.
_SLOW = 1 / 10  # Of the time limit, beyond the solver's quickest run.


class Run(NamedTuple):
    """One run, and what was wrong with it."""

    description: str
    faults: Faults
    noted: Faults
    """What is a fault only if the user says so."""
    last_lines: tuple[str, ...]
    place: str
    timed_out: bool
    limit: float
    seconds: float
    events: dict[str, int]
    """For the hunt to count."""

    @property
    def kinds(self) -> set[str]:
        return {*self.faults, *self.noted}

    @property
    def was_too_large(self) -> bool:
        """Whether it met a limit that a right solver may meet too, on a large case."""
        return self.timed_out or self.place == "RecursionError"


class RunningSolver:
    """`most_conflicts` limits each question to ground truth."""

    def __init__(self, spec: SolverSpec, incomplete: bool, most_conflicts: int | None) -> None:
        self.spec, self.incomplete, self.most_conflicts = spec, incomplete, most_conflicts
        self.solver = spec.start()
        atexit.register(self.solver.close)
        self.may_give_proofs = spec.writes_proof or "get_proof" in self.solver.methods
        self.slowest = 0.0
        """Seconds, of the runs that ended by themselves. Those under a limit of their own are left out."""
        self._quickest = inf
        self._long_runs: list[tuple[int, int, float]] = []
        """The variables, clauses and seconds of those runs, if they took a good part of the time limit."""
        self._seen_to_fail: set[bytes] = set()
        self._runs: OrderedDict[bytes, tuple[Run, Reply | None]] = OrderedDict()
        self._full_waits = Counter[object]()
        self._unsteady: dict[bytes, list[str]] = {}

    def run(
        self,
        case: Case,
        timeout: float,
        *,
        checks_proof: bool,
        checks_answer: bool = True,
        is_probe: bool = False,
    ) -> Run:
        """Return the first run on a case, unless that timed out under a shorter limit. Count what it was.

        A probe may time out with no harm.
        """
        key = _key(case, checks_proof and self.may_give_proofs, checks_answer)
        run, reply = self._runs.get(key, (None, None))
        if run is None or (run.timed_out and run.limit < timeout):
            run, reply = self._run(case, timeout, checks_proof, checks_answer)
            self._runs[key] = run, reply if run.faults else None
            if not (is_probe or run.timed_out):
                self._note_time(case, run.seconds)
            if len(self._runs) > _REMEMBERED:
                self._runs.popitem(last=False)
        elif reply and checks_answer and is_cross_checking():  # A fault is confirmed with every oracle.
            of_proof = {kind: facts for kind, facts in run.faults.items() if kind == BAD_PROOF}
            run = run._replace(faults=faults_in(_work(case), reply, self.most_conflicts) | of_proof)
        count_events(key, **({"too slow": 1} if is_probe and run.was_too_large else run.events))
        return run

    def has_been_slow_up_to(self, formula: Formula) -> bool:
        """Return whether a case that is no larger took it a good part of the limit, apart from its time to start."""
        return any(
            variables <= formula.variables
            and clauses <= len(formula.clauses)
            and seconds - self._quickest > _SLOW * self.spec.timeout
            for variables, clauses, seconds in self._long_runs
        )

    def expect_failure(self, case: Case) -> None:
        """Another process has seen the solver fail on this case."""
        self._seen_to_fail.add(_key(case))
        self.start_afresh()

    def is_expected_to_fail(self, case: Case) -> bool:
        return bool(self._seen_to_fail) and _key(case) in self._seen_to_fail

    def may_wait_in_full(self, purpose: object) -> bool:
        """Count a wait that may take the whole time limit, and return whether it is one of the first few."""
        self._full_waits[purpose] += 1
        return self._full_waits[purpose] <= _MOST_FULL_WAITS

    def start_afresh(self) -> None:
        """Under a cap, forget a hosted solver's runs and end its process. What it has freed there may hide a leak."""
        if self.spec.is_hosted and self.spec.memory:
            self._runs.clear()
            self.solver.close()

    def differing_runs(self, case: Case, reruns: int) -> list[str]:
        """Describe two runs that fail differently, or return none. A slow run is repeated less often."""
        if (key := _key(case)) not in self._unsteady:
            first, was_seen = self.run(case, self.spec.timeout, checks_proof=True), key in self._seen_to_fail
            affordable = int(reruns / 12 * _SECONDS_FOR_RERUNS / max(first.seconds, _SHORTEST_RUN))
            reruns = min(reruns, max(_FEWEST_RERUNS, affordable))
            for _ in range(int(not was_seen) if first.timed_out else reruns):
                again, _reply = self._run(case, self.spec.timeout, True, True)
                if again.kinds != first.kinds:
                    count_events((key, FLAKY), setbacks=1)
                    self._unsteady[key] = [first.description, again.description]
                    break
            else:
                return ["a failure", first.description] if was_seen and not first.kinds else []
        return self._unsteady[key]

    def _note_time(self, case: Case, seconds: float) -> None:
        self.slowest, self._quickest = max(self.slowest, seconds), min(self._quickest, seconds)
        if seconds > _SLOW * self.spec.timeout:
            formula = formula_in(case)
            self._long_runs.append((formula.variables, len(formula.clauses), seconds))

    def _run(self, case: Case, timeout: float, checks_proof: bool, checks_answer: bool) -> tuple[Run, Reply]:
        work, reply = _work(case), self._reply(case, timeout)
        proof = Judgement(lemmas=0)
        has_proof = checks_proof and reply.proof is not None and isinstance(work, Formula)
        if has_proof and reply.proof is not None:
            proof = _check_proof(case, reply.proof, refutes=reply.satisfiable is False)
        reply = replace(reply, proof=None)
        is_refuted = has_proof and reply.satisfiable is False and not proof.fault
        faults: Faults = {}
        if checks_answer or reply.crash or reply.timed_out:
            faults = faults_in(work, reply, self.most_conflicts, is_refuted=is_refuted)
        noted: Faults = {}
        events = {**_events(reply), "proofs": has_proof, "lemmas": proof.lemmas}
        if proof.fault:
            faults[BAD_PROOF] = {"fault": proof.fault, "kind": str(proof.kind)}
        if proof.absent_deletion:
            noted[ABSENT_DELETION], events[ABSENT_DELETION] = {"fault": proof.absent_deletion}, 1
        if self._turns_options_down(case, reply, timeout):
            faults, events = {}, refused_options(case["options"])
        elif reply.is_refusal and "text" in case:
            faults, noted, events = {}, {REFUSAL: {}}, refused_layout(describe(reply), case["text"])
        run = Run(
            describe(reply),
            faults,
            noted,
            reply.last_lines,
            reply.place,
            reply.timed_out,
            timeout,
            reply.seconds,
            events,
        )
        return run, reply

    def _reply(self, case: Case, timeout: float) -> Reply:
        if "calls" in case and not self.solver.is_incremental:
            raise ClaimError("a sequence of calls needs a class or an IPASIR library as its solver", case)
        if "text" in case and self.spec.is_hosted:
            raise ClaimError("a file's layout needs a command as its solver", case)
        try:
            reply = self.solver.run(case.get("text", _work(case)), timeout, case.get("options", ()))
        except NoAnswerError as error:
            # Some readers give up with the status 0, and some options make a solver do another job.
            if "text" in case or self.spec.discovered_among(case.get("options", ())):
                return error.reply
            raise ClaimError(str(error), case) from None
        except (UnclearOutputError, InputError) as error:
            raise ClaimError(str(error), case) from None
        return _excused(reply) if self.incomplete else reply

    def _turns_options_down(self, case: Case, reply: Reply, timeout: float) -> bool:
        """Return whether the case's options are why it ended of its own accord. Each alone has been tried before."""
        settings = case.get("options", ())
        if reply.is_unanswered and self.spec.discovered_among(settings):
            return (
                "text" not in case
                or self._reply({"formula": case["formula"], "options": settings}, timeout).is_unanswered
            )
        if not reply.is_refusal or len(settings) < 2:
            return False
        with suppress(UnclearOutputError):
            with_them, without = (self.solver.run(_TRIVIAL, timeout, each) for each in (settings, ()))
            return with_them.is_refusal and not without.crash
        return False


def formula_in(case: Case) -> Formula:
    """Return the case's formula, or that of all the clauses that its calls add."""
    work = _work(case)
    return work if isinstance(work, Formula) else added_by(work)


def _events(reply: Reply) -> dict[str, int]:
    answers = reply.replies or [reply]
    return {
        "runs": 1,
        "setbacks": _setbacks(reply),
        "answers": any(each.satisfiable is not None for each in answers),
        "models": any(each.model is not None for each in answers),
        "cores": any(each.core is not None for each in answers),
        "solves": len(reply.replies),
        **{f"called {method}": 1 for method in reply.called},
    }


def _setbacks(reply: Reply) -> int:
    """Return how much the run has held the hunt up, in restarts of a hosted solver."""
    if reply.place == LEAK:
        return 30
    return 4 if reply.timed_out else int(reply.needs_restart)


def _check_proof(case: Case, proof: Source, *, refutes: bool) -> Judgement:
    """A proof that cannot be judged is an error, and no fault."""
    if name := other_format(proof):
        raise ClaimError(f"the proof is in {name}, and only DRAT and LRAT are read", case)
    try:
        return judge_proof(case["formula"], proof, refutes=refutes)
    except MemoryError:
        raise ClaimError("there is too little memory to check the solver's proof", case) from None


def _excused(reply: Reply) -> Reply:
    """An incomplete solver's "unsatisfiable" means that it gave up."""
    if reply.satisfiable is False:
        return Reply(seconds=reply.seconds)
    return replace(reply, replies=tuple(map(_excused, reply.replies)))


def _work(case: Case) -> Work:
    work: Work = case["formula"] if "formula" in case else case["calls"]
    return work


def _key(case: Case, *checks: bool) -> bytes:
    work = _work(case)
    parts: Any = (work.variables, work.clauses) if isinstance(work, Formula) else tuple(map(tuple, work))
    # Version 2 of the format writes equal values alike, however they are shared.
    return hashlib.blake2b(
        marshal.dumps((parts, case.get("options", ()), case.get("text"), checks), 2), digest_size=16
    ).digest()
