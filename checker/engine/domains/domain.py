"""A domain: the cases that a claim ranges over."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from random import Random
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from checker.engine.domains.codec import Case, Codec
from checker.engine.domains.family import Family

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = [
    "Case",
    "Domain",
    "Guide",
    "Keeping",
    "Layer",
    "Measure",
    "Move",
    "Parts",
    "Promise",
    "ShrinkPass",
    "Size",
    "Thinning",
]

Size = tuple[int, ...]
Measure = Callable[[Case], float]
Guide = Callable[[Callable[[Case], bool]], None]
"""Another shrinker. It offers cases to the function that it is given, and learns which of them are kept."""
Move = Callable[[Case, Random, Case], Case | None]
"""Makes a random case from the first, perhaps outside the domain. Some combine it with the second."""
ShrinkPass = Callable[[Case], Iterable[Case | Guide]]
Thinning = Callable[[Case, float, Random], Case]
"""Takes about this share out of a case, at random."""


@dataclass(frozen=True)
class Layer:
    """One step of an enumeration. Its description covers the layers before it too."""

    cases: Iterable[Case]
    scope: str
    floor: Size = ()
    """Every case smaller than this has now been listed."""
    is_last: bool = False
    """The whole domain has now been listed."""


class Parts(NamedTuple):
    """How many parts a case has, such as clauses, and the case without those from a start to a stop."""

    number: int
    without: Callable[[int, int], Case]


class Promise(NamedTuple):
    """What a claim's author promised not to matter in one case, so that the enumeration may skip others."""

    symmetry: str
    equivalent: Callable[[Random], Case]
    """Draws a case that differs only by that symmetry. It may be outside the domain."""
    far_equivalents: Callable[[], Iterable[Case]] = tuple
    """Gives larger and larger such cases, if there is no end to those."""


class Keeping(Enum):
    """What a move should leave as it is."""

    NOTHING = auto()
    STRUCTURE = auto()
    """So that a member of a family stays one."""
    COUNTS = auto()
    """Those that assumptions tend to bound."""


class Domain(ABC):
    """A set of cases, with the means to list, draw, measure, shrink and store them.

    It is exported for type annotations. Make one with `cases`, `formulas`, `graphs` and the like.

    >>> isinstance(integers(n=1), Domain)
    True
    """

    arguments: tuple[str, ...]
    codec: Codec
    families: Sequence[Family] = ()
    measures: Sequence[Measure] = ()
    """Scores that are high on the cases where claims tend to fail, whatever the claim."""
    has_moves = False
    ladder_top: int | None = None
    """The greatest `scale` to draw, if the domain's options cap it."""
    ladder_times = 1
    """How many times over it is given the budget's ladder."""
    walk_times = 1
    """And the budget's walks. A domain with few families leans on those."""
    ranges: Mapping[str, tuple[int, int | None]] = MappingProxyType({})
    """The least and the greatest value of each argument, if the cases are just the whole numbers between."""
    upper_limits: Mapping[str, int] = MappingProxyType({})
    """Any other limits on size, by name. A proof must not use the claim beyond them."""

    @abstractmethod
    def objection(self, case: Case) -> str | None:
        """Say why the case is outside the domain, or return None."""

    @abstractmethod
    def bounds(self) -> str:
        """Name the cases, with every limit on them."""

    @abstractmethod
    def size(self, case: Case) -> Size:
        """Return what shrinking makes smaller."""

    @abstractmethod
    def show_size(self, case: Case) -> str: ...

    @abstractmethod
    def layers(self, most: int) -> Iterator[Layer]:
        """List the smallest cases, about `most` of them at most."""

    def having(self, **arguments: object) -> "Domain":
        """Return the same cases, each with more arguments, such as `k=numbers(1, 5)`."""
        from checker.engine.domains.composed import Composed

        return Composed(self, {}).having(**arguments)

    def tie_break(self, case: Case) -> tuple[Any, ...]:
        """Order cases of one size, so that shrinking ends at the easiest to read."""
        return ()

    def dimensions(self, case: Case) -> dict[str, int]:
        """Return the case's size in named numbers. The first is its scale, which the ladder climbs."""
        return {"size": self.size(case)[0]}

    def is_large(self, case: Case) -> bool:
        """Whether a claim that is quick on the bulk draws might take too much time or memory on this case."""
        return False

    def strategy(self) -> "SearchStrategy[Case] | None":
        return None

    def like(self, drawn: Case, failing: Case, rng: Random) -> Case:
        """Give a newly drawn case whatever may have made the other one fail, and does not depend on its size."""
        return drawn

    def shortcuts(self, case: Case) -> Iterable[Case]:
        """Yield the few steps that are worth most. They come before the passes."""
        return ()

    def shrink_passes(self) -> Sequence[ShrinkPass]:
        return ()

    def thinnings(self) -> Sequence[Thinning]:
        """Return some, if a failure may hang on the whole course of a run, so that any step may lose it."""
        return ()

    def parts(self, case: Case) -> Parts | None:
        return None

    def neighbour(self, case: Case, rng: Random, keeping: Keeping = Keeping.NOTHING) -> Case | None:
        """Return a random case close to this one, perhaps outside the domain. None if it has no move."""
        return None

    def moves(self) -> Mapping[str, Move]:
        """Return the moves of the adaptive search, by name. That learns which of them pay."""
        return {keeping.name: partial(self._step, keeping) for keeping in Keeping}

    def shape_of(self, case: Case) -> Mapping[str, int]:
        """Return a few coarse numbers. Cases that differ in one of them are kept apart in the population."""
        return {}

    def hardness(self, case: Case) -> float:
        """Return how hard the case is for the best algorithms, if that is known."""
        return 0

    def traits(self, case: Case) -> frozenset[str]:
        """Return the classes that the case lies in, of those that `narrowed` knows."""
        return frozenset()

    def narrowed(self, traits: frozenset[str]) -> "Domain":
        """Return a domain whose layers list only the cases that have all these traits, and so reach further."""
        return self

    def promise(self, case: Case) -> Promise | None:
        return None

    def _step(self, keeping: Keeping, case: Case, rng: Random, mate: Case) -> Case | None:
        return self.neighbour(case, rng, keeping)


def band(number: int) -> int:
    """Round a count down to four significant bits, so that near ones fall together."""
    dropped = max(0, number.bit_length() - 4)
    return number >> dropped << dropped


def scale(domain: Domain, case: Case) -> int:
    """Return the first of the case's dimensions, such as its number of variables."""
    return next(iter(domain.dimensions(case).values()))


def count_parts(domain: Domain, case: Case) -> int:
    parts = domain.parts(case)
    return parts.number if parts else 0
