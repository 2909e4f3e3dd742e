"""Simulated annealing with restarts, over the moves that a domain supplies. It knows nothing of claims."""

from collections.abc import Callable, Iterator
from itertools import count
from math import exp
from random import Random
from typing import NamedTuple

from numpy.random import default_rng

from checker.engine.domain import Case, Domain

Score = Callable[[Case], float | None]
"""Higher is better. None puts a case out of bounds."""

_LONGEST_CHAIN = 6_000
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
    domain: Domain, score: Score, rng: Random, steps: int, below: Case | None = None
) -> Iterator[Visit]:
    """Yield every case that is scored, for as long as the caller takes them. `steps` only sets the chains' length."""
    length = max(1, min(_LONGEST_CHAIN, steps // 2))
    for restart in count():
        start, offered = None, False
        for family, case in _starts(domain, rng, length, below):
            value, offered = score(case), True
            is_record = value is not None and (start is None or value > start[0])
            if is_record and value is not None:
                start = value, case, family
            yield Visit(case, value, is_record, family)
        if start:
            yield from _chain(domain, score, rng, length, *start, may_break=restart % 3 == 2)
        elif not offered:
            return


def _starts(domain: Domain, rng: Random, length: int, below: Case | None) -> Iterator[tuple[str, Case]]:
    families, generator = domain.families(), default_rng(rng.getrandbits(62))
    for _ in range(max(_STARTS_A_FAMILY, length // 100)):
        for name, batch in families.items():
            for case in batch(generator, 1, below):
                if below is None or domain.size(case)[0] < domain.size(below)[0]:
                    yield name, case


def _chain(
    domain: Domain,
    score: Score,
    rng: Random,
    length: int,
    value: float,
    case: Case,
    family: str,
    *,
    may_break: bool,
) -> Iterator[Visit]:
    """It keeps to its family's structure, unless it `may_break` it, or those moves do not change the score."""
    record, usual_loss, changes = value, 0.0, 0
    for step in range(length):
        keep_structure = not may_break and (step < _TRIAL_STEPS or changes > _TRIAL_STEPS // 4)
        if (candidate := domain.neighbour(case, rng, keep_structure)) is None:
            return
        if candidate == case or domain.objection(candidate):
            continue
        new = score(candidate)
        yield Visit(candidate, new, new is not None and new > record, family)
        if new is None:
            continue
        changes += keep_structure and new != value
        if new < value:  # Scores come in any unit, so the temperature is learnt from them.
            usual_loss += (value - new - usual_loss) * (0.05 if usual_loss else 1)
        if new >= value or rng.random() < exp((new - value) / (_WARMTH * usual_loss * (1 - step / length))):
            case, value, record = candidate, new, max(record, new)
