"""Run a claim about whole numbers on unknown ones, once for each way through its branches."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import z3

from checker.proofs.model import Term
from checker.proofs.numbers import Number, Path, RefusedError, unknown_fractions
from checker.proofs.solving import Obligation, ask_z3
from checker.proofs.theory import Bounds, bounds_as_formulas

_MOST_PATHS = 128
_WORK_A_WITNESS = 2_000_000


@dataclass(frozen=True)
class Way:
    """One way through the claim, and what came of it."""

    path: Path
    result: Any
    witness: dict[str, int] | None
    """Real arguments that go this way, or None if z3 shows that none do."""

    def obligations(self) -> list[Obligation]:
        """Return what shows that the ways not taken from here cannot be."""
        if self.witness is not None:
            return self.path.ruled_out
        return [*self.path.ruled_out, _impossible(self.path.conditions)]


def ways_through(run: Callable[[dict[str, Any]], Any], bounds: Bounds) -> Iterator[Way]:
    """Call `run` with unknown arguments along every path. Raises RefusedError if that cannot be done faithfully."""
    pending: list[list[bool]] = [[]]
    for _ in range(_MOST_PATHS):
        path = Path(bounds_as_formulas(bounds), first_ways := pending.pop())
        with unknown_fractions():
            result = run({name: Number(path, z3.Int(name)) for name in bounds})
        if path.refusal or len(path.ways) < len(first_ways):
            raise RefusedError(path.refusal or "it takes other branches when it is run again")
        yield Way(path, result, witness_of(path.conditions, bounds))
        pending += path.forks
        if not pending:
            return
    raise RefusedError("it has too many paths")


def obligations_along(ways: list[Way], bounds: Bounds) -> list[Obligation]:
    """Return what z3 showed on the way, and last, that the paths leave out no case."""
    possible = [z3.And(way.path.conditions) for way in ways if way.witness is not None]
    steps = [each for way in ways for each in way.obligations()]
    lemmas = [z3.Implies(z3.And(each.hypotheses), each.conclusion) for each in steps]
    covering = Obligation(
        "every case takes a path on which the claim holds",
        [*bounds_as_formulas(bounds), *lemmas],
        z3.Or(possible),
    )
    return [*steps, covering]


def _impossible(conditions: list[Term]) -> Obligation:
    return Obligation("no case takes a path", conditions, z3.BoolVal(False))


def witness_of(conditions: list[Term], bounds: Bounds) -> dict[str, int] | None:
    """Return arguments that meet the conditions, or None if none do. Raises RefusedError if z3 gives up."""
    answer, solver = ask_z3(_impossible(conditions), _WORK_A_WITNESS)
    if answer == z3.unknown:
        raise RefusedError("z3 gave up")
    if answer == z3.unsat:
        return None
    model = solver.model()
    found = {symbol.name().removesuffix("$"): model[symbol] for symbol in model.decls()}
    return {name: found[name].as_long() for name in bounds}
