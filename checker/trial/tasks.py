"""What the coordinator sends to workers."""

from dataclasses import dataclass

from checker.engine.budget import Budget
from checker.engine.domain import Case
from checker.engine.evaluate import describe_exception
from checker.engine.stint import Data, Hooks, Unit, as_json
from checker.engine.units import perform
from checker.engine.watchdog import Watchdog
from checker.executors.base import Context
from checker.trial.mutants import try_mutants
from checker.trial.parcel import Parcel, unpack
from checker.trial.result import Options, Result


@dataclass(frozen=True)
class UnitTask:
    parcel: Parcel
    budget: Budget
    seed: int
    unit: Unit
    patience: float
    """Seconds that the claim may take over one case."""

    def __call__(self, context: Context) -> Data:
        try:
            claim = unpack(self.parcel)
            with Watchdog(self.patience, lethal=True).watching() as start_clock:

                def before_case(case: Case) -> None:
                    if context.leave_trace:
                        context.leave_trace(as_json(claim.domain.encode(case)))
                    start_clock(case)

                return perform(claim, self.budget, self.seed, self.unit, Hooks(before_case, context.tell))
        except Exception as error:
            return {"error": f"the hunt raised {describe_exception(error)}"}


@dataclass(frozen=True)
class MutantsTask:
    parcel: Parcel
    options: Options

    @property
    def label(self) -> str:
        return self.parcel.claim_id

    def __call__(self, context: Context) -> list[Result]:
        claim = unpack(self.parcel)
        return [try_mutants(claim, self.options, lambda *news: context.tell(news), in_worker=True)]
