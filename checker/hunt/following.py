"""The search that compares a claim's model with real runs: small ones in full, and large ones at random spots."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from checker.claims.conditions import limits_in, numbers_in
from checker.claims.evaluate import ClaimError, Outcome, evaluate
from checker.claims.grounds import Kind, remark
from checker.claims.mutant import clear_caches
from checker.claims.tracing import Trace, tracing
from checker.claims.unmet import Unmet
from checker.domains.domain import Case
from checker.errors import InputError, TooHardError
from checker.hunt.attempts import guarded
from checker.hunt.families import small_cases
from checker.hunt.ladder import rungs_for
from checker.hunt.proving import checking_proof, tie_of
from checker.hunt.state import Followed, Hunt
from checker.hunt.unit import Finding, Task
from checker.workers.guard import TooCostlyError

if TYPE_CHECKING:
    from checker.proofs.tie import Run

Check = Callable[[Task, Case], Outcome]
"""It returns HOLDS if it has compared something."""

_SMALL_RUNS, _TRACED_RUNS = 100, 12
_WORK_IN_FULL, _WORK_AT_SMALL_SPOTS, _WORK_AT_LARGE_SPOTS = 100_000, 2_000, 15_000
_DRAWN_A_RUNG, _FOLLOWED_A_RUNG = 6, 2
_MOST_TOO_COSTLY = 2
_LEAST_SECONDS = 0.75  # For one large case, since the comparison takes longer than the run.
_SMALL_NUMBER = 16  # Up to it, a number is most likely a width or a modulus, and no limit on size.
_FAR_NUMBERS = [2**power for power in (*range(8, 21, 3), 24, 32, 53, 64)]
_SEARCH = "a run beside its model"


async def follow_model(hunt: Hunt) -> Finding | None:
    """Note in the hunt how far the code follows the model. Where it does not, that is an error."""
    if hunt.claim.proof is None:
        return None
    finding, hunt.followed = await hunt.result("comparing the model with runs", Follow(hunt.largest))
    return finding


def functions_run(task: Task, run: Callable[[Case], object]) -> Trace:
    """Return the user's functions that run on some small cases."""
    clear_caches(task.claim.file.parent)
    with tracing(within=()) as trace:
        for case in small_cases(task, _TRACED_RUNS):
            task.begin(case)
            run(case)
    return trace


@dataclass(frozen=True)
class Follow:
    """Compare on small cases, up the ladder, and around each number in the code or the model."""

    largest: Case | None
    """Of the cases on which the claim has held."""

    def run(self, task: Task) -> tuple[Finding | None, Followed]:
        followed = Followed()
        if tie_of(task.claim) is None:
            return None, followed
        failing = _follow_small(task, followed) or _climb(task, followed) or self._try_limits(task, followed)
        return Finding(failing, _SEARCH) if failing else None, followed

    def _try_limits(self, task: Task, followed: Followed) -> Case | None:
        """Code and model part most often at a number that one of them has."""
        from checker.proofs.terms import numerals_in

        tie = tie_of(task.claim)
        assert tie
        code = functions_run(task, lambda case: evaluate(task.claim, case))
        limits, in_model = limits_in(code), numerals_in(*tie.theory.formulas())
        written = {number for number in (*limits, *in_model) if number > _SMALL_NUMBER}
        comparison = _LargeComparison(task, followed)
        for number in sorted({*written, *_FAR_NUMBERS}):
            for case in task.domain.cases_around(number):
                if number not in written and task.domain.objection(case):
                    continue
                outcome = comparison.compare(case)
                if outcome is Outcome.FAILS:
                    return case
                if outcome is Outcome.HOLDS and number in written:
                    followed.at_limits.append(case)

        ran = filter(None, [self.largest, followed.largest.get("at_spots")])
        reach = max([_SMALL_NUMBER, *(_greatest_number(task, case) for case in ran)])
        in_code = {*limits, *numbers_in(code)}
        for number in sorted(number for number in written if number >= reach):
            near = {number - 1, number, number + 1}
            if number in limits and near.isdisjoint(in_model):
                followed.unreached = remark(Kind.LIMIT_IN_CODE, limit=str(limits[number]))
            elif near.isdisjoint(in_code):
                followed.unreached = remark(Kind.LIMIT_IN_MODEL, number=number)
        return None


def _greatest_number(task: Task, case: Case) -> int:
    arguments = (abs(value) for value in case.values() if isinstance(value, int))
    return max([*task.domain.dimensions(case).values(), *arguments])


def _follow_small(task: Task, followed: Followed) -> Case | None:
    """Half the work goes to the smallest cases, and the rest to any."""
    cases, work_left = small_cases(task, _SMALL_RUNS), task.budget.proof_work
    spread = sorted(cases, key=task.domain.size)[: _SMALL_RUNS // 2 : 2]
    for case in [*spread, *(case for case in cases if case not in spread)]:
        task.begin(case)
        if (outcome := evaluate(task.claim, case)) is Outcome.FAILS:
            return case
        work = min(_WORK_IN_FULL, work_left)
        with checking_proof(case):
            if (run := _begin(task, case, outcome, work, _WORK_AT_SMALL_SPOTS)) is None:
                continue
            run.check_definitions()
            run.check_facts()
            if outcome is Outcome.HOLDS:
                run.check_chain()
                run.check_goal()
                _note(task, followed, "at_spots", case)
                if run.is_in_full and (run.steps or not run.has_loop):
                    _note(task, followed, "in_full", case)
        work_left -= work - run.work_left
    return None


def _climb(task: Task, followed: Followed) -> Case | None:
    comparison = _LargeComparison(task, followed)
    for size in rungs_for(task.budget, task.domain):
        held = 0
        for case in _drawn(task, size):
            outcome = comparison.compare(case)
            if outcome is Outcome.FAILS:
                return case
            held += outcome is not Outcome.DISCARDED
            if held == _FOLLOWED_A_RUNG:
                break
        if comparison.is_spent():
            break
    return None


def _drawn(task: Task, size: int) -> Iterator[Case]:
    families, rng = list(task.domain.scalable_families().values()), task.rng("following", size)
    for _ in range(_DRAWN_A_RUNG if families else 0):
        yield from families[int(rng.integers(len(families)))](rng, 1, size)


class _LargeComparison:
    """The whole tie is checked on larger and larger cases until that costs too much, and then its cheap parts."""

    def __init__(self, task: Task, followed: Followed) -> None:
        self._task, self._followed = task, followed
        self._too_costly = Counter[Check]()

    def is_spent(self) -> bool:
        return self._too_costly[_check_definitions] >= _MOST_TOO_COSTLY

    def compare(self, case: Case) -> Outcome | None:
        """Return what the claim does on the case, or None if it was not run to its end."""
        # A case that is too heavy for its domain may still show that what is assumed is false.
        outcome = None if self._task.domain.objection(case) else self._try(_check_run, case)
        if outcome is Outcome.HOLDS:
            _note(self._task, self._followed, "at_spots", case)
        elif outcome is not Outcome.FAILS:
            if self._try(_check_definitions, case) is Outcome.HOLDS:
                _note(self._task, self._followed, "definitions", case)
            self._try(_check_facts, case)
        return outcome

    def _try(self, check: Check, case: Case) -> Outcome | None:
        task = self._task
        if self._too_costly[check] >= _MOST_TOO_COSTLY:
            return None
        task.begin(case)
        try:
            share = max(1, _LEAST_SECONDS / (task.budget.seconds_a_case or _LEAST_SECONDS))
            return guarded(task, _minding_size, check, case, share=share)
        except TooCostlyError:
            self._too_costly[check] += 1
            return None
        except ClaimError as error:
            error.case = case
            raise


def _minding_size(task: Task, check: Check, case: Case) -> Outcome:
    try:
        with checking_proof(case):
            return check(task, case)
    except (MemoryError, RecursionError, TooHardError):
        raise TooCostlyError("was too large") from None
    except ClaimError as error:
        if isinstance(error.__cause__, MemoryError | RecursionError | OverflowError | InputError):
            raise TooCostlyError("was too large") from None
        raise


def _check_run(task: Task, case: Case) -> Outcome:
    outcome = evaluate(task.claim, case)
    if outcome is Outcome.HOLDS and (run := _begin(task, case, outcome, 0, _WORK_AT_LARGE_SPOTS)):
        run.check_chain()
        run.check_goal()
        run.check_definitions()
        run.check_facts()
    return outcome


def _check_definitions(task: Task, case: Case) -> Outcome:
    run = _begin(task, case, None, 0, _WORK_AT_LARGE_SPOTS)
    if run is None or not run.has_coded_definitions:
        return Outcome.DISCARDED
    run.check_definitions()
    return Outcome.HOLDS


def _check_facts(task: Task, case: Case) -> Outcome:
    if run := _begin(task, case, None, 0, _WORK_AT_LARGE_SPOTS):
        run.check_facts()
    return Outcome.HOLDS


def _begin(task: Task, case: Case, outcome: Outcome | None, work: int, spot_work: int) -> "Run | None":
    """Return None if the model's `values` discard the case, as they may if the claim does."""
    from checker.proofs.tie import Run

    tie = tie_of(task.claim)
    assert tie
    try:
        return Run(tie, case, task.random("spots", task.domain.scale(case)), work, spot_work)
    except Unmet:
        if outcome is Outcome.HOLDS:
            raise ClaimError("the model's values= discard a case that the claim does not", case) from None
        return None


def _note(task: Task, followed: Followed, how: str, case: Case) -> None:
    """Keep the largest case of each kind. A run that was followed has had its definitions checked too."""
    for kind in {"at_spots": ["at_spots", "definitions"]}.get(how, [how]):
        cases = [followed.largest.get(kind, case), case]
        followed.largest[kind] = max(cases, key=lambda each: tuple(task.domain.dimensions(each).values()))
