"""Count models by branching. Parts that share no variable are counted apart, and each only once."""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator

from checker.engine.limits import most_conflicts
from checker.errors import TooHardError
from checker.problems.cnf.formula import Clause
from checker.problems.cnf.truth.elimination import elimination_order

Component = frozenset[Clause]
"""Clauses that are linked by their variables. Each has two literals or more."""
_Counting = Generator[Component, int, int]
"""Yields each component whose count it needs, is sent that count, and returns its own."""

_MOST_CACHED_CLAUSES = 4_000_000  # Some hundreds of megabytes.
_WIDEST_GUIDE = 24
_GUIDE_SHARE = 1 / 4  # Of the variables. An order that is wider shows no structure worth following.


def count_by_components(clauses: list[Clause], variables: int) -> int:
    """Count the models over so many variables. No clause may be empty or repeat a variable.

    Each branching counts as a conflict, and past the limit on those it raises TooHardError.
    """
    order = elimination_order(clauses, min(_WIDEST_GUIDE, int(_GUIDE_SHARE * variables)))
    rank = {variable: at for at, variable in enumerate(order or ())}
    most, branchings = most_conflicts(), 0
    cache: dict[Component, int] = {}
    cached_clauses = 0
    units = [clause[0] for clause in clauses if len(clause) == 1]
    # A stack of our own, since the branching may go deeper than Python's.
    stack = [(Component(), _count_given(units, clauses, variables))]
    count = None
    while True:
        component, counting = stack[-1]
        try:
            needed = next(counting) if count is None else counting.send(count)
        except StopIteration as finished:
            count = int(finished.value)
            stack.pop()
            if not stack:
                return count
            cached_clauses += len(component)
            if cached_clauses > _MOST_CACHED_CLAUSES:
                cache, cached_clauses = {}, 0
            cache[component] = count
            continue
        if (count := cache.get(needed)) is None:
            branchings += 1
            if most is not None and branchings > most:
                raise TooHardError(f"counting its models takes over {most:,} branchings")
            stack.append((needed, _count_both_ways(needed, rank)))


def _count_both_ways(component: Component, rank: dict[int, int]) -> _Counting:
    """Branch on the variable that is eliminated last, which soon cuts the component, or else on the busiest."""
    scores = defaultdict[int, float](float)
    for clause in component:
        for literal in clause:
            scores[abs(literal)] += 0.5 ** len(clause)
    if len(component) == 1:
        return (1 << len(scores)) - 1
    variable = max(scores, key=rank.__getitem__ if rank else scores.__getitem__)
    if_true = yield from _count_given([variable], component, len(scores))
    if_false = yield from _count_given([-variable], component, len(scores))
    return if_true + if_false


def _count_given(literals: list[int], clauses: Iterable[Clause], variables: int) -> _Counting:
    """Count the models in which these literals are true."""
    if (propagated := _propagate(set(literals), clauses)) is None:
        return 0
    left, assigned = propagated
    count, free = 1, variables - assigned
    for component, size in _components(left):
        count *= yield component
        free -= size
        if not count:
            return 0
    return count << free


def _propagate(true: set[int], clauses: Iterable[Clause]) -> tuple[list[Clause], int] | None:
    """Return the clauses that unit propagation leaves, and how many variables it sets. None is a conflict."""
    left, assigned = list(clauses), 0
    while true:
        false = {-literal for literal in true}
        if not true.isdisjoint(false):
            return None
        assigned += len(true)
        unsatisfied = filter(true.isdisjoint, left)
        left, true = [], set()
        for clause in unsatisfied:
            if not false.isdisjoint(clause):
                clause = tuple([literal for literal in clause if literal not in false])
            if not clause:
                return None
            if len(clause) == 1:
                true.add(clause[0])
            else:
                left.append(clause)
    return left, assigned


def _components(clauses: list[Clause]) -> Iterator[tuple[Component, int]]:
    """Yield each component with its number of variables."""
    clauses_with = defaultdict[int, list[Clause]](list)
    for clause in clauses:
        for literal in clause:
            clauses_with[abs(literal)].append(clause)
    while clauses_with:
        _, waiting = clauses_with.popitem()
        members, size = set[Clause](), 1
        for clause in waiting:
            if clause in members:
                continue
            members.add(clause)
            for literal in clause:
                if reached := clauses_with.pop(abs(literal), None):
                    waiting += reached
                    size += 1
        yield frozenset(members), size
