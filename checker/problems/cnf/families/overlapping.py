"""Tiny formulas in which gates share their inputs and outputs.

A preprocessor that finds gates and merges them meets its corner cases there: an input equal to an output, or two
definitions of one variable. A real circuit has none of those.
"""

from collections.abc import Iterator
from random import Random

from numpy.random import Generator

from checker.engine.domains.family import python_random
from checker.problems.cnf.families.circuits import gate_clauses
from checker.problems.cnf.formula import Clause, Formula, unchecked

_INPUTS = {"and": 2, "xor": 2, "ite": 3}


def crowded(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    """So many short clauses on three to five variables that gates arise by chance."""
    random = python_random(rng)
    for _ in range(count):
        variables, share_of_pairs = (
            min(n, random.choice((3, 4, 4, 4, 5))),
            random.choice((0, 0.05, 0.15, 0.3)),
        )
        lengths = (
            2 if random.random() < share_of_pairs else 3
            for _ in range(random.randint(3 * variables, 8 * variables))
        )
        yield _of_distinct(variables, [_literals(random, variables, length) for length in lengths])


def tangled_gates(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
    """Gates and equivalences on any of the variables, so with cycles."""
    random = python_random(rng)
    for _ in range(count):
        variables, clauses = min(n, random.randint(4, 8)), list[Clause]()
        for _ in range(random.randint(2, variables + 2)):
            kind = random.choice(list(_INPUTS))
            out, *inputs = _literals(random, variables, _INPUTS[kind] + 1)
            if len(inputs) < _INPUTS[kind] or random.random() < 0.25:
                kind, inputs = "and", inputs[:1]  # Of one input, that is an equivalence.
            clauses += gate_clauses(kind, out, inputs)
        random.shuffle(clauses)
        yield _of_distinct(variables, clauses)


def _of_distinct(variables: int, clauses: list[Clause]) -> Formula:
    return unchecked(variables, tuple({frozenset(clause): clause for clause in clauses}.values()))


def _literals(random: Random, variables: int, length: int) -> Clause:
    return tuple(
        random.choice((v, -v)) for v in random.sample(range(1, variables + 1), min(length, variables))
    )
