"""Try a solver on two trivial formulas before a hunt, so that a fault of the set-up is not filed as the solver's."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import product

from checker.engine.claims.evaluate import ClaimError
from checker.engine.hunt.unit import Finding
from checker.errors import InputError
from checker.fuzz.inputs import Limits
from checker.fuzz.tested import Tested
from checker.problems.cnf.formula import Formula
from checker.solvers.options import Settings
from checker.solvers.reply import LEAK

_WIDEST_UNSATISFIABLE = 8  # It takes 2**width clauses.


def try_set_up(tested: Tested, each_settings: Iterable[Settings]) -> list[Finding]:
    """Raise InputError if the solver crashes on both formulas under some settings. Return its other failures."""
    solver, findings = tested.running(), []
    for settings in each_settings:
        cases = [{"formula": each, "options": settings} for each in trivial_formulas(tested.limits)]
        crashes = []
        for case in cases:
            with suppress(ClaimError):  # The hunt reports output that it cannot understand.
                run = solver.run(case, tested.spec.timeout, checks_proof=True)
                if run.faults:
                    findings.append(Finding(case, "a trivial formula"))
                if run.timed_out:  # Each further one would take as long.
                    return findings
                if run.place and run.place != LEAK:
                    crashes.append(run.description)
        if len(crashes) == len(cases):
            how = f" with {' '.join(settings)}" if settings else ""
            advice = ""
            if not (settings or tested.spec.is_hosted) and crashes[0].startswith("exit status"):
                advice = ". If that status is normal for it, give it with --normal-status"
            raise InputError(
                f"{tested.spec.name} crashes on both of two trivial formulas{how}, "
                f"so most likely it is set up wrongly: {crashes[0]}{advice}"
            )
    solver.start_afresh()
    return findings


def trivial_formulas(limits: Limits) -> list[Formula]:
    """Return a satisfiable and an unsatisfiable one, as unlike as the limits allow, so that one bug spares one."""
    width = limits.width or min(3, limits.max_width or 3, limits.max_variables or 3)
    satisfiable = Formula(width, [range(1, width + 1)])
    narrowest = limits.width or 1
    if narrowest > _WIDEST_UNSATISFIABLE:
        return [satisfiable, Formula(width, [range(-width, 0)])]
    every_sign = product(*((v, -v) for v in range(1, narrowest + 1)))
    return [satisfiable, Formula(narrowest, every_sign)]
