"""The state that the searches of one hunt share: its counts, its clock and its randomness."""

import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from numpy.random import Generator, default_rng

from checker.engine.budget import Budget
from checker.engine.claim import Claim
from checker.engine.domain import Case, Layer, Size
from checker.engine.evaluate import Outcome, evaluate
from checker.truth.oracle import cross_checking

Progress = Callable[[str, int], None]
"""Hears the search under way and the number of cases so far."""

_CROSS_CHECK_EVERY = 97  # A prime, so that it does not fall in step with batches or enumerations.
_REPORT_EVERY = 0.1


class Find(NamedTuple):
    case: Case
    search: str
    family: str | None = None


@dataclass
class Tally:
    tried: int = 0
    met: int = 0
    """Cases that met the claim's assumptions."""


class Run:
    def __init__(self, claim: Claim, budget: Budget, seed: int, progress: Progress) -> None:
        self.claim, self.domain, self.seed = claim, claim.domain, seed
        self.budget = budget.for_cost(claim.cost)
        self.enumerated, self.sampled = Tally(), Tally()
        self.covered: Layer | None = None
        """The last layer of the enumeration that was finished."""
        self.met_when_covered = 0
        self.annealed = 0
        self.cleared: int | None = None
        """SAT queries found no counterexample on up to so many variables."""
        self.least: Size = ()
        """SAT queries found no counterexample below this size."""
        self.passed_over: str | None = None
        """An error met while a counterexample was already in hand."""
        self.is_spent: Callable[[], bool] = lambda: False
        """A reason to stop, other than the budget."""
        self.activity = "starting"
        self._progress = progress
        self._started = self._reported = time.monotonic()

    @property
    def cases(self) -> int:
        return self.enumerated.tried + self.sampled.tried + self.annealed

    def take_up(self, claim: Claim, seconds: float | None) -> None:
        """Go on with a narrower claim over the same domain, on a fresh clock. What was ruled out stays so."""
        self.claim, self.budget, self._started = claim, self.budget.timed(seconds), time.monotonic()

    def begin(self, activity: str) -> None:
        self.activity = activity
        self._progress(activity, self.cases)

    def rng(self, stream: str, index: int = 0) -> Generator:
        """Each batch has its own stream, so that it depends on nothing that ran before it."""
        return default_rng([self.seed, zlib.crc32(f"{self.claim.id} {stream}".encode()), index])

    def random(self, stream: str, index: int = 0) -> Random:
        """For one draw at a time, at which numpy is slow."""
        return Random(int(self.rng(stream, index).integers(2**62)))

    def past(self, share: float) -> bool:
        """Whether a timed hunt has used this share of its seconds."""
        seconds = self.budget.seconds
        return self.is_spent() or (seconds is not None and time.monotonic() - self._started > share * seconds)

    def fails(self, case: Case, tally: Tally) -> bool:
        if tally.tried % _CROSS_CHECK_EVERY == self.seed % _CROSS_CHECK_EVERY or not tally.tried:
            with cross_checking():
                outcome = evaluate(self.claim, case)
        else:
            outcome = evaluate(self.claim, case)
        tally.tried += 1
        tally.met += outcome is not Outcome.DISCARDED
        self.report()
        return outcome is Outcome.FAILS

    def report(self) -> None:
        if (now := time.monotonic()) - self._reported > _REPORT_EVERY:
            self._reported = now
            self._progress(self.activity, self.cases)
