"""Ask one SAT query about every case of a size, to find a counterexample or to rule that size out."""

from checker.engine.evaluate import ClaimError, describe_exception
from checker.engine.query import Symbolic
from checker.engine.run import Find, Run
from checker.errors import OracleError
from checker.truth.queries import SOLVERS, UndecidedError, decide

_SEARCH = "a SAT query"


def search_symbolically(run: Run, fewer_variables_than: int | None = None) -> Find | None:
    if (plan := run.claim.symbolic) is None:
        return None
    run.cleared = plan.first - 1
    for n in range(plan.first, plan.reach[run.budget.name] + 1):
        if n == fewer_variables_than:
            break
        run.begin(f"SAT query, {n} variables")
        try:
            if find := _ask(run, plan, n, None, None, until=0.5):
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
    run.begin(f"SAT query, under {len(formula.clauses)} clauses")
    try:
        shorter = _ask(run, plan, formula.variables, len(formula.clauses) - 1, run.budget.conflicts, until=1)
    except UndecidedError:
        return None
    if shorter is None:
        run.least = run.domain.size(find.case)
    return shorter


def cleared_scope(run: Run) -> str | None:
    plan = run.claim.symbolic
    if plan is None or run.cleared is None or run.cleared < plan.first:
        return None
    return f"{plan.covers} on at most {run.cleared} variables, by SAT queries to {' and '.join(SOLVERS.values())}"


def _ask(
    run: Run, plan: Symbolic, n: int, most_clauses: int | None, conflicts: int | None, until: float
) -> Find | None:
    try:
        models = (
            (query, decide(query.clauses, conflicts, lambda: run.past(until)))
            for query in plan.queries(n, most_clauses)
        )
        case = next((query.case_of(model) for query, model in models if model is not None), None)
    except UndecidedError:
        raise
    except OracleError as error:
        raise ClaimError(str(error), oracles=True) from error
    except Exception as error:
        raise ClaimError(f"the encoding raised {describe_exception(error)}") from error
    if case is None:
        return None
    too_long = most_clauses is not None and len(case["formula"].clauses) > most_clauses
    if too_long or run.domain.objection(case) or not run.fails(case, run.sampled):
        raise ClaimError(
            "the encoding is wrong: its model is not a counterexample of the size asked for", case
        )
    return Find(case, _SEARCH)
