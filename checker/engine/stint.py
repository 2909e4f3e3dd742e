"""One unit of work while it runs: its counts, its clock and its randomness."""

import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import Any, NamedTuple

from numpy.random import Generator, default_rng

from checker.engine.budget import Budget
from checker.engine.claim import Claim
from checker.engine.domain import Case, Domain
from checker.engine.evaluate import ClaimError, Outcome, evaluate
from checker.truth.oracle import cross_checking

Data = dict[str, Any]
"""Plain JSON, so that it can cross a network and lie in a journal."""

_CROSS_CHECK_EVERY = 97  # A prime, so that it does not fall in step with batches or enumerations.


@dataclass(frozen=True)
class Unit:
    """With the claim, the budget and the seed, `kind` and `arguments` fix what comes of it."""

    kind: str
    arguments: Data
    seconds: float | None = None


class Find(NamedTuple):
    case: Case
    search: str
    family: str | None = None

    def encoded(self, domain: Domain) -> Data:
        return {"case": as_json(domain.encode(self.case)), "search": self.search, "family": self.family}


def decode_find(domain: Domain, data: Data) -> Find:
    return Find(domain.decode(data["case"]), data["search"], data["family"])


def as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: as_json(item) for key, item in value.items()}
    return list(map(as_json, value)) if isinstance(value, list | tuple) else value


@dataclass(frozen=True)
class Hooks:
    before_case: Callable[[Case], None] = field(default=lambda case: None)
    improved: Callable[[Data], None] = field(default=lambda find: None)
    """Hears each smaller counterexample at once, in case the unit never ends."""
    is_spent: Callable[[], bool] = field(default=lambda: False)
    """A reason to stop, other than the budget."""


class Stint:
    def __init__(self, claim: Claim, budget: Budget, seed: int, seconds: float | None, hooks: Hooks) -> None:
        self.claim, self.domain, self.budget, self.seed, self.hooks = claim, claim.domain, budget, seed, hooks
        self.tried = self.met = 0
        self.passed_over: str | None = None
        self.hung = False
        self._deadline = None if seconds is None else time.monotonic() + seconds

    def rng(self, stream: str, index: int = 0) -> Generator:
        """Each batch has its own stream, so that it depends on nothing that ran before it."""
        return default_rng([self.seed, zlib.crc32(f"{self.claim.id} {stream}".encode()), index])

    def random(self, stream: str, index: int = 0) -> Random:
        """For one draw at a time, at which numpy is slow."""
        return Random(int(self.rng(stream, index).integers(2**62)))

    def is_over(self, *, overtime: bool = False) -> bool:
        """Shrinking may take `overtime`, as long again as the hunt: a large counterexample convinces nobody."""
        if self.hung or self.hooks.is_spent():
            return True
        return self._deadline is not None and time.monotonic() > self._deadline + overtime * (
            self.budget.seconds or 0
        )

    def fails(self, case: Case) -> bool:
        self.hooks.before_case(case)
        if self.tried % _CROSS_CHECK_EVERY == self.seed % _CROSS_CHECK_EVERY or not self.tried:
            with cross_checking():
                outcome = evaluate(self.claim, case)
        else:
            outcome = evaluate(self.claim, case)
        self.tried += 1
        self.met += outcome is not Outcome.DISCARDED
        return outcome is Outcome.FAILS

    def still_fails(self, case: Case) -> bool:
        """With a refutation in hand, a crash is no counterexample and no reason to stop. Its owner hears of it."""
        self.hooks.before_case(case)
        try:
            return evaluate(self.claim, case) is Outcome.FAILS
        except ClaimError as error:
            if error.oracles:
                raise
            self.hung |= error.hung
            self.passed_over = self.passed_over or str(error)
            return False
