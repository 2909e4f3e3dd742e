"""The search for a smaller start to shrink from: other seeds of a finding's family, at smaller sizes.

It serves the families that keep to a span of sizes, whose members are so large that single steps take too long.
"""

from collections.abc import AsyncIterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from random import Random

from numpy.random import Generator

from checker.engine.claims.evaluate import Outcome
from checker.engine.domains.domain import Domain, count_parts, scale
from checker.engine.domains.family import in_bulk, on_ladder, python_random
from checker.engine.hunt.attempts import attempt
from checker.engine.hunt.budget import Allowance
from checker.engine.hunt.state import Hunt
from checker.engine.hunt.unit import Finding, Task
from checker.engine.searches.families import small_batch
from checker.run.guard import TooCostlyError

_DRAWS_A_UNIT = 25
_PARTS_A_ROUND = 60  # A case is worth one round that finds nothing for so many of its parts.
_MOST_IDLE_ROUNDS = 8
_OF_SMALL_CASES, _OF_OTHER_FAMILIES = 0.2, 0.2
_SMALL_BATCH = 6
_SHARE_OF_A_CASE = 1 / 8  # Of its time. One that is slow to run would be slow to shrink.
_SMALLEST_SIZE = 5
_FEWEST_SECONDS = 4  # With less, one large draw uses them up, and the small ones are never tried.


async def redraw(hunt: Hunt, allowance: Allowance, best: Finding) -> AsyncIterator[Finding]:
    """Yield smaller and smaller findings. The units of a round all start from one, so they can run at once."""
    allowance.seconds = max(allowance.seconds, _FEWEST_SECONDS)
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
        rng = task.rng("smaller draws", self.index)
        random = python_random(rng)
        for _ in range(_DRAWS_A_UNIT):
            for drawn in _drawn(domain, best, rng, random):
                case = domain.like(drawn.case, best.case, random)
                if task.is_over() or domain.size(case) >= domain.size(best.case):
                    continue
                with suppress(TooCostlyError):
                    if attempt(task, case, share=_SHARE_OF_A_CASE, has_finding=True).outcome is Outcome.FAILS:
                        best = drawn._replace(case=case)
        return None if best is self.best else best


def _drawn(domain: Domain, best: Finding, rng: Generator, random: Random) -> list[Finding]:
    """Draw one case of the finding's own family or of another large one, or else a few small cases."""
    large, chance = {each.name: each for each in on_ladder(domain.families)}, random.random()
    if chance < _OF_SMALL_CASES or not best.rung:
        family = random.choice(in_bulk(domain.families))
        cases = small_batch(domain, family, rng, _SMALL_BATCH)
        return [Finding(case, f"the {family.name} family", family.name) for case in cases]
    family, top = large[best.family or ""], best.rung
    if chance < _OF_SMALL_CASES + _OF_OTHER_FAMILIES:
        family = random.choice(list(large.values()))
        top = min(scale(domain, best.case), family.span[-1] if family.span else top)
    size = max(_SMALLEST_SIZE, int(top / 2 ** random.uniform(0, 3)))
    search = f"the ladder, in the family {family.name}"
    return [Finding(case, search, family.name, size) for case in family.draw(rng, size, 1)]
