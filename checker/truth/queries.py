"""Large SAT queries. Their proofs would be too long to check here, so "unsatisfiable" takes both solvers."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count

SOLVERS = {"glucose4": "Glucose", "cadical153": "CaDiCaL"}
_CONFLICTS_A_SLICE = 5_000


class UndecidedError(Exception):
    """The query ran out of conflicts or time."""


def decide(
    name: str, clauses: Iterable[Sequence[int]], conflicts: int | None, should_stop: Callable[[], bool]
) -> set[int] | None:
    """One solver's answer: the true literals of a model, or None."""
    import pysolvers
    from pysat.solvers import Solver

    with Solver(name=name, bootstrap_with=list(clauses)) as solver:
        for spent in count(0, _CONFLICTS_A_SLICE):
            if should_stop() or (conflicts is not None and spent >= conflicts):
                break
            solver.conf_budget(_CONFLICTS_A_SLICE)
            try:
                answer = solver.solve_limited()
            except pysolvers.error as interrupt:  # How PySAT reports Ctrl-C.
                raise KeyboardInterrupt from interrupt
            if answer is not None:
                return set(solver.get_model()) if answer else None
    raise UndecidedError
