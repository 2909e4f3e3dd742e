"""What a verdict rests on, as data: what was shown, for which cases, by what means, and what it trusts.

`report/scopes.py` puts it into words. A size or a set of cases is given as its domain names it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any


class Means(StrEnum):
    """How a claim was shown for all of some cases."""

    ENUMERATION = auto()
    BITS = auto()
    """SAT queries from the claim's own code."""
    ENCODING = auto()
    """SAT queries that the claim's author wrote."""
    NUMBERS = auto()
    MODEL = auto()


@dataclass(frozen=True)
class Covered:
    """Cases that hold no counterexample."""

    means: Means
    cases: str = ""
    most_variables: int | None = None
    has_checked_proofs: bool = False
    promise: str | None = None
    """The symmetry on the strength of which cases were skipped."""
    are_all_satisfiable: bool = False


@dataclass(frozen=True)
class Theorem:
    """What z3 proved."""

    obligations: Sequence[str]
    closed_by_cvc5: Sequence[str] | None = None
    """None if it was not asked."""
    statement: Sequence[Sequence[str]] = ()
    """Each part of a model, by its name and its formula."""
    assumed: Mapping[str, str] = field(default_factory=dict)
    uses: Mapping[str, str] = field(default_factory=dict)
    """The fact that each other claim gives, by its id."""
    followed: Mapping[str, str] = field(default_factory=dict)
    """The largest case on which the code followed the model: "in_full", "at_spots", and in its "definitions"."""


@dataclass(frozen=True)
class Found:
    """How a counterexample was come by."""

    size: str
    minimality: str
    search: str | None
    """None if it was replayed."""
    cases_below: int | None = None
    """How many cases were tried in vain for a smaller one than was stored."""
    has_fewest_variables: bool = False
    key: str = ""
    """That of the way in which it fails."""
    fails_for: str | None = None
    """Which choices, if the claim makes any."""


@dataclass(frozen=True)
class Closest:
    """The comparison that came nearest to failing, on a case of this size."""

    source: str
    left: float
    relation: str
    right: float
    ratio: float | None
    """Of left to right. None if one is zero, or their signs differ."""
    size: str
    is_closing: bool
    """Whether larger cases kept coming nearer."""


@dataclass(frozen=True)
class Effort:
    """How much a hunt that found nothing has tried."""

    tried: int
    met: int
    sampled: int
    """Of those that met the assumptions, the ones that were not enumerated."""
    largest: str | None


class Kind(StrEnum):
    """The kinds of remark."""

    # On the search.
    FILES = auto()
    LISTED_INSIDE = auto()
    OPEN_CHOICES = auto()
    CLIMB_ENDED = auto()
    CLIMB_RAN_OUT = auto()
    IS_MINIMUM = auto()
    PASSED_OVER = auto()
    ARCHIVE_HAS_SMALLER = auto()
    TOO_FEW_MET = auto()
    TOO_FEW_FINISHED = auto()
    STOPPED = auto()
    NO_MUTANT_FAILS = auto()
    # On a solver.
    CUT_SHORT = auto()
    LEFT_OUT = auto()
    UNANSWERED = auto()
    REFUSED_LAYOUTS = auto()
    REFUSED_OPTIONS = auto()
    ABSENT_DELETIONS = auto()
    # Reasons to trust the verdict less.
    SLOW = auto()
    RARELY_MET = auto()
    MET_ONLY_SMALL = auto()
    TRIED_ONLY_SMALL = auto()
    FILES_UNFINISHED = auto()
    # Reasons why it is not proved.
    FREE_FORM = auto()
    GAVE_UP = auto()
    OWN_ENCODING = auto()
    CHOICES = auto()
    CHANCE = auto()
    CLOCK = auto()
    MEMORY = auto()
    CACHE = auto()
    PROGRAM = auto()
    FAR_COUNTEREXAMPLE = auto()
    BEGS_THE_QUESTION = auto()
    NEVER_IN_FULL = auto()
    LIMIT_IN_CODE = auto()
    LIMIT_IN_MODEL = auto()
    MACHINE_NUMBERS = auto()
    ASSUMED_ARITHMETIC = auto()
    NARROWER_PREMISE = auto()
    GOAL_SAYS_LESS = auto()
    UNNOTICED_MUTANT = auto()
    UNTESTED_CONDITION = auto()
    WEAKER_PREMISE = auto()


@dataclass(frozen=True)
class Remark:
    """Something that qualifies a verdict, with the facts that its kind calls for."""

    kind: Kind
    facts: Mapping[str, Any] = field(default_factory=dict)


def remark(kind: Kind, **facts: Any) -> Remark:
    """Make a remark."""
    return Remark(kind, facts)


@dataclass(frozen=True)
class Grounds:
    """All that is known of why a claim has its verdict."""

    cause: str | None = None
    """The message of an error."""
    covered: Covered | None = None
    theorem: Theorem | None = None
    found: Found | None = None
    effort: Effort | None = None
    remarks: Sequence[Remark] = ()
    domain: str | None = None
    """Its bounds."""
    finite_reading: str | None = None
    closest: Closest | None = None


def grounds_from_json(data: Mapping[str, Any]) -> Grounds:
    """Undo `dataclasses.asdict`. Raises KeyError, TypeError or ValueError on a wrong shape."""
    parts = {"covered": Covered, "theorem": Theorem, "found": Found, "effort": Effort, "closest": Closest}
    nested = {name: part(**data[name]) for name, part in parts.items() if data.get(name)}
    remarks = [Remark(Kind(each["kind"]), each["facts"]) for each in data["remarks"]]
    return Grounds(**{**data, **nested, "remarks": remarks})
