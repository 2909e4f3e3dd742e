"""Experiments: a paper's own, repeated, and growth curves beside the papers' bounds."""

from collections.abc import Callable

from checker.measures import decay, extremes, greedy_cost, leaves, pagnis
from checker.measures.table import Setup, Table

MEASURES: dict[str, Callable[[Setup], list[Table]]] = {
    "pagnis": pagnis.measure,
    "greedy-cost": greedy_cost.measure,
    "leaves": leaves.measure,
    "decay": decay.measure,
    "extremes": extremes.measure,
}
