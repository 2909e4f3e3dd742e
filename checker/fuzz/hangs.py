"""Tell a hang from slowness. A time-out is a hang only if it is out of line with the solver's own times."""

from functools import lru_cache
from math import ceil
from random import Random

from numpy.random import default_rng

from checker.engine.domains.domain import Case, Domain
from checker.fuzz.running import RunningSolver, formula_in
from checker.problems.cnf.families import FAMILIES
from checker.problems.cnf.formula import Formula, unchecked
from checker.problems.cnf.truth.oracle import is_satisfiable
from checker.solvers.options import Settings

_PROOFS_OF_STRENGTH = {"critical": 150, "miter": 200, "pebbling": 400}
_PROBES = 7
_SMALLEST_SHARE = 0.01


def is_hang(solver: RunningSolver, domain: Domain, case: Case) -> bool:
    """Judge a case that outlasted the full limit, by the solver's times on random cases of its size.

    If those time out too, close in on the size at which that begins. Just below it a slow solver is already slow,
    and one that hangs is not.
    """
    if "text" in case:  # A layout is no reason to be much slower than the plain one.
        plain = {"formula": case["formula"], "options": case["options"]}
        return solver.run(plain, solver.spec.timeout, checks_proof=True).seconds < solver.spec.timeout / 2
    if is_strong(solver, case["options"]):
        return True
    formula, rng = formula_in(case), Random(0)

    def times_out(share: float) -> bool:
        """Run the solver on a case of this share of the size."""
        given = {"formula": _drawn_like(formula, share, rng), "options": case["options"]}
        if (probe := domain.codec.adopt(given, default_rng(rng.getrandbits(62)))) is None:
            return False
        return solver.run(probe, solver.spec.timeout, checks_proof=False).timed_out

    times_out(_SMALLEST_SHARE)  # So that its time to start is known.
    answered, unanswered, share = 0.0, 1.0, 1.0
    for _ in range(_PROBES):
        if solver.has_been_slow_up_to(formula):
            return False
        if times_out(share):
            unanswered = share
        else:
            answered = share
        share = (answered + unanswered) / 2
    return not solver.has_been_slow_up_to(formula)


@lru_cache(maxsize=100)
def is_strong(solver: RunningSolver, settings: Settings = ()) -> bool:
    """Return whether it is quick and right on a few formulas that need a fast solver which learns clauses.

    Options may make a strong solver weak, so it has those of the case.
    """
    formulas = (
        next(FAMILIES[name].draw(default_rng(0), size, 3, 1)) for name, size in _PROOFS_OF_STRENGTH.items()
    )
    for formula in formulas:
        answer = solver.solver.run(formula, solver.spec.timeout / 10, settings).satisfiable
        if answer is None or answer != is_satisfiable(formula):
            return False
    return True


def _drawn_like(formula: Formula, share: float, rng: Random) -> Formula:
    """Draw a formula with this share of the other's variables and clauses, and clauses as long."""
    variables = range(1, ceil(share * formula.variables) + 1)
    clauses = []
    for clause in formula.clauses[: ceil(share * len(formula.clauses))]:
        chosen = rng.sample(variables, min(len(clause), len(variables)))
        clauses.append(tuple(rng.choice((v, -v)) for v in chosen))
    return unchecked(len(variables), tuple(clauses))
