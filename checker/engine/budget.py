"""How much searching a claim gets. Budgets count cases, so that a seed fixes the result."""

from dataclasses import dataclass, replace
from math import ceil


@dataclass(frozen=True)
class Budget:
    name: str
    enumerated: int
    drawn: int
    """Cases from the families. The second hunt gets as many again."""
    hypothesis: int
    reshrinks: int
    """Calls for shrinking cases that start out no smaller: in the second hunt, and as many in wandering."""
    annealed: int
    conflicts: int
    """For each SAT query that asks whether a counterexample has the fewest clauses."""
    improves_stored: bool = False
    """Whether to hunt below a stored counterexample, rather than rest on it."""
    seconds: float | None = None
    """If set, the clock ends the families and the second hunt in place of their counts."""

    def for_cost(self, cost: float) -> "Budget":
        return replace(
            self,
            enumerated=ceil(self.enumerated / cost),
            drawn=ceil(self.drawn / cost),
            hypothesis=ceil(self.hypothesis / max(cost, 1)),
            reshrinks=ceil(self.reshrinks / cost),
            annealed=ceil(self.annealed / cost),
        )

    def timed(self, seconds: float | None) -> "Budget":
        return self if seconds is None else replace(self, seconds=seconds, improves_stored=True)


BUDGETS = {
    budget.name: budget
    for budget in (
        Budget("quick", 3_000, drawn=1_500, hypothesis=50, reshrinks=2_000, annealed=400, conflicts=5_000),
        Budget(
            "default",
            60_000,
            drawn=20_000,
            hypothesis=500,
            reshrinks=24_000,
            annealed=12_000,
            conflicts=20_000,
        ),
        Budget(
            "deep",
            3_000_000,
            drawn=1_000_000,
            hypothesis=10_000,
            reshrinks=2_000_000,
            annealed=1_000_000,
            conflicts=1_000_000,
            improves_stored=True,
        ),
    )
}
