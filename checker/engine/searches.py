"""The searches for a first counterexample, each as a series of units."""

from collections.abc import Iterable, Iterator
from itertools import count

from checker.engine.domain import Layer
from checker.engine.run import Run
from checker.engine.stint import Data, Find, Unit, decode_find


def enumerate_smallest(run: Run) -> Find | None:
    length, until = run.budget.enumerated_a_unit, 0.1 if run.domain.families() else 1
    units = (Unit("enumerate", {"first": first, "count": length}) for first in count(0, length))
    for report in run.do("enumeration", units, until, run.enumerated):
        if layer := report.get("layer"):
            run.covered = Layer((), layer["scope"], tuple(layer["floor"]), layer["is_last"])
            run.met_when_covered = run.enumerated.met - report["met"] + layer["met"]
        if "find" in report or report.get("ended"):
            return _first_find(run, [report])
    return None


def draw_families(run: Run) -> Find | None:
    if not run.domain.families():
        return None
    units = (Unit("draw", {"index": index}) for index in indices(run, run.budget.drawing_units))
    return _first_find(run, run.do("families", units, 0.15 if run.claim.score else 0.9))


def ask_hypothesis(run: Run) -> Find | None:
    return _first_find(run, run.do("Hypothesis", [Unit("hypothesis", {})], 1))


def search_by_score(run: Run, below: Find | None = None, *, until: float = 0.9) -> Find | None:
    """With `below`, only cases that are smaller in the first measure of size are visited."""
    if run.claim.score is None or not run.domain.families():
        return None
    ceiling = below and below.encoded(run.domain)["case"]
    units = (
        Unit("anneal", {"index": index, "below": ceiling})
        for index in indices(run, run.budget.chains, run.chains)
    )
    for report in run.do("annealing", units, until):
        run.chains += 1
        if find := _first_find(run, [report]):
            return find
    return None


def indices(run: Run, most: int, first: int = 0) -> Iterator[int]:
    """In a timed hunt the clock ends them, and not the count."""
    return iter(range(first, most)) if run.budget.seconds is None else count(first)


def _first_find(run: Run, reports: Iterable[Data]) -> Find | None:
    return next((decode_find(run.domain, report["find"]) for report in reports if "find" in report), None)
