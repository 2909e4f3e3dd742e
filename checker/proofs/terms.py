"""Look inside z3's terms."""

from collections.abc import Iterable, Iterator
from typing import Any

import z3

from checker.proofs.model import BrokenProofError, Term


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    """Yield every part of the terms once."""
    pending, seen = list(terms), set()
    for term in pending:
        if term.get_id() not in seen:
            seen.add(term.get_id())
            pending += term.children()
            yield term


def is_symbol(term: object) -> bool:
    """Whether the term is a constant, or a call of a function, that the user declared."""
    return bool(isinstance(term, z3.ExprRef) and z3.is_app_of(term, z3.Z3_OP_UNINTERPRETED))


def symbols_in(*terms: Term) -> dict[str, Any]:
    """Return the declared constants and functions, by name."""
    symbols: dict[str, Any] = {}
    for term in filter(is_symbol, subterms(terms)):
        name = term.decl().name()
        if not symbols.setdefault(name, term.decl()).eq(term.decl()):
            raise BrokenProofError(f"two different symbols are named {name}")
    return symbols


def numerals_in(*terms: Term) -> set[int]:
    """Return the whole numbers that are written in the terms, without their signs."""
    return {abs(term.as_long()) for term in subterms(terms) if z3.is_int_value(term)}


def conjuncts(formula: Term) -> Iterator[Term]:
    """Yield the formulas that this one joins by "and"."""
    if z3.is_and(formula):
        for part in formula.children():
            yield from conjuncts(part)
    else:
        yield formula


def skeleton(formula: Term) -> Term:
    """Return the formula with a bare proposition in place of each comparison, call and quantifier."""
    is_connective = z3.is_app(formula) and not is_symbol(formula) and all(map(z3.is_bool, formula.children()))
    if not is_connective:
        return z3.Bool(f"proposition {formula.get_id()}")
    parts = list(map(skeleton, formula.children()))
    return formula.decl()(*parts) if parts else formula
