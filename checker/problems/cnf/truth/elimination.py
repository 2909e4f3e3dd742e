"""Eliminate a formula's variables one by one. That is cheap for as long as each has few neighbours."""

from collections import defaultdict
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from typing import Any

import numpy as np

from checker.problems.cnf.formula import Clause, support

_Table = tuple[tuple[int, ...], Any]
"""Some variables in increasing order, and an array with a count for each assignment to them."""


def elimination_order(clauses: Iterable[Clause], most_neighbours: int) -> list[int] | None:
    """Order the variables, each time taking one with the fewest neighbours. Return None if that is too many.

    Variables are neighbours if they share a clause, and those of an eliminated variable become neighbours.
    """
    neighbours = defaultdict[int, set[int]](set)
    for variables in map(support, clauses):
        if len(variables) > most_neighbours + 1:
            return None
        for variable in variables:
            neighbours[variable].update(other for other in variables if other != variable)
    waiting = [(len(others), variable) for variable, others in neighbours.items()]
    heapify(waiting)
    order = []
    while waiting:
        degree, variable = heappop(waiting)
        if variable not in neighbours or degree != len(neighbours[variable]):
            continue  # A later entry has replaced this one.
        if degree > most_neighbours:
            return None
        order.append(variable)
        others = neighbours.pop(variable)
        for other in others:
            neighbours[other] = (neighbours[other] | others) - {other, variable}
            heappush(waiting, (len(neighbours[other]), other))
    return order


def count_by_elimination(clauses: Iterable[Clause], order: list[int]) -> int:
    """Count the models over the variables in the order. No clause may be empty or repeat a variable."""
    position = {variable: at for at, variable in enumerate(order)}
    buckets = defaultdict[int, list[_Table]](list)
    for clause in clauses:
        table = _table_of(clause)
        buckets[min(table[0], key=position.__getitem__)].append(table)
    count = 1
    for variable in order:
        variables, counts = _product(buckets.pop(variable))
        counts = counts.sum(axis=variables.index(variable))
        if rest := tuple(each for each in variables if each != variable):
            buckets[min(rest, key=position.__getitem__)].append((rest, counts))
        else:
            count *= counts
    return count


def _table_of(clause: Clause) -> _Table:
    counts = np.ones((2,) * len(clause), dtype=object)  # Python's integers cannot overflow.
    counts[tuple(int(literal < 0) for literal in sorted(clause, key=abs))] = 0
    return support(clause), counts


def _product(tables: list[_Table]) -> _Table:
    variables = support(variable for own, _ in tables for variable in own)
    product: Any = 1
    for own, counts in tables:
        product = product * counts.reshape([2 if variable in own else 1 for variable in variables])
    return variables, product
