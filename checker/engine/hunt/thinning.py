"""Shrink a large case by taking out random shares of it.

A deep failure of a program hangs on the whole course of its run, so most steps lose it, however small they are. Then
it pays to try many large steps, and not each small one. This learns which way and which share gain most for a call.
"""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from checker.engine.domains.domain import Case, Domain, Thinning, count_parts

_FEW_PARTS = 40
_SHARES = [1 / 2**power for power in range(1, 9)]
_LEAST_GAIN = 0.5  # Parts for a call. Single steps do about as well.


@dataclass
class _Step:
    thinning: Thinning
    share: float
    tries: int = 0
    successes: int = 0

    def promise(self) -> float:
        """Estimate the share of the case that one more try will take out."""
        return self.share * (self.successes + 0.5) / (self.tries + 1)


def thin_out(
    domain: Domain, case: Case, offer: Callable[[Case], bool], should_stop: Callable[[], bool]
) -> None:
    """Offer thinner cases for as long as that pays. `offer` says whether one is kept."""
    steps, rng = [_Step(each, share) for each in domain.thinnings() for share in _SHARES], Random(0)
    while steps and (parts := count_parts(domain, case)) > _FEW_PARTS and not should_stop():
        step = max(steps, key=_Step.promise)
        if step.promise() * parts < _LEAST_GAIN:
            return
        step.tries += 1
        if offer(thinner := step.thinning(case, step.share, rng)):
            case = thinner
            step.successes += 1
