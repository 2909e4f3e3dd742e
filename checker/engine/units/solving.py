"""Units that ask a solver about many cases at once."""

from collections import Counter
from itertools import chain

from checker.cnf.notation import counted
from checker.engine.evaluate import ClaimError, describe_exception
from checker.engine.proof import BrokenProofError, undecided_lemmas
from checker.engine.query import Query
from checker.engine.stint import Data, Find, Stint
from checker.truth.queries import UndecidedError, decide


def decide_cube(stint: Stint, n: int, most_clauses: int | None, solver: str, cube: list[bool]) -> Data:
    """A cube is the part of a query in which its busiest variables have these values."""
    assert stint.claim.symbolic
    conflicts = None if most_clauses is None else stint.budget.conflicts
    try:
        for query in stint.claim.symbolic.queries(n, most_clauses):
            if (
                model := decide(solver, chain(query.clauses, _units(query, cube)), conflicts, stint.is_over)
            ) is not None:
                case = query.case_of(model)
                break
        else:
            return {}
    except UndecidedError:
        return {"undecided": True}
    except Exception as error:
        raise ClaimError(f"the encoding raised {describe_exception(error)}") from error
    too_long = most_clauses is not None and len(case["formula"].clauses) > most_clauses
    if too_long or stint.domain.objection(case) or not stint.fails(case):
        raise ClaimError(
            "the encoding is wrong: its model is not a counterexample of the size asked for", case
        )
    return {"find": Find(case, "a SAT query").encoded(stint.domain)}


def prove(stint: Stint) -> Data:
    assert stint.claim.proof
    try:
        plan = stint.claim.proof()
        undecided = undecided_lemmas(plan)
    except BrokenProofError as error:
        raise ClaimError(str(error)) from error
    except Exception as error:
        raise ClaimError(f"the proof raised {describe_exception(error)}") from error
    return {"undecided": undecided, "scope": f"z3, {counted(len(plan.lemmas), 'lemma')}: {plan.scope}"}


def _units(query: Query, cube: list[bool]) -> list[list[int]]:
    if not cube:
        return []
    fixed = {abs(clause[0]) for clause in query.clauses if len(clause) == 1}
    busiest = Counter(map(abs, chain.from_iterable(query.clauses))).most_common(len(fixed) + len(cube))
    variables = (variable for variable, _ in busiest if variable not in fixed)
    return [[variable if value else -variable] for value, variable in zip(cube, variables, strict=False)]
