"""Ask SAT queries about every case of a size, to find a counterexample or to rule that size out."""

from itertools import product

from checker.engine.evaluate import ClaimError
from checker.engine.run import Run
from checker.engine.stint import Find, Unit, decode_find
from checker.truth.queries import SOLVERS, UndecidedError

_BOTH = " and ".join(SOLVERS.values())


def search_symbolically(run: Run, fewer_variables_than: int | None = None) -> Find | None:
    if (plan := run.claim.symbolic) is None:
        return None
    run.cleared = plan.first - 1
    for n in range(plan.first, plan.reach[run.budget.name] + 1):
        if n == fewer_variables_than:
            break
        try:
            if find := _ask(run, n, None, until=0.5):
                return find
        except UndecidedError:
            break
        run.cleared = n
    return None


def has_fewest_variables(run: Run, find: Find) -> bool:
    return run.cleared is not None and find.case["formula"].variables == run.cleared + 1


def with_fewer_clauses(run: Run, find: Find) -> Find | None:
    """For a counterexample on the fewest variables. If there is provably none shorter, the run notes that."""
    plan = run.claim.symbolic
    if plan is None or not has_fewest_variables(run, find):
        return None
    formula = find.case["formula"]
    if formula.variables > plan.reach[run.budget.name]:
        return None
    try:
        shorter = _ask(run, formula.variables, len(formula.clauses) - 1, until=0.8)
    except UndecidedError:
        return None
    if shorter is None:
        run.least = run.domain.size(find.case)
    return shorter


def cleared_scope(run: Run) -> str | None:
    plan = run.claim.symbolic
    if plan is None or run.cleared is None or run.cleared < plan.first:
        return None
    return f"{plan.covers} on at most {run.cleared} variables, by SAT queries to {_BOTH}"


def _ask(run: Run, n: int, most_clauses: int | None, until: float) -> Find | None:
    """None only if both solvers refute every cube. Raises UndecidedError if one gives up."""
    parts = list(product(SOLVERS, product((False, True), repeat=run.budget.cube_depth)))
    units = (
        Unit("query", {"n": n, "most_clauses": most_clauses, "solver": s, "cube": list(c)}) for s, c in parts
    )
    activity = f"SAT query, {n} variables" + (
        "" if most_clauses is None else f", at most {most_clauses} clauses"
    )
    refuted = 0
    for report in run.do(activity, units, until):
        if report.get("undecided"):
            break
        if "find" in report:
            if refuted >= len(parts) // len(SOLVERS):
                raise ClaimError(f"{_BOTH} disagree on a query", oracles=True)
            return decode_find(run.domain, report["find"])
        refuted += 1
    if refuted < len(parts):
        raise UndecidedError
    return None
