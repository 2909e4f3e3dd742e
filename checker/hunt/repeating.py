"""One run settles a case only if the claim is repeatable. Run it again, and watch for what else it depends on."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from checker.claims.evaluate import ClaimError, Outcome, evaluate
from checker.claims.grounds import Covered, Kind, Means, Remark, remark
from checker.claims.repeatability import Influence, Watch
from checker.domains.domain import Case
from checker.hunt.families import small_cases
from checker.hunt.state import Hunt
from checker.hunt.unit import Task

_FOR_A_BOUND, _FOR_A_PROOF = 12, 40
_REVERSED_AT_ONCE = 10_000


async def influences_on(hunt: Hunt, proof: Covered | None) -> list[Remark]:
    """Return what keeps the claim from being repeatable. Only chance counts against a mere bound."""
    if not (hunt.budget.checks_repeats and hunt.counts["met"]):
        return []
    is_exhausted = proof is not None and proof.means is Means.ENUMERATION
    count = None if is_exhausted else _FOR_A_PROOF if proof else _FOR_A_BOUND
    seen = await hunt.result("repeating", Repeat(count))
    return [
        remark(Kind(influence), source=source)
        for influence, source in seen.items()
        if proof or influence is Influence.CHANCE
    ]


@dataclass(frozen=True)
class Repeat:
    """Run some small cases twice more, or with no `count`, the whole domain, and in another order."""

    count: int | None

    def run(self, task: Task) -> dict[Influence, str]:
        watch = Watch(task.claim.function)
        for case in self._cases(task):
            task.begin(case)
            with watch.listening():
                _pass_again(task, case)
        with watch.comparing():
            for case in self._cases(task):
                task.begin(case)
                _pass_again(task, case)
        return watch.seen

    def _cases(self, task: Task) -> Iterator[Case]:
        if self.count is not None:
            yield from small_cases(task, self.count)
            return
        cases = (case for layer in task.domain.layers(task.budget.enumerated) for case in layer.cases)
        while stretch := list(islice(cases, _REVERSED_AT_ONCE)):
            yield from reversed(stretch)


def _pass_again(task: Task, case: Case) -> None:
    if evaluate(task.claim, case) is Outcome.FAILS:
        raise ClaimError("a case passed and then did not: the claim is not deterministic", case)
