"""The model of the branching algorithms: a loop over the pending calls, each of which is a partial assignment.

A step takes one call z, and puts its children in its place. A round of STAND is a step with one child. Until
a call accepts, a model of F stays a model of F(p) for some pending p.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from itertools import chain, pairwise, product
from typing import Any

from z3 import And, Bools, Consts, Distinct, Exists, ForAll, Function, Implies, Not, Or

from checker import Formula, Model

from . import _proofs as shared
from ._proofs import (
    Literal,
    Literals,
    Partial,
    Term,
    Values,
    after,
    c,
    extends,
    holds,
    is_consistent,
    is_left,
    is_model,
    m,
    negation,
    p,
    q,
    relation,
    remains,
    sets,
    solves,
    solves_left,
    x,
    y,
    z,
)
from .algorithms.backtracking import Rule, backtrack, calls
from .algorithms.stand import restrict, tidied
from .algorithms.two_sat import two_sat

Ways = list[list[Term]]

PICKED = Consts("first second third", Literal)
plus = Function("plus", Partial, Literal, Partial)
accepted, found = Bools("accepted found")
held, answer = relation("held", Literal), relation("answer", Literal)
pending, is_child = relation("pending", Partial), relation("is_child", Partial)
adds_autarky, is_two_cnf = relation("adds_autarky", Partial, Partial), relation("is_two_cnf", Partial)
two_sat_accepts, reply = relation("two_sat_accepts", Partial), relation("reply", Partial, Literal)


def _children_are(*children: Term) -> Term:
    return And(*map(is_child, children), ForAll(p, Implies(is_child(p), Or([p == one for one in children]))))


def _branches(picked: Sequence[Term], ways: Ways) -> Term:
    """Say that the picked literals are on different variables, which z has not set, and are set in these ways."""
    both_signs = [*picked, *map(negation, picked)]
    are_unset = [Not(sets(z, literal)) for literal in both_signs]
    return And(Distinct(both_signs), *are_unset, _children_are(*(reduce(plus, way, z) for way in ways)))


def _on_clause(clause: Sequence[Term], ways: Ways) -> Term:
    """Say that F(z) has this clause, and that z branches on it in these ways."""
    is_in_clause = Or([x == literal for literal in clause])
    is_clause = remains(z, clause[0], c) & ForAll(x, remains(z, x, c) == is_in_clause)
    return _branches(clause, ways) & Exists(c, is_clause)


def _every_setting(literals: Sequence[Term]) -> Ways:
    return list(map(list, product(*((literal, negation(literal)) for literal in literals))))


def _first_true(clause: Sequence[Term]) -> Ways:
    return [[*map(negation, clause[:at]), literal] for at, literal in enumerate(clause)]


ON_VARIABLES = Or([_branches(picked, _every_setting(picked)) for picked in (PICKED[:1], PICKED[:2])])
SEVEN_WAYS = Or([_on_clause(clause, _every_setting(clause)[:-1]) for clause in (PICKED[:2], PICKED)])
THREE_WAYS = Or(
    *(_on_clause(clause, _first_true(clause)) for clause in (PICKED[:2], PICKED)),
    adds_autarky(z, after) & _children_are(after),
)

_SHORTENS_NONE = ForAll([c, x], Implies(is_left(q, c) & remains(p, x, c), remains(q, x, c)))
_DEFINITIONS = {
    adds_autarky(p, q): extends(p, q) & _SHORTENS_NONE,
    is_two_cnf(p): ForAll(c, shared.at_most(2, lambda x: remains(p, x, c))),
}
_PLUS = {"plus adds one literal": ForAll([p, x, y], sets(plus(p, x), y) == (sets(p, y) | (y == x)))}
_REPLY_IS_MODEL = And(
    is_consistent(lambda x: reply(p, x)),
    ForAll(c, Implies(is_left(p, c), Exists(x, remains(p, x, c) & reply(p, x)))),
    ForAll(x, Implies(reply(p, x), Exists(c, remains(p, x, c) | remains(p, negation(x), c)))),
)
_IS_RIGHT = Implies(solves_left(m, p), two_sat_accepts(p)) & Implies(two_sat_accepts(p), _REPLY_IS_MODEL)
# Without a pattern, z3 tries this on every child, and gets lost.
_TWO_SAT_IS_CORRECT = ForAll(p, Implies(is_two_cnf(p), _IS_RIGHT), patterns=[two_sat_accepts(p)])


_LEMMAS = shared.ROUND_LEMMAS | {
    "an autarky keeps m": shared.keeps_m(adds_autarky),
    "a literal of m keeps m": ForAll(
        [p, x], Implies(solves_left(m, p) & holds(m, x), solves_left(m, plus(p, x))), patterns=[plus(p, x)]
    ),
}


def search(branching: Term, rule_of: Callable[..., Rule], two_sat_claim: object = None) -> Model:
    """Return the model of a search. `rule_of` takes the claim's arguments other than the formula."""
    is_leaf = ForAll(p, Not(is_child(p)))
    says_no = Exists(c, is_left(z, c) & ForAll(x, Not(remains(z, x, c))))
    says_yes = ForAll(c, Not(is_left(z, c)))
    if two_sat_claim:
        is_easy, accepts, is_set = is_two_cnf(z), is_two_cnf(z) & two_sat_accepts(z), sets(z, x) | reply(z, x)
    else:
        is_easy, accepts, is_set = says_yes, says_yes, sets(z, x)
    is_step = Or(is_leaf & (says_no | is_easy), _children_are(after) & shared.IS_ROUND, branching)
    return Model(
        definitions=shared.RESTRICTION | shared.SOLVING | shared.ROUNDS | _DEFINITIONS,
        assumes=shared.FROM_EMPTY | _PLUS,
        uses={two_sat_claim: _TWO_SAT_IS_CORRECT} if two_sat_claim else {},
        lemmas=_LEMMAS,
        start={pending(p): p == shared.empty, accepted: False, held(x): False},
        choose=[z, is_child, after, *PICKED],
        when=And(Not(accepted), pending(z), is_step),
        step={
            pending(p): (pending(p) & (p != z)) | is_child(p),
            accepted: is_leaf & accepts,
            held(x): And(is_leaf, accepts, is_set),
        },
        end=accepted | ForAll(p, Not(pending(p))),
        invariant=And(
            ForAll(p, Implies(pending(p), is_consistent(lambda x: sets(p, x)))),
            Implies(solves(m), accepted | Exists(p, pending(p) & solves_left(m, p))),
            Implies(accepted, is_model(held)),
        ),
        returns={found: accepted, answer(x): held(x)},
        goal=Implies(solves(m), found) & Implies(found, is_model(answer)),
        values=lambda formula, **others: _values(formula, rule_of(**others)),
        states=lambda formula, **others: _states(formula, rule_of(**others)),
        answer=lambda formula, **others: _answer(formula, rule_of(**others)),
    )


def _steps(formula: Formula, rule: Rule) -> Iterator[tuple[Literals, list[Literals], list[int], Any]]:
    """Yield each z of the real search with its children, its picked literals, and any model that it accepts."""
    for call in calls(formula, rule):
        for before, later in pairwise(shared.through_rounds(frozenset(call.given), call.clauses)):
            yield before, [later], [], None
        picked: list[int] = []
        for literal in chain(*call.branches):
            if literal not in picked and -literal not in picked:
                picked.append(literal)
        children = [frozenset(call.z + branch) for branch in call.branches]
        if not children and (rest := two_sat(call.left)) is not None:
            yield frozenset(call.z), [], [], call.z + rest
            return
        yield frozenset(call.z), children, picked, None


def _states(formula: Formula, rule: Rule) -> Iterator[Values]:
    pending: set[Literals] = {frozenset()}
    yield {"pending": pending, "accepted": False, "held": ()}
    for z, children, picked, model in _steps(formula, rule):
        pending = pending.difference([z]).union(children)
        first, second, third, *_ = *picked, 0, 0, 0  # 0 is no literal.
        yield {
            "pending": pending,
            "accepted": model is not None,
            "held": model or (),
            "z": z,
            "is_child": children,
            "after": children[0] if children else z,
            "first": first,
            "second": second,
            "third": third,
        }


def _values(formula: Formula, rule: Rule) -> Values:
    model_of = cache(lambda z: two_sat(restrict(tidied(formula), z)))
    partials = [child for _, children, _, _ in _steps(formula, rule) for child in children]
    return shared.view(formula, [frozenset(), *partials], {}) | {
        "plus": lambda z, literal: z | {literal},
        "two_sat_accepts": lambda z: model_of(z) is not None,
        "reply": lambda z, literal: literal in (model_of(z) or ()),
    }


def _answer(formula: Formula, rule: Rule) -> Values:
    model = backtrack(formula, rule).model
    return {"found": model is not None, "answer": model or ()}
