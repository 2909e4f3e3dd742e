"""Families of formulas. Uniform random 3-SAT alone finds almost nothing, so each adds a kind of structure.

A family takes a random generator, a number of variables n, a clause width k ≤ n and a count. It picks its own
parameters once, then yields up to that many formulas. In bulk they have at most n variables, and elsewhere about n.
"""

from collections.abc import Callable, Iterator
from enum import Flag, auto
from random import Random
from typing import NamedTuple

from numpy.random import Generator

from checker.engine.domains.family import python_random
from checker.problems.cnf.families import (
    circuits,
    designs,
    overlapping,
    parity,
    principles,
    splitting,
    structured,
    uniform,
    untidy,
    workloads,
)
from checker.problems.cnf.formula import Formula

Draw = Callable[[Generator, int, int, int], Iterator[Formula]]


class Trait(Flag):
    """Where a family is used, and what it needs of a domain."""

    NONE = 0
    BULK = auto()
    LADDER = auto()
    SOLVERS = auto()
    """It is drawn in bulk for `fuzz` alone, and picks its own widths."""
    FEW = auto()
    """It has only a few members of each size, and stops when it has given them."""
    MIXED = auto()
    """It is of no use where all clauses are as long."""
    UNTIDY = auto()
    LONG = auto()
    """It takes far more than n variables, for one long clause."""


class FormulaFamily(NamedTuple):
    name: str
    draw: Draw
    traits: Trait
    span: range | None = None
    """The numbers of variables at which it makes a clause-learning solver work, if it does."""
    weight: int = 1
    """Its shares of a rung."""


def _workload(
    name: str, one: Callable[[Random, int], Formula], span: range, weight: int = 2
) -> FormulaFamily:
    """A workload picks its parameters anew for each formula, and its widths too."""

    def draw(rng: Generator, n: int, k: int, count: int) -> Iterator[Formula]:
        random = python_random(rng)
        return (one(random, n) for _ in range(count))

    return FormulaFamily(name, draw, Trait.NONE, span, weight)


_BOTH, _FEW = Trait.BULK | Trait.LADDER, Trait.LADDER | Trait.FEW

FAMILIES = {
    family.name: family
    for family in (
        FormulaFamily("splitting", splitting.sparse_splitting, _FEW),
        FormulaFamily("each-sign-pattern", structured.each_sign_pattern, _FEW),
        # A size has one cage, and an algorithm that breaks ties by order may fail on few of its numberings.
        FormulaFamily("cage", parity.tseitin_on_cages, _FEW, weight=parity.NUMBERINGS),
        FormulaFamily("tseitin", parity.tseitin, _BOTH, range(18, 46)),
        FormulaFamily("critical", uniform.critical, Trait.LADDER),
        FormulaFamily("dense", uniform.dense, Trait.LADDER),
        FormulaFamily("uniform", uniform.uniform, _BOTH),
        FormulaFamily("near-threshold", uniform.near_threshold, Trait.BULK),
        FormulaFamily("planted", uniform.planted, _BOTH),
        FormulaFamily("deceptive", uniform.deceptive, Trait.LADDER),
        FormulaFamily("monotone", uniform.monotone, Trait.LADDER),
        FormulaFamily("horn", uniform.horn, _BOTH),
        FormulaFamily("parity", parity.parity, _BOTH),
        FormulaFamily("planted-parity", parity.planted_parity, Trait.LADDER, range(40, 151)),
        FormulaFamily("regular", designs.regular, Trait.LADDER),
        FormulaFamily("steiner", designs.steiner, Trait.LADDER),
        FormulaFamily("cyclic", designs.cyclic, Trait.LADDER),
        FormulaFamily("random-splitting", splitting.random_splitting, Trait.LADDER),
        FormulaFamily("combinations", principles.all_combinations, _FEW),
        FormulaFamily("chain", principles.chain, Trait.LADDER),
        FormulaFamily("large-pigeonhole", principles.large_pigeonhole, _FEW, range(20, 57)),
        FormulaFamily("ordering", principles.ordering, _FEW),
        FormulaFamily("pebbling", principles.pebbling, Trait.LADDER, range(100, 801)),
        FormulaFamily("colouring", principles.colouring, Trait.LADDER, range(150, 751)),
        FormulaFamily("subset-cardinality", principles.subset_cardinality, Trait.LADDER),
        FormulaFamily("sign-pattern", structured.sign_pattern, Trait.BULK),
        FormulaFamily("tight", structured.tight, Trait.BULK),
        FormulaFamily("pigeonhole", structured.pigeonhole, Trait.BULK),
        FormulaFamily("mixed", uniform.mixed, _BOTH | Trait.MIXED),
        FormulaFamily("hinge", structured.hinge, Trait.BULK | Trait.MIXED),
        FormulaFamily("untidy", untidy.untidy, _BOTH | Trait.UNTIDY),
        FormulaFamily("sparse", untidy.sparse, Trait.BULK | Trait.UNTIDY),
        FormulaFamily("long-clause", untidy.long_hinge, Trait.BULK | Trait.UNTIDY | Trait.LONG),
        FormulaFamily("crowded", overlapping.crowded, Trait.SOLVERS),
        FormulaFamily("tangled-gates", overlapping.tangled_gates, Trait.SOLVERS),
        _workload("threshold", workloads.threshold, range(50, 191), weight=4),
        _workload("few-models", workloads.few_models, range(50, 221), weight=3),
        _workload("below-threshold", workloads.sparse, range(150, 1_501)),
        _workload("mixed-lengths", workloads.mixed_lengths, range(100, 601)),
        _workload("layered", workloads.layered, range(50, 901)),
        _workload("stretched", workloads.stretched, range(150, 3_001)),
        _workload("buried", workloads.buried, range(100, 2_501)),
        _workload("gates", workloads.gates_and_equations, range(80, 601)),
        _workload("circuit", circuits.constrained_circuit, range(80, 1_001)),
        _workload("miter", circuits.miter, range(100, 901)),
        _workload("factoring", circuits.factoring, range(150, 1_001)),
        _workload("latin-square", workloads.latin_square, range(400, 1_401), weight=1),
    )
}
