"""Greedy shrinking. The predicate, the order of sizes and the passes are all someone else's."""

from collections.abc import Callable
from itertools import islice
from typing import Any

from checker.engine.domain import Case, Domain, ShrinkPass


class Shrinker:
    """Holds the simplest failing case so far, so that nothing is lost if it is stopped."""

    def __init__(self, domain: Domain, case: Case, fails: Callable[[Case], bool]) -> None:
        self.domain, self.best, self.fails = domain, case, fails
        self.polishing = False
        """Whether to take steps that only make a case of the same size easier to read."""
        self.calls = 0
        self._rejected: set[tuple[Any, ...]] = set()

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> bool:
        """Shrink until a whole round of passes changes nothing. Returns False if it was stopped first."""
        while True:
            before = self.best
            for shrink_pass in self.domain.shrink_passes():
                if not self._exhaust(shrink_pass, should_stop):
                    return False
            if self.best is before:
                return True

    def _exhaust(self, shrink_pass: ShrinkPass, should_stop: Callable[[], bool]) -> bool:
        # After a success the pass resumes where it was: what has just failed will most likely fail again.
        tried = 0
        while True:
            for candidate in islice(shrink_pass(self.best), tried, None):
                if should_stop():
                    return False
                if self._accepts(candidate):
                    self.best = candidate
                    break
                tried += 1
            else:
                return True

    def _accepts(self, candidate: Case) -> bool:
        key = tuple(candidate[name] for name in self.domain.arguments)
        if key in self._rejected or self.domain.objection(candidate) or not self._is_simpler(candidate):
            return False
        self.calls += 1
        if self.fails(candidate):
            return True
        self._rejected.add(key)
        return False

    def _is_simpler(self, candidate: Case) -> bool:
        size, best_size = self.domain.size(candidate), self.domain.size(self.best)
        if size != best_size:
            return size < best_size
        return self.polishing and self.domain.tie_break(candidate) < self.domain.tie_break(self.best)
