"""What a claim supplies for the symbolic search."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

from checker.engine.domain import Case


@dataclass(frozen=True)
class Query:
    """Clauses whose models are counterexamples, and the way from a model's true literals to its case."""

    clauses: Sequence[Sequence[int]]
    case_of: Callable[[Set[int]], Case]


@dataclass(frozen=True)
class Symbolic:
    """For a domain of formulas of one width, in which fewer variables is smaller."""

    queries: Callable[[int, int | None], Iterable[Query]]
    """Together they cover every case on n variables, with at most so many clauses if that is given."""
    first: int
    """The fewest variables of any case."""
    reach: Mapping[str, int]
    """The most variables to try, by the budget's name."""
    covers: str
    """Words for the scope, such as "every 3-SAT formula"."""
    last: int | None = None
    """The most variables of any case, if the queries can cover the whole domain."""
