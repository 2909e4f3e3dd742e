"""One hunt, as its coordinator sees it: it hands out units, and takes in their reports in order.

The order, and not who finishes first, decides everything. So the number of workers changes no result.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from checker.engine.budget import Budget
from checker.engine.claim import Claim
from checker.engine.domain import Case, Layer, Size
from checker.engine.evaluate import ClaimError, Outcome
from checker.engine.stint import Data, Hooks, Unit
from checker.engine.units import perform
from checker.engine.verdict import Counterexample
from checker.engine.watchdog import Watchdog

Progress = Callable[[str, int], None]
"""Hears the search under way and the number of cases so far."""


@dataclass
class Tally:
    tried: int = 0
    met: int = 0
    """Cases that met the claim's assumptions."""


class Crew:
    """Whoever does the units. This one does them on the spot, one at a time."""

    workers = 1

    def __init__(self, watchdog: Watchdog | None = None) -> None:
        self.started, self.watchdog = time.monotonic(), watchdog or Watchdog()

    def reports(self, run: "Run", units: Iterable[Unit]) -> Iterator[Data]:
        """In the units' order. The caller may stop taking them at any point."""
        for unit in units:
            with self.watchdog.watching() as before_case:
                hooks = Hooks(before_case, is_spent=run.is_spent)
                report = perform(run.claim, run.budget, run.seed, unit, hooks)
            yield report

    def recheck(self, claim: Claim, case: Case) -> tuple[Outcome, dict[str, Any]]:
        """By the coordinator itself, which takes no worker's word for a counterexample."""
        return self.watchdog.examine(claim, case)

    def keep(self, found: Counterexample) -> None:
        """Hears of a counterexample before it is shrunk."""


class Run:
    def __init__(
        self, claim: Claim, budget: Budget, seed: int, progress: Progress, crew: Crew | None = None
    ) -> None:
        self.claim, self.domain, self.seed, self.crew = claim, claim.domain, seed, crew or Crew()
        self.budget = budget.for_cost(claim.cost)
        self.enumerated, self.sampled = Tally(), Tally()
        self.scored = self.chains = 0
        self.covered: Layer | None = None
        """The last layer of the enumeration that was finished."""
        self.met_when_covered = 0
        self.cleared: int | None = None
        """SAT queries found no counterexample on up to so many variables."""
        self.least: Size = ()
        """SAT queries found no counterexample below this size."""
        self.passed_over: str | None = None
        """An error met while a counterexample was already in hand."""
        self.is_spent: Callable[[], bool] = lambda: False
        """A reason to stop, other than the budget."""
        self._progress = progress

    @property
    def cases(self) -> int:
        return self.enumerated.tried + self.sampled.tried + self.scored

    def take_up(self, claim: Claim, seconds: float | None) -> None:
        """Go on with a narrower claim over the same domain, on a fresh clock. What was ruled out stays so."""
        self.claim, self.budget, self.crew.started = claim, self.budget.timed(seconds), time.monotonic()

    def seconds_until(self, share: float) -> float | None:
        """For a timed hunt, what is left of this share of its seconds."""
        seconds = self.budget.seconds
        return None if seconds is None else share * seconds - (time.monotonic() - self.crew.started)

    def past(self, share: float) -> bool:
        return self.is_spent() or (self.seconds_until(share) or 0) < 0

    def do(
        self, activity: str, units: Iterable[Unit], until: float, tally: Tally | None = None
    ) -> Iterator[Data]:
        """A timed hunt hands out no unit past the share `until` of its seconds."""

        def in_time() -> Iterator[Unit]:
            for unit in units:
                if self.past(until):
                    return
                yield replace(unit, seconds=self.seconds_until(until))

        return self._taken_in(activity, in_time(), tally or self.sampled)

    def do_one(self, activity: str, unit: Unit) -> Data:
        """Even if the time is up; the unit itself still sees the clock."""
        return next(self._taken_in(activity, [replace(unit, seconds=self.seconds_until(1))], self.sampled))

    def _taken_in(self, activity: str, units: Iterable[Unit], tally: Tally) -> Iterator[Data]:
        self._progress(activity, self.cases)
        for report in self.crew.reports(self, units):
            tally.tried += report.get("tried", 0)
            tally.met += report.get("met", 0)
            self.scored += report.get("scored", 0)
            self.passed_over = self.passed_over or report.get("passed_over")
            if report.get("hung"):  # Each further unit might wait as long again.
                self.is_spent = lambda: True
            self._progress(activity, self.cases)
            if "error" in report:
                case = None if report.get("case") is None else self.domain.decode(report["case"])
                raise ClaimError(report["error"], case, oracles=report.get("oracles", False))
            yield report
