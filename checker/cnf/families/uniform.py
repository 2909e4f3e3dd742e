"""Formulas whose clauses are drawn independently."""

from collections.abc import Iterator
from math import log

import numpy as np
from numpy.random import Generator

from checker.cnf.families.drawing import as_formulas, random_clauses, random_signs, random_supports
from checker.cnf.formula import Formula, unchecked

_WIDEST_DENSITY = 5  # Past this width, a formula at the threshold is too long to be a small case.


def threshold(n: int, k: int) -> int:
    """The number of clauses at which one model is expected to survive."""
    return max(1, round(n * log(2) / -log(1 - 0.5 ** min(k, _WIDEST_DENSITY))))


def _any_density(rng: Generator, n: int, k: int) -> int:
    return max(1, round(threshold(n, k) * 2 ** rng.uniform(-3, 1)))


def uniform(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    """Uniform clauses, from an eighth of the threshold to twice it: the baseline."""
    return as_formulas(n, random_clauses(rng, n, k, count, _any_density(rng, n, k)))


def near_threshold(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    """Uniform clauses where both answers are likely and search is hardest."""
    m = max(1, round(threshold(n, k) * rng.uniform(0.8, 1.1)))
    return as_formulas(n, random_clauses(rng, n, k, count, m))


def planted(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    """Clauses that a hidden assignment satisfies: dense yet satisfiable, which shows false negatives."""
    m = max(1, round(threshold(n, k) * rng.uniform(0.3, 2)))
    variables = random_supports(rng, n, k, count, m)
    hidden = random_signs(rng, count, n + 1)[np.arange(count)[:, None, None], variables]
    agrees = random_signs(rng, count, m, k)
    agrees[..., 0] = np.where((agrees < 0).all(axis=-1), 1, agrees[..., 0])
    return as_formulas(n, variables * hidden * agrees)


def horn(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    """At most one positive literal a clause: long chains of propagation, and lopsided counts."""
    m = _any_density(rng, n, k)
    clauses = -random_supports(rng, n, k, count, m)
    clauses[..., 0] *= np.where(rng.random((count, m)) < rng.uniform(0.5, 1), -1, 1)
    return as_formulas(n, rng.permuted(clauses, axis=-1))


def mixed(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    """Clauses of every length from 1 to k, which reach the code for units and binary clauses."""
    m = _any_density(rng, n, min(k, 3))
    lengths = 1 + rng.binomial(k - 1, rng.uniform(0.4, 0.95), (count, m))
    for clauses, cuts in zip(random_clauses(rng, n, k, count, m).tolist(), lengths.tolist(), strict=True):
        yield unchecked(n, tuple(tuple(clause[:cut]) for clause, cut in zip(clauses, cuts, strict=True)))
