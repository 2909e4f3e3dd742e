"""What the coordinator sends to workers."""

import signal
import time
from dataclasses import dataclass

from checker.engine.budget import Budget
from checker.engine.domain import Case
from checker.engine.evaluate import Hung, describe_exception
from checker.engine.stint import Data, Hooks, Unit, as_json
from checker.engine.units import perform
from checker.executors.base import Context
from checker.trial.mutants import try_mutants
from checker.trial.parcel import Parcel, unpack
from checker.trial.result import Options, Result

_REARM_EVERY = 0.1


@dataclass(frozen=True)
class UnitTask:
    parcel: Parcel
    budget: Budget
    seed: int
    unit: Unit
    patience: float
    """Seconds that the claim may take over one case."""

    def __call__(self, context: Context) -> Data:
        armed = -_REARM_EVERY

        def before_case(case: Case) -> None:
            nonlocal armed
            if context.leave_trace:
                context.leave_trace(as_json(claim.domain.encode(case)))
            if (now := time.monotonic()) - armed > _REARM_EVERY:
                armed = now
                _set_timers(self.patience + _REARM_EVERY)

        def on_alarm(number: int, frame: object) -> None:
            raise Hung(f"the claim hung: it was stopped after {self.patience:g} seconds on one case")

        signal.signal(signal.SIGALRM, on_alarm)
        try:
            claim = unpack(self.parcel)
            return perform(claim, self.budget, self.seed, self.unit, Hooks(before_case, context.tell))
        except (Exception, Hung) as error:
            return {"error": f"the hunt raised {describe_exception(error)}"}
        finally:
            _set_timers(0)


@dataclass(frozen=True)
class MutantsTask:
    parcel: Parcel
    options: Options

    @property
    def label(self) -> str:
        return self.parcel.claim_id

    def __call__(self, context: Context) -> list[Result]:
        return [try_mutants(unpack(self.parcel), self.options, lambda *news: context.tell(news))]


def _set_timers(seconds: float) -> None:
    """Python's handler cannot interrupt a loop in C, so a second timer, on processor time, ends the process."""
    signal.setitimer(signal.ITIMER_REAL, seconds)
    signal.setitimer(signal.ITIMER_PROF, 1.5 * seconds)
