"""Models of STAND and of autarkies, for formulas of every size.

Clauses are numbered, and keep their numbers under F(p). The full assignment m is arbitrary in the theorems.
On a run it is a witness: a model of F, if F has one.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import accumulate
from operator import contains, neg
from typing import Any

from z3 import And, Bool, BoolSort, Const, Consts, DeclareSort, Exists, ForAll, Function, If, Implies, Not

from checker import Assignment, Clause, Formula, Model, assume, certify, is_satisfiable, used_variables

from .algorithms import monien_speckenmeyer
from .algorithms.stand import Clauses, restrict, rounds, stand, tidied
from .algorithms.three_way import first_true_literal

Term = Any
Values = dict[str, Any]
Literals = frozenset[int]


def relation(name: str, *sorts: Term) -> Term:
    return Function(name, *sorts, BoolSort())


Literal, Number, Partial, Full = map(DeclareSort, ["Literal", "Clause", "Partial", "Full"])
x, y = Consts("x y", Literal)
p, q, z, empty, after, result, first_autarky = Consts("p q z empty after result first_autarky", Partial)
c, m, says_yes = Const("c", Number), Const("m", Full), Bool("says_yes")
negation, occurs = Function("negation", Literal, Literal), relation("occurs", Literal, Number)
sets, holds = relation("sets", Partial, Literal), relation("holds", Full, Literal)
is_tautology, is_left = relation("is_tautology", Number), relation("is_left", Partial, Number)
remains, is_short = relation("remains", Partial, Literal, Number), relation("is_short", Partial, Number)
solves, solves_left = relation("solves", Full), relation("solves_left", Full, Partial)
extends, adds_units, adds_pure = (
    relation(name, Partial, Partial) for name in ("extends", "adds_units", "adds_pure")
)
is_autarky, is_case, is_branch = (relation(name, Partial) for name in ("is_autarky", "is_case", "is_branch"))


def at_most(count: int, is_member: Callable[[Term], Term]) -> Term:
    """Say that at most so many literals are members."""
    one = Const(f"x{count}", Literal)
    if count == 0:
        return ForAll(one, Not(is_member(one)))
    return ForAll(one, Implies(is_member(one), at_most(count - 1, lambda x: is_member(x) & (x != one))))


def is_consistent(is_true: Callable[[Term], Term]) -> Term:
    return ForAll(x, Not(is_true(x) & is_true(negation(x))))


def is_model(is_true: Callable[[Term], Term]) -> Term:
    """Say that these literals satisfy F, however the other variables are set."""
    return is_consistent(is_true) & ForAll(c, is_tautology(c) | Exists(x, occurs(x, c) & is_true(x)))


def keeps_satisfiability(z: Term) -> Term:
    """Say that a model of F is one of F(z), and that any model of F(z), overridden by z, is one of F."""
    is_overridden_model = is_model(lambda x: sets(z, x) | (holds(m, x) & Not(sets(z, negation(x)))))
    return Implies(solves(m), solves_left(m, z)) & ForAll(m, Implies(solves_left(m, z), is_overridden_model))


def keeps_m(adds: Term) -> Term:
    return ForAll([p, q], Implies(adds(p, q) & solves_left(m, p), solves_left(m, q)))


RESTRICTION = {
    is_tautology(c): Exists(x, occurs(x, c) & occurs(negation(x), c)),
    is_left(p, c): Not(is_tautology(c) | Exists(x, occurs(x, c) & sets(p, x))),
    remains(p, x, c): And(is_left(p, c), occurs(x, c), Not(sets(p, negation(x)))),
}
SOLVING = {
    solves(m): ForAll(c, Exists(x, occurs(x, c) & holds(m, x))),
    solves_left(m, p): ForAll(c, Implies(is_left(p, c), Exists(x, remains(p, x, c) & holds(m, x)))),
}
AUTARKY = {is_autarky(p): ForAll([c, x], Implies(is_left(p, c) & occurs(x, c), Not(sets(p, negation(x)))))}
SHORT = {is_short(p, c): at_most(2, lambda x: remains(p, x, c))}
BRANCHES = {is_branch(p): If(Exists(q, is_case(q) & is_autarky(q)), p == first_autarky, is_case(p))}

IS_NEW = sets(q, x) & Not(sets(p, x))
IS_UNIT = Exists(c, remains(p, x, c) & ForAll(y, Implies(remains(p, y, c), y == x)))
ROUNDS = {
    extends(p, q): ForAll(x, Implies(sets(p, x), sets(q, x)) & Implies(IS_NEW, Not(sets(q, negation(x))))),
    adds_units(p, q): extends(p, q) & ForAll(x, Implies(IS_NEW, IS_UNIT)),
    adds_pure(p, q): extends(p, q) & ForAll([x, c], Implies(IS_NEW, Not(remains(p, negation(x), c)))),
}
IS_ROUND = adds_units(z, after) | adds_pure(z, after)
ROUND_LEMMAS = {"units keep m": keeps_m(adds_units), "pure literals keep m": keeps_m(adds_pure)}

THREE_CNF = {"a clause has at most three literals": ForAll(c, at_most(3, lambda x: occurs(x, c)))}
ASSIGNMENTS = {
    "literals come in pairs": ForAll(x, negation(negation(x)) == x),
    "a full assignment picks one of each pair": ForAll([m, x], holds(m, x) != holds(m, negation(x))),
}
FROM_EMPTY = ASSIGNMENTS | {"the empty assignment sets nothing": ForAll(x, Not(sets(empty, x)))}


def view(formula: Formula, partials: Iterable[Literals], left: Mapping[Literals, Clauses]) -> Values:
    """Give the symbols their values. `left` has each F(z) that the claim reads, and each gets a witness."""
    clauses, tidy, partials = formula.clauses, tidied(formula), list({*partials, *left})
    variables = {*used_variables(formula), *map(abs, frozenset().union(*partials))}

    @cache
    def numbered(z: Literals) -> dict[int, Clause]:
        # Wrong code may leave too many clauses. They get the spare numbers, so that the model sees them.
        is_gone = [any(literal in z or -literal in clause for literal in clause) for clause in clauses]
        numbers = sorted(range(len(clauses)), key=is_gone.__getitem__)
        return dict(zip(numbers, left[z] if z in left else restrict(tidy, z), strict=False))

    def witness(part: Formula) -> Literals:
        model = set(certify(part).model or ()) if is_satisfiable(part) else set()
        return frozenset(variable if variable in model else -variable for variable in variables)

    witnesses = [witness(Formula(formula.variables, each)) for each in (clauses, *left.values())]
    return {
        "Literal": [*variables, *map(neg, variables)],
        "Clause": range(len(clauses)),
        "Partial": partials,
        "Full": witnesses,
        "m": witnesses[0],
        "empty": frozenset(),
        "negation": neg,
        "sets": contains,
        "holds": contains,
        "occurs": lambda literal, at: literal in clauses[at],
        "is_left": lambda z, at: at in numbered(z),
        "remains": lambda z, literal, at: literal in numbered(z).get(at, ()),
        "is_autarky": lambda z: monien_speckenmeyer.is_autarky(tuple(z), clauses),
    }


def through_rounds(z: Literals, clauses: Clauses) -> list[Literals]:
    """Return z, and what it has become after each round of STAND."""
    return list(accumulate((frozenset(forced) for forced, _ in rounds(clauses)), frozenset.union, initial=z))


def _with_z(formula: Formula, z: Assignment) -> Values:
    return view(formula, [], {frozenset(z): restrict(formula.clauses, z)}) | {"z": frozenset(z)}


def _with_branches(formula: Formula) -> Values:
    assume(formula.clauses)
    cases = first_true_literal(min(formula.clauses, key=len))
    autarkies = (z for z in cases if monien_speckenmeyer.is_autarky(z, formula.clauses))
    branches = monien_speckenmeyer.branches(formula.clauses)
    return view(formula, map(frozenset, [*cases, *branches]), {}) | {
        "is_case": set(map(frozenset, cases)),
        "is_branch": set(map(frozenset, branches)),
        "first_autarky": frozenset(next(autarkies, ())),
    }


def _with_stand(formula: Formula) -> Values:
    now = stand(tidied(formula))
    return view(formula, through_rounds(frozenset(), tidied(formula)), {frozenset(now.assigned): now.clauses})


def _answer_of_stand(formula: Formula) -> Values:
    now = stand(tidied(formula))
    return {"result": frozenset(now.assigned), "says_yes": now.says_yes}


AUTARKY_IS_SOUND = Model(
    definitions=RESTRICTION | SOLVING | AUTARKY,
    assumes=ASSIGNMENTS | {"z is consistent": is_consistent(lambda x: sets(z, x))},
    goal=Implies(is_autarky(z), keeps_satisfiability(z)),
    values=_with_z,
)
NON_AUTARKY_SHORTENS = Model(
    definitions=RESTRICTION | AUTARKY | SHORT,
    assumes=THREE_CNF,
    goal=Implies(Not(is_autarky(z)), Exists(c, is_left(z, c) & is_short(z, c))),
    values=_with_z,
)
HAS_SIBLING = is_branch(p) & Exists(q, is_branch(q) & (q != p))
EACH_BRANCH_SHORTENS = Model(
    definitions=RESTRICTION | AUTARKY | SHORT | BRANCHES,
    assumes=THREE_CNF,
    goal=ForAll(p, Implies(HAS_SIBLING, Exists(c, is_left(p, c) & is_short(p, c)))),
    values=_with_branches,
)
STAND_IS_SOUND = Model(
    definitions=RESTRICTION | SOLVING | ROUNDS,
    assumes=FROM_EMPTY,
    lemmas=ROUND_LEMMAS,
    start={z: empty},
    choose=[after],
    when=IS_ROUND,
    step={z: after},
    end=True,  # The theorem holds after any number of rounds.
    invariant=is_consistent(lambda x: sets(z, x)) & Implies(solves(m), solves_left(m, z)),
    returns={result: z, says_yes: ForAll(c, Not(is_left(z, c)))},
    goal=keeps_satisfiability(result) & Implies(says_yes, is_model(lambda x: sets(result, x))),
    values=_with_stand,
    states=lambda formula: ({"z": z, "after": z} for z in through_rounds(frozenset(), tidied(formula))),
    answer=_answer_of_stand,
)
