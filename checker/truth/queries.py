"""Large SAT queries. Their proofs would be too long to check here, so "unsatisfiable" takes two solvers."""

from collections.abc import Callable, Sequence
from itertools import count

from checker.errors import OracleError

SOLVERS = {"glucose4": "Glucose", "cadical153": "CaDiCaL"}
_CONFLICTS_A_SLICE = 5_000


class UndecidedError(Exception):
    """The query ran out of conflicts or time."""


def decide(
    clauses: Sequence[Sequence[int]], conflicts: int | None, should_stop: Callable[[], bool]
) -> set[int] | None:
    """The true literals of a model, or None if both solvers find that there is none."""
    first, second = SOLVERS
    if (model := _ask(first, clauses, conflicts, should_stop)) is not None:
        return model
    if _ask(second, clauses, conflicts, should_stop) is not None:
        raise OracleError(f"{' and '.join(SOLVERS.values())} disagree on a query")
    return None


def _ask(
    name: str, clauses: Sequence[Sequence[int]], conflicts: int | None, should_stop: Callable[[], bool]
) -> set[int] | None:
    import pysolvers
    from pysat.solvers import Solver

    with Solver(name=name, bootstrap_with=clauses) as solver:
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
