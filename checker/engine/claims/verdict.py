"""What a hunt concludes."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from checker.engine.claims.choosing import Choices
from checker.engine.claims.grounds import Grounds
from checker.engine.domains.domain import Case


class Verdict(StrEnum):
    """In the order in which a summary lists them."""

    REFUTED = "refuted"
    ERROR = "error"
    INCONCLUSIVE = "inconclusive"
    PROVED = "proved"
    BOUNDED = "bounded"
    SAMPLED = "sampled"


WEAKEST_FIRST = [Verdict.INCONCLUSIVE, Verdict.SAMPLED, Verdict.BOUNDED, Verdict.PROVED]
"""The verdicts on a claim that has not fallen."""


class Minimality(StrEnum):
    """How small a counterexample has been shown to be."""

    MINIMUM = "minimum"
    """Every smaller case was excluded."""
    ONE_MINIMAL = "1-minimal"
    """No single step shrinks it."""
    UNFINISHED = "not fully shrunk"


@dataclass(frozen=True)
class Counterexample:
    """A confirmed failing case, with what was observed and how it was found."""

    case: Case
    observed: dict[str, Any]
    minimality: Minimality
    search: str
    seed: int
    budget: str
    key: str = ""
    """That of the way in which it fails."""
    choices: Choices | None = None
    shrunk_from: str = ""
    """The name, without its suffix, of the stored file that has the case as it was first found."""


@dataclass(frozen=True)
class Conclusion:
    """A verdict and its grounds, before it is compared with what was expected."""

    verdict: Verdict
    grounds: Grounds
    counterexample: Counterexample | None = None
    shrink_calls: int = 0
    erring_case: Case | None = None
    """The case on which the claim could not be judged."""
