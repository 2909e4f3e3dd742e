"""What a hunt concludes."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from checker.engine.domain import Case


class Verdict(StrEnum):
    """In the order in which a summary lists them."""

    REFUTED = "refuted"
    ERROR = "error"
    INCONCLUSIVE = "inconclusive"
    PROVED = "proved"
    BOUNDED = "bounded"
    SAMPLED = "sampled"


class Minimality(StrEnum):
    MINIMUM = "minimum"
    """Every smaller case was excluded."""
    ONE_MINIMAL = "1-minimal"
    """No single step shrinks it."""
    UNFINISHED = "not fully shrunk"


@dataclass(frozen=True)
class Counterexample:
    case: Case
    observed: dict[str, Any]
    minimality: Minimality
    search: str
    seed: int
    budget: str


@dataclass(frozen=True)
class Conclusion:
    verdict: Verdict
    scope: str
    cases: int = 0
    shrink_calls: int = 0
    counterexample: Counterexample | None = None
    erring_case: Case | None = None
