"""Small edits that may keep a failure while making its formula simpler. Each yields the boldest first."""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from checker.problems.cnf.formula import Clause, Formula, is_tautology, support, unchecked, used_variables
from checker.problems.cnf.reductions import Renaming, compact, rename

# Edits that try every pair are left until the formula is this small.
_MOST_FOR_PAIRS, _MOST_VARIABLES_FOR_PAIRS = 24, 12
_MOST_RENAMED = 1_000


class Edit(NamedTuple):
    formula: Formula
    renaming: Renaming | None = None
    """None when every variable keeps its name."""


def runs(count: int) -> Iterator[tuple[int, int]]:
    """Yield the start and stop of all, then of each half, and so on down to single ones."""
    length = count
    while length:
        yield from ((start, min(count, start + length)) for start in range(0, count, length))
        length //= 2


def drop_clauses(formula: Formula) -> Iterator[Edit]:
    clauses = formula.clauses
    for start, stop in runs(len(clauses)):
        yield Edit(unchecked(formula.variables, clauses[:start] + clauses[stop:]))


def drop_unused_variables(formula: Formula) -> Iterator[Edit]:
    used = set(used_variables(formula))
    if len(used) == formula.variables:
        return
    yield Edit(*compact(formula))
    if formula.variables - len(used) <= _MOST_FOR_PAIRS:
        for variable in range(formula.variables, 0, -1):
            if variable not in used:
                yield _without(variable, formula, formula.clauses)


def narrow_gaps(formula: Formula) -> Iterator[Edit]:
    """For a failure that needs a high variable number: take out half of a run of unused ones, a quarter, ..."""
    used = used_variables(formula)
    if formula.variables - len(used) <= _MOST_FOR_PAIRS or len(used) > _MOST_FOR_PAIRS:
        return
    for above, below in pairwise([formula.variables + 1, *reversed(used), 0]):
        cut = above - below - 1
        while cut:
            renaming = {v: v - cut if v >= above else v for v in used}
            yield Edit(rename(formula, renaming, formula.variables - cut), renaming)
            cut //= 2


def assign_variables(formula: Formula) -> Iterator[Edit]:
    for variable in reversed(used_variables(formula)):
        for true in variable, -variable:
            open_clauses = (clause for clause in formula.clauses if true not in clause)
            yield _without(variable, formula, (tuple(x for x in c if x != -true) for c in open_clauses))


def drop_literals(formula: Formula) -> Iterator[Edit]:
    for at, clause in enumerate(formula.clauses):
        for position in range(len(clause)):
            yield _replacing(formula, at, clause[:position] + clause[position + 1 :])


def merge_variables(formula: Formula) -> Iterator[Edit]:
    if len(used := _few_variables(formula)) > _MOST_VARIABLES_FOR_PAIRS:
        yield from merge_within_clauses(formula)
        return
    for kept, merged in combinations(used, 2):
        for literal in kept, -kept:
            swap = {merged: literal, -merged: -literal}
            clauses = (tuple(swap.get(x, x) for x in clause) for clause in formula.clauses)
            yield _without(merged, formula, _tidied(clauses))


def merge_within_clauses(formula: Formula) -> Iterator[Edit]:
    """Only the merges that shorten a clause, for when there is no time to try every pair."""
    clauses = formula.clauses if _few_variables(formula) else ()
    for first, second in dict.fromkeys(pair for c in clauses for pair in pairwise(sorted(c, key=abs))):
        if abs(first) != abs(second):
            swap = {second: first, -second: -first}
            yield _without(abs(second), formula, _tidied(tuple(swap.get(x, x) for x in c) for c in clauses))


def merge_into_repeats(formula: Formula) -> Iterator[Edit]:
    """Merge neighbouring variables and keep each clause's length, for a failure that needs a long clause."""
    for kept, merged in pairwise(
        _few_variables(formula) if max(map(len, formula.clauses), default=0) > 3 else []
    ):
        for literal in kept, -kept:
            swap = {merged: literal, -merged: -literal}
            yield _without(
                merged, formula, dict.fromkeys(tuple(swap.get(x, x) for x in c) for c in formula.clauses)
            )


def resolve_variables(formula: Formula) -> Iterator[Edit]:
    for variable in reversed(_few_variables(formula)):
        rest = [c for c in formula.clauses if variable not in c and -variable not in c]
        resolvents = (
            tuple(x for x in positive + negative if abs(x) != variable)
            for positive in formula.clauses
            if variable in positive and -variable not in positive
            for negative in formula.clauses
            if -variable in negative and variable not in negative
        )
        yield _without(variable, formula, rest + _tidied(resolvents))


def resolve_clauses(formula: Formula) -> Iterator[Edit]:
    """Replace two clauses by their resolvent."""
    if len(formula.clauses) > _MOST_FOR_PAIRS:
        return
    for (i, first), (j, second) in combinations(enumerate(formula.clauses), 2):
        clashes = {abs(x) for x in first if -x in second}
        if len(clashes) == 1:
            resolvent = tuple(dict.fromkeys(x for x in first + second if abs(x) not in clashes))
            rest = unchecked(formula.variables, formula.clauses[:j] + formula.clauses[j + 1 :])
            yield _replacing(rest, i, resolvent)


def flip_polarities(formula: Formula) -> Iterator[Edit]:
    for variable in _few_variables(formula):
        yield _renaming(formula, {variable: -variable})


def renumber(formula: Formula) -> Iterator[Edit]:
    used = _few_variables(formula)
    by_appearance = dict.fromkeys(abs(x) for clause in formula.clauses for x in clause)
    if used:
        yield _renaming(formula, dict(zip(by_appearance, used, strict=True)))
    for first, second in combinations(used if len(used) <= _MOST_VARIABLES_FOR_PAIRS else [], 2):
        yield _renaming(formula, {first: second, second: first})


def sort_clauses(formula: Formula) -> Iterator[Edit]:
    inside = tuple(tuple(sorted(clause, key=abs)) for clause in formula.clauses)
    yield Edit(unchecked(formula.variables, tuple(sorted(inside, key=clause_key))))
    yield Edit(unchecked(formula.variables, inside))
    if len(inside) <= _MOST_FOR_PAIRS:
        for at, clause in enumerate(inside):
            yield _replacing(formula, at, clause)
        for at in range(1, len(inside)):
            clauses = list(formula.clauses)
            clauses.insert(at - 1, clauses.pop(at))
            yield Edit(unchecked(formula.variables, tuple(clauses)))


def clause_key(clause: Clause) -> tuple[tuple[int, ...], ...]:
    """Orders clauses as a reader would: by their variables, then as written, positive signs first."""
    return support(clause), tuple(2 * abs(x) + (x < 0) for x in clause)


def _few_variables(formula: Formula) -> list[int]:
    return used_variables(formula) if formula.variables <= 4 * _MOST_FOR_PAIRS else []


def _named(formula: Formula) -> Iterable[int]:
    """The variables that a renaming must cover. A header may announce millions that are not used."""
    return range(1, formula.variables + 1) if formula.variables <= _MOST_RENAMED else used_variables(formula)


def _tidied(clauses: Iterable[Clause]) -> list[Clause]:
    distinct = {frozenset(clause): tuple(dict.fromkeys(clause)) for clause in clauses}
    return [clause for clause in distinct.values() if not is_tautology(clause)]


def _replacing(formula: Formula, at: int, clause: Clause) -> Edit:
    return Edit(unchecked(formula.variables, (*formula.clauses[:at], clause, *formula.clauses[at + 1 :])))


def _renaming(formula: Formula, changes: Renaming) -> Edit:
    renaming = {v: changes.get(v, v) for v in range(1, formula.variables + 1)}
    return Edit(rename(formula, renaming, formula.variables), renaming)


def _without(variable: int, formula: Formula, clauses: Iterable[Clause]) -> Edit:
    """Close the gap left by a variable that is in none of `clauses`."""
    renaming = {v: v - (v > variable) for v in _named(formula) if v != variable}
    remainder = unchecked(formula.variables, tuple(clauses))
    return Edit(rename(remainder, renaming, formula.variables - 1), renaming)
