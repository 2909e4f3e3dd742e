"""Whole numbers and fractions that are unknown, so that a claim's own code runs on all of them at once."""

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NoReturn
from unittest.mock import patch

import z3

from checker.proofs.model import Term
from checker.proofs.solving import Obligation, ask_z3

_MOST_BRANCHES = 24
_WORK_A_BRANCH = 300_000
_HIGHEST_POWER = 16


class RefusedError(BaseException):  # Not an Exception, so that a claim's own `except` lets it through.
    """The code does something with an unknown number that z3's numbers would not do alike."""


class Path:
    """One run's way through the code. It takes the `first_ways`, and then the first way that z3 cannot rule out."""

    def __init__(self, bounds: Sequence[Term], first_ways: Sequence[bool]) -> None:
        self.conditions = list(bounds)
        self.ways: list[bool] = []
        self.forks: list[list[bool]] = []
        """The beginnings of other paths."""
        self.ruled_out: list[Obligation] = []
        """For each branch that can go only one way, that it does."""
        self.refusal: str | None = None
        """Kept here too, since the claim may swallow the exception."""
        self._first_ways = first_ways

    def branch(self, condition: Term) -> bool:
        """Return the value that this run gives the condition."""
        if len(self.ways) == _MOST_BRANCHES:
            self.refuse("it branches on its arguments too often")
        if len(self.ways) < len(self._first_ways):
            way = self._first_ways[len(self.ways)]
        elif self._follows(condition):
            way = True
        elif self._follows(z3.Not(condition)):
            way = False
        else:
            way = True
            self.forks.append([*self.ways, False])
        self.ways.append(way)
        self.conditions.append(condition if way else z3.Not(condition))
        return way

    def refuse(self, reason: str) -> NoReturn:
        self.refusal = self.refusal or reason
        raise RefusedError(reason)

    def _follows(self, condition: Term) -> bool:
        obligation = Obligation("a branch can go only one way", tuple(self.conditions), condition)
        if ask_z3(obligation, _WORK_A_BRANCH)[0] != z3.unsat:
            return False
        self.ruled_out.append(obligation)
        return True


class Number:
    """An unknown `int` or `Fraction`. A comparison gives a plain bool, by branching."""

    __slots__ = ("_path", "_term")

    def __init__(self, path: Path, term: Term) -> None:
        self._path, self._term = path, term

    def _apply(self, operation: Callable[[Term, Term], Term], left: object, right: object) -> "Number":
        return Number(self._path, operation(term_of(self._path, left), term_of(self._path, right)))

    def _nonzero(self, divisor: Term) -> Term:
        if self._path.branch(divisor == 0):
            raise ZeroDivisionError("division by zero")
        return divisor

    def _fraction(self, top: Term, bottom: Term) -> Term:
        return z3.RealSort().cast(top) / z3.RealSort().cast(self._nonzero(bottom))

    def _quotient(self, top: Term, bottom: Term) -> Term:
        if z3.is_int(top) and z3.is_int(bottom):
            self._path.refuse("it divides whole numbers with /, which gives a float")
        return self._fraction(top, bottom)

    def _floor_quotient(self, top: Term, bottom: Term) -> Term:
        if not (z3.is_int(top) and z3.is_int(bottom)):
            return z3.ToInt(self._fraction(top, bottom))
        # z3 rounds down only if the divisor is positive, and Python always does.
        return top / bottom if self._path.branch(self._nonzero(bottom) > 0) else -top / -bottom

    def _remainder(self, top: Term, bottom: Term) -> Term:
        if not (z3.is_int(top) and z3.is_int(bottom)):
            return top - bottom * self._floor_quotient(top, bottom)
        return top % bottom if self._path.branch(self._nonzero(bottom) > 0) else -(-top % -bottom)

    def __pow__(self, exponent: object, modulus: object = None) -> "Number":
        if type(exponent) is not int or not 0 <= exponent <= _HIGHEST_POWER or modulus is not None:
            self._path.refuse("it takes a power that is no short product")
        product = self._term.sort().cast(1)
        for _ in range(exponent):
            product *= self._term
        return Number(self._path, product)

    def __divmod__(self, other: object) -> tuple["Number", "Number"]:
        return self._apply(self._floor_quotient, self, other), self._apply(self._remainder, self, other)

    def __neg__(self) -> "Number":
        return Number(self._path, -self._term)

    def __pos__(self) -> "Number":
        return self

    def __abs__(self) -> "Number":
        return Number(self._path, z3.If(self._term >= 0, self._term, -self._term))

    def __floor__(self) -> "Number":
        return self._apply(self._floor_quotient, self, 1)

    def __ceil__(self) -> "Number":
        return -(-self).__floor__()

    def __bool__(self) -> bool:
        return self._path.branch(self._term != 0)

    def __getattr__(self, name: str) -> NoReturn:
        self._path.refuse(f"it asks an unknown number for its {name}")


def path_of(number: Number) -> Path:
    """Return the run that an unknown number belongs to."""
    return number._path


def term_of(path: Path, value: object) -> Term:
    """Return a known or an unknown number as z3 has it."""
    if type(value) is Number and value._path is path:
        return value._term
    if type(value) is int or type(value) is bool:
        return z3.IntVal(int(value))
    if type(value) is not Fraction:
        path.refuse(f"it combines an unknown number with a {type(value).__name__}")
    return z3.Q(value.numerator, value.denominator)


def _add_operators() -> None:
    def arithmetic(name: str, operation: Callable[[Number, Term, Term], Term]) -> None:
        def apply(self: Number, left: object, right: object) -> Number:
            return self._apply(lambda a, b: operation(self, a, b), left, right)

        setattr(Number, f"__{name}__", lambda self, other: apply(self, self, other))
        setattr(Number, f"__r{name}__", lambda self, other: apply(self, other, self))

    def comparison(name: str) -> None:
        def compare(self: Number, other: object) -> bool:
            return self._path.branch(getattr(operator, name)(self._term, term_of(self._path, other)))

        setattr(Number, f"__{name}__", compare)

    def refusal(name: str) -> None:
        def refuse(self: Number, *arguments: object, **named: object) -> NoReturn:
            self._path.refuse(f"it needs the value of an unknown number, for __{name}__")

        setattr(Number, f"__{name}__", refuse)

    arithmetic("add", lambda number, a, b: a + b)
    arithmetic("sub", lambda number, a, b: a - b)
    arithmetic("mul", lambda number, a, b: a * b)
    arithmetic("truediv", Number._quotient)
    arithmetic("floordiv", Number._floor_quotient)
    arithmetic("mod", Number._remainder)
    for name in "eq", "ne", "lt", "le", "gt", "ge":
        comparison(name)
    for name in "and", "or", "xor", "lshift", "rshift":
        refusal(name)
        refusal(f"r{name}")
    for name in "index", "int", "float", "complex", "round", "trunc", "invert", "rpow", "rdivmod":
        refusal(name)
    for name in (
        "hash",
        "repr",
        "str",
        "format",
        "reduce_ex",
        "sizeof",
        "array",
        "array_ufunc",
        "array_function",
    ):
        refusal(name)


_add_operators()


@contextmanager
def unknown_fractions() -> Iterator[None]:
    """Within this block, `Fraction` takes unknown numbers."""
    original: Any = Fraction.__new__

    def new(cls: type, numerator: Any = 0, denominator: Any = None, **options: Any) -> Any:
        unknown = next((each for each in (numerator, denominator) if type(each) is Number), None)
        if unknown is None:
            return original(cls, numerator, denominator, **options)
        return unknown._apply(unknown._fraction, numerator, 1 if denominator is None else denominator)

    with patch.object(Fraction, "__new__", staticmethod(new)):
        yield
