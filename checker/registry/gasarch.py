"""The exact algorithms of Gasarch's slides. Their limits count only the variables that occur."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from checker.algorithms.backtracking import Search
from checker.algorithms.ball_search import ball_search
from checker.algorithms.covering import covering_solver, randomised_solver, two_ball_solver
from checker.algorithms.covering_codes import verified_code
from checker.algorithms.dpll import HEURISTICS, dpll
from checker.algorithms.monien_speckenmeyer import monien_speckenmeyer
from checker.algorithms.seven_way import seven_way, seven_way_modified
from checker.algorithms.stand import stand, tidied
from checker.algorithms.three_way import three_way, three_way_modified
from checker.algorithms.two_sat import two_sat
from checker.cnf.formula import Formula, unchecked
from checker.cnf.notation import counted
from checker.cnf.reductions import compact, rename_literal
from checker.errors import InputError
from checker.registry.entry import Entry, Reply, require_size, require_widths
from checker.registry.settings import Setting, whole_number, words

_SEVEN_WAY = {"plain": seven_way, "modified": seven_way_modified}
_THREE_WAY = {"plain": three_way, "modified": three_way_modified, "autarky": monien_speckenmeyer}
_MOST_CLAUSES = 20_000
_WIDEST_RADIUS = 15


def _entry(
    solve: Callable[..., Reply], width: int | None, variables: int | None, **settings: Setting
) -> Entry:
    def run(formula: Formula, seed: int, **values: Any) -> Reply:
        distinct = unchecked(formula.variables, tuple(tuple(dict.fromkeys(c)) for c in formula.clauses))
        require_widths(distinct, 0, width, tidy=False)
        dense, renaming = compact(distinct)
        if variables:
            require_size(dense, variables=variables, clauses=_MOST_CLAUSES)
        reply, back = solve(dense, Random(seed), **values), {new: old for old, new in renaming.items()}
        return replace(reply, model=reply.model and tuple(rename_literal(x, back) for x in reply.model))

    return Entry(run, settings)


def _reply(search: Search, *, complete: bool = True) -> Reply:
    answer = True if search.model is not None else False if complete else None
    return Reply(answer, search.model, [f"leaves: {search.leaves}"])


def _stand(formula: Formula, rng: Random) -> Reply:
    now = stand(tidied(formula))
    comment = f"set {counted(len(now.assigned), 'variable')}, and left {counted(len(now.clauses), 'clause')}"
    return (
        Reply(True, now.assigned, [comment])
        if now.says_yes
        else Reply(False if now.says_no else None, None, [comment])
    )


def _ball(formula: Formula, rng: Random, form: str, centre: str, radius: int | None) -> Reply:
    n = formula.variables
    radius = n // 2 if radius is None else radius
    if radius > _WIDEST_RADIUS:
        raise InputError(f"the default radius, {radius}, is past the limit of {_WIDEST_RADIUS}; set radius")
    as_printed = form == "printed"
    z = (1 << n) - 1 if centre == "true" else 0
    search = ball_search(formula, z, radius, stand_says_no=as_printed, branches_on_units=not as_printed)
    return _reply(search, complete=radius >= n and not as_printed)


def _covering(formula: Formula, rng: Random, code: str) -> Reply:
    if code == "random":
        return _reply(randomised_solver(formula, rng), complete=False)
    n = formula.variables
    return _reply(covering_solver(formula, verified_code(n, n // 4, rng), n // 4))


def _in_form(
    forms: Mapping[str, Callable[[Formula], Search]], formula: Formula, rng: Random, form: str
) -> Reply:
    return _reply(forms[form](formula))


ENTRIES = {
    "stand": _entry(_stand, None, 5_000),
    "two-sat": _entry(lambda formula, rng: _reply(Search(two_sat(formula.clauses), 1)), 2, None),
    "dpll": _entry(
        lambda formula, rng, heuristic: _reply(dpll(formula, heuristic)),
        None,
        150,
        heuristic=words(*HEURISTICS),
    ),
    "seven-way": _entry(partial(_in_form, _SEVEN_WAY), 3, 100, form=words(*_SEVEN_WAY)),
    "three-way": _entry(partial(_in_form, _THREE_WAY), 3, 100, form=words(*_THREE_WAY)),
    "monien-speckenmeyer": _entry(lambda formula, rng: _reply(monien_speckenmeyer(formula)), 3, 100),
    "ball-search": _entry(
        _ball,
        3,
        40,
        form=words("repaired", "printed"),
        centre=words("false", "true"),
        radius=whole_number(None, 0, _WIDEST_RADIUS),
    ),
    "hamming": _entry(lambda formula, rng: _reply(two_ball_solver(formula)), 3, 2 * _WIDEST_RADIUS),
    "covering": _entry(_covering, 3, 26, code=words("tested", "random")),
}
