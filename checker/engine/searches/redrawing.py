"""The search for a smaller start to shrink from: other seeds of a finding's family, at smaller sizes.

It serves the families that keep to a span of sizes, whose members are so large that single steps take too long.
"""

from collections.abc import AsyncIterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

from checker.engine.claims.evaluate import Outcome
from checker.engine.domains.domain import count_parts, scale
from checker.engine.domains.family import on_ladder
from checker.engine.hunt.attempts import attempt
from checker.engine.hunt.budget import Allowance
from checker.engine.hunt.state import Hunt
from checker.engine.hunt.unit import Finding, Task
from checker.run.guard import TooCostlyError

_DRAWS_A_UNIT = 25
_PARTS_A_ROUND = 60  # A case is worth one round that finds nothing for so many of its parts.
_MOST_IDLE_ROUNDS = 8
_OF_ITS_OWN_FAMILY = 0.7
_SMALLEST_SIZE = 5


async def redraw(hunt: Hunt, allowance: Allowance, best: Finding) -> AsyncIterator[Finding]:
    """Yield smaller and smaller findings. The units of a round all start from one, so they can run at once."""
    numbers, idle_rounds = count(), 0
    while not hunt.is_spent(allowance):
        if idle_rounds >= min(_MOST_IDLE_ROUNDS, count_parts(hunt.domain, best.case) // _PARTS_A_ROUND):
            return
        units = [Redraw(next(numbers), best) for _ in range(hunt.budget.round_width)]
        found = [each async for each in hunt.findings("smaller draws", units, allowance)]
        idle_rounds = 0 if found else idle_rounds + 1
        if found:
            yield (best := min(found, key=lambda each: hunt.domain.size(each.case)))


@dataclass(frozen=True)
class Redraw:
    """Draw cases that are like the finding, but smaller. Return the smallest that fails."""

    index: int
    best: Finding

    def run(self, task: Task) -> Finding | None:
        domain, best = task.domain, self.best
        families = {each.name: each for each in on_ladder(domain.families)}
        rng, random = task.rng("smaller draws", self.index), task.random("sizes of smaller draws", self.index)
        for _ in range(_DRAWS_A_UNIT):
            name, top = best.family, best.rung
            if not (name and top and random.random() < _OF_ITS_OWN_FAMILY):
                name, top = random.choice(list(families)), scale(domain, best.case)
            size = max(_SMALLEST_SIZE, int(top / 2 ** random.uniform(0, 3)))
            for drawn in families[name].draw(rng, size, 1):
                case = domain.like(drawn, best.case, random)
                if task.is_over() or domain.size(case) >= domain.size(best.case):
                    continue
                with suppress(TooCostlyError):
                    if attempt(task, case, has_finding=True).outcome is Outcome.FAILS:
                        best = Finding(case, f"the ladder, in the family {name}", name, size)
        return None if best is self.best else best
