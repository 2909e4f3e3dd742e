"""Weights on a formula's clauses, as in weighted partial MaxSAT, and the two WCNF formats."""

from collections.abc import Iterable
from operator import index

from checker.problems.cnf.formula import Clause, Formula

Weights = tuple[int | None, ...]
"""One for each clause, in order. None marks a hard clause, which must be satisfied."""


def checked_weights(formula: Formula, weights: Iterable[int | None] | None) -> Weights:
    """Return the weights as a tuple, with 1 for each clause if none are given. Raise ValueError on bad ones."""
    if weights is None:
        return (1,) * len(formula.clauses)
    try:
        listed = tuple(None if weight is None else index(weight) for weight in weights)
    except TypeError:
        raise ValueError("each weight must be a whole number, or None for a hard clause") from None
    if len(listed) != len(formula.clauses):
        raise ValueError(f"there are {len(listed)} weights for {len(formula.clauses)} clauses")
    if any(weight is not None and weight < 0 for weight in listed):
        raise ValueError("a weight cannot be negative")
    return listed


def cost_of(formula: Formula, weights: Weights, assignment: Iterable[int]) -> int | None:
    """Return the weight of the clauses with no true literal, or None if one of those is hard."""
    true, cost = set(assignment), 0
    for clause, weight in zip(formula.clauses, weights, strict=True):
        if true.isdisjoint(clause):
            if weight is None:
                return None
            cost += weight
    return cost


def write_wcnf(formula: Formula, weights: Weights) -> str:
    """Write the format of the MaxSAT Evaluations since 2022. It has no header, and `h` marks a hard clause."""
    return _clause_lines(formula.clauses, weights, hard="h")


def write_classic_wcnf(formula: Formula, weights: Weights) -> str:
    """Write the older format. Its header names a top weight, which marks a hard clause."""
    top = 1 + sum(filter(None, weights))
    header = f"p wcnf {formula.variables} {len(formula.clauses)} {top}\n"
    return header + _clause_lines(formula.clauses, weights, hard=str(top))


def _clause_lines(clauses: Iterable[Clause], weights: Weights, hard: str) -> str:
    lines = []
    for clause, weight in zip(clauses, weights, strict=True):
        words = (hard if weight is None else weight, *clause, 0)
        lines.append(" ".join(map(str, words)) + "\n")
    return "".join(lines)
