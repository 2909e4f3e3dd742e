"""Shrink a counterexample, step by step. The domain supplies the steps and the order of sizes."""

import json
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from checker.engine.claims.evaluate import ClaimError
from checker.engine.domains.domain import Case, Domain, ShrinkPass, count_parts
from checker.engine.hunt.attempts import still_fails
from checker.engine.hunt.budget import Share
from checker.engine.hunt.state import Hunt
from checker.engine.hunt.thinning import thin_out
from checker.engine.hunt.unit import Finding, Task
from checker.errors import TooHardError

_MANY_PARTS = 200
MOST_SETBACKS = 600
_SHARE = Share(shrinking=1, setbacks=MOST_SETBACKS)


class Shrunk(NamedTuple):
    """A finding after shrinking, and how many calls of the claim that took."""

    finding: Finding
    finished: bool
    """Whether no single step shrinks it further."""
    calls: int


async def shrink(hunt: Hunt, finding: Finding, share: Share = _SHARE) -> Shrunk:
    """Have a worker shrink the finding."""
    try:
        shrunk = await hunt.result("shrinking", Shrink(finding), hunt.allowance(share))
    except ClaimError as error:
        pass_over(hunt, error)
        return Shrunk(finding, finished=False, calls=0)
    hunt.smaller.append(shrunk.finding)
    return shrunk


def pass_over(hunt: Hunt, error: ClaimError) -> None:
    """Note an error and go on. The refutation in hand stands, whatever the claim does on another case."""
    if error.oracles:
        raise error
    hunt.tally.passed_over = hunt.tally.passed_over or str(error)


@dataclass(frozen=True)
class Shrink:
    """Shrink a finding. Polishing takes most of the calls, so it is kept for a case that beats its `rival`."""

    finding: Finding
    rival: Case | None = None

    def run(self, task: Task) -> Shrunk:
        def beats_rival() -> bool:
            return self.rival is None or task.domain.size(shrinker.best) < task.domain.size(self.rival)

        def fails(case: Case) -> bool:
            if (failed := still_fails(task, case)) and beats_rival():
                task.channel.tell(self.finding._replace(case=case))
            return failed

        shrinker = Shrinker(task.domain, self.finding.case, fails, task.limiting_conflicts)
        finished = _run(task, shrinker, lambda: task.is_over(overtime=beats_rival()))
        if finished and beats_rival() and not task.claim.runs_program:  # Its calls are too dear.
            shrinker.polishing = True
            finished = _run(task, shrinker, lambda: task.is_over(overtime=True))
        return Shrunk(self.finding._replace(case=shrinker.best), finished, shrinker.calls)


def _run(task: Task, shrinker: "Shrinker", should_stop: Callable[[], bool]) -> bool:
    """Return whether the shrinker finished. A candidate that was cut short might have failed, so then it did not."""
    finished = shrinker.run(should_stop)
    return finished and not task.tally.cut_short


class Shrinker:
    """Holds the simplest failing case so far, so that nothing is lost if it is stopped."""

    def __init__(
        self,
        domain: Domain,
        case: Case,
        fails: Callable[[Case], bool],
        limit: Callable[[], AbstractContextManager[object]] = nullcontext,
    ) -> None:
        self.domain, self.best, self.fails, self._limit = domain, case, fails, limit
        self.polishing = False
        """Whether to take steps that only make a case of the same size easier to read."""
        self.calls = 0
        self._passes = domain.shrink_passes()
        self._rejected: set[object] = set()

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> bool:
        """Shrink until a whole round of passes changes nothing. Returns False if it was stopped first."""
        if not (self.polishing or self._take_large_steps(should_stop)):
            return False
        while True:
            before = self.best
            if not all(self._exhaust(shrink_pass, should_stop) for shrink_pass in self._passes):
                return False
            if self.best is before:
                return not should_stop()  # The last candidate may be the one that was cut short.

    def _take_large_steps(self, should_stop: Callable[[], bool]) -> bool:
        if not self._exhaust(self._shortcuts, should_stop):
            return False
        thin_out(self.domain, self.best, self._offer, should_stop)
        return self._halve(should_stop)

    def _shortcuts(self, case: Case) -> Iterator[Case]:
        """Yield the domain's shortcuts, for as long as it can find them within the limit."""
        shortcuts = iter(self.domain.shortcuts(case))
        with suppress(TooHardError, StopIteration):
            while True:
                with self._limit():
                    shortcut = next(shortcuts)
                yield shortcut

    def _halve(self, should_stop: Callable[[], bool]) -> bool:
        """Take out halves of a large case, then quarters, and so on, until it is small or they are single parts."""
        length = count_parts(self.domain, self.best)
        while length > 1 and count_parts(self.domain, self.best) > _MANY_PARTS:
            start, length = 0, (length + 1) // 2
            while (parts := self.domain.parts(self.best)) and start < parts.number:
                if should_stop():
                    return False
                if not self._offer(parts.without(start, start + length)):
                    start += length
        return True

    def _exhaust(self, shrink_pass: ShrinkPass, should_stop: Callable[[], bool]) -> bool:
        # After a success the pass resumes where it was: what has just failed will most likely fail again.
        tried = 0
        while True:
            for candidate in islice(shrink_pass(self.best), tried, None):
                if should_stop():
                    return False
                if callable(candidate):
                    candidate(lambda case: not should_stop() and self._offer(case))
                elif self._offer(candidate):
                    break
                tried += 1
            else:
                return True

    def _offer(self, candidate: Case) -> bool:
        """Keep the candidate if it is simpler and still fails, and return whether it was kept."""
        codec = self.domain.codec
        key: Any = tuple(value for _, value in sorted(candidate.items()))
        if codec.copies_values:  # They may not be hashable.
            key = json.dumps(codec.encode(candidate))
        if key in self._rejected or self.domain.objection(candidate) or not self._is_simpler(candidate):
            return False
        self.calls += 1
        if not self.fails(candidate):
            self._rejected.add(key)
            return False
        self.best = candidate
        return True

    def _is_simpler(self, candidate: Case) -> bool:
        size, best_size = self.domain.size(candidate), self.domain.size(self.best)
        if size != best_size:
            return size < best_size
        return self.polishing and self.domain.tie_break(candidate) < self.domain.tie_break(self.best)
