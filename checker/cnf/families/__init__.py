"""Families of formulas. Uniform random 3-SAT alone finds almost nothing, so each adds a kind of structure.

A family takes a random generator, a number of variables n, a clause width k ≤ n and a count. It picks
its own parameters once, then yields up to that many formulas on at most n variables.
"""

from collections.abc import Callable, Iterator

from numpy.random import Generator

from checker.cnf.families import parity, structured, uniform, untidy
from checker.cnf.formula import Formula

Family = Callable[[Generator, int, int, int], Iterator[Formula]]

EXACT_WIDTH: dict[str, Family] = {
    "uniform": uniform.uniform,
    "near-threshold": uniform.near_threshold,
    "planted": uniform.planted,
    "horn": uniform.horn,
    "parity": parity.parity,
    "tseitin": parity.tseitin,
    "sign-pattern": structured.sign_pattern,
    "tight": structured.tight,
}
ANY_WIDTH: dict[str, Family] = {
    "pigeonhole": structured.pigeonhole,
    "mixed": uniform.mixed,
    "hinge": structured.hinge,
}
UNTIDY: dict[str, Family] = {"untidy": untidy.untidy, "sparse": untidy.sparse}
LONG: dict[str, Family] = {"long-clause": untidy.long_hinge}
"""These take far more than n variables."""
