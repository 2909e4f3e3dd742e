"""Simulated annealing over the moves that a domain supplies. It knows nothing of claims."""

from collections.abc import Callable, Iterator
from math import exp
from random import Random
from typing import NamedTuple

from numpy.random import default_rng

from checker.engine.domain import Case, Domain

Score = Callable[[Case], float | None]
"""Higher is better. None puts a case out of bounds."""

_STARTS_A_FAMILY = 8
_TRIAL_STEPS = 40
_WARMTH = 0.15  # The first temperature, as a share of the usual loss from a bad move.


class Visit(NamedTuple):
    case: Case
    score: float | None
    is_record: bool
    """The best of its chain so far."""
    family: str


def anneal(
    domain: Domain, score: Score, rng: Random, length: int, restart: int, below: Case | None = None
) -> Iterator[Visit]:
    """One chain, from the best of some draws from every family. It yields every case that is scored.

    The chain keeps to its family's structure, except at every third restart, or if those moves leave the
    score as it is.
    """
    start: Visit | None = None
    for family, case in _starts(domain, rng, length, below):
        first = score(case)
        is_record = first is not None and (start is None or start.score is None or first > start.score)
        yield (visit := Visit(case, first, is_record, family))
        start = visit if is_record else start
    if start is None or start.score is None:
        return
    case, value, record, usual_loss, changes = start.case, start.score, start.score, 0.0, 0
    for step in range(length):
        keep_structure = restart % 3 < 2 and (step < _TRIAL_STEPS or changes > _TRIAL_STEPS // 4)
        if (candidate := domain.neighbour(case, rng, keep_structure)) is None:
            return
        if candidate == case or domain.objection(candidate) or not _is_below(domain, candidate, below):
            continue
        new = score(candidate)
        yield Visit(candidate, new, new is not None and new > record, start.family)
        if new is None:
            continue
        changes += keep_structure and new != value
        if new < value:  # Scores come in any unit, so the temperature is learnt from them.
            usual_loss += (value - new - usual_loss) * (0.05 if usual_loss else 1)
        if new >= value or rng.random() < exp((new - value) / (_WARMTH * usual_loss * (1 - step / length))):
            case, value, record = candidate, new, max(record, new)


def _starts(domain: Domain, rng: Random, length: int, below: Case | None) -> Iterator[tuple[str, Case]]:
    families, generator = domain.families(), default_rng(rng.getrandbits(62))
    for _ in range(max(_STARTS_A_FAMILY, length // 100)):
        for name, batch in families.items():
            yield from ((name, case) for case in batch(generator, 1, below) if _is_below(domain, case, below))


def _is_below(domain: Domain, case: Case, below: Case | None) -> bool:
    return below is None or domain.size(case)[0] < domain.size(below)[0]
