"""Models of what is computed from a chain's matrix, for every size."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from z3 import Abs, And, ForAll, Function, If, Implies, Int, Ints, IntSort, Or, Q, Reals, RealSort

from checker import Model

from .algorithms.reflecting_walk import reflecting_walk
from .markov.stationary import stationary_distribution

Values = dict[str, Any]

M, i, j = Ints("M i j")
A = Function("A", IntSort(), IntSort(), RealSort())
stated, found, other = (Function(name, IntSort(), RealSort()) for name in ("stated", "found", "other"))


def entry(top: Any) -> Any:
    """Return the paper's A(i, j), for the levels from 0 to `top`."""
    is_move = And(i >= 0, i <= top, j >= 0, j <= top, Abs(i - j) == 1)
    return If(is_move, If(Or(i == 0, i == top), Q(1, 1), Q(1, 2)), 0)


def up_to(last: Any, fact: Any) -> Any:
    """Say that the fact holds for each j from 0 to the last."""
    return ForAll(j, Implies(And(j >= 0, j <= last), fact))


def stationary() -> Model:
    """The loop adds up the stated distribution, and any other vector, a level at a time.

    If the other is balanced, its value at 0 fixes each next one, so it is a multiple of the stated one.
    """
    level = Int("level")
    at_an_end, total, other_total = Reals("at_an_end total other_total")

    def is_balanced(vector: Any) -> Any:
        from_below = If(j > 0, vector(j - 1) * A(j - 1, j), 0)
        from_above = If(j < M, vector(j + 1) * A(j + 1, j), 0)
        return up_to(M, vector(j) == from_below + from_above)

    def shaped(at_zero: Any) -> Any:
        return If(Or(j == 0, j == M), at_zero, 2 * at_zero)

    def values(M: int) -> Values:
        chain = reflecting_walk(M)
        return {"Int": range(M + 1), "A": lambda i, j: chain[i].get(j, 0), "other": solved(M)}

    def solved(M: int) -> dict[int, Fraction]:
        return stationary_distribution(reflecting_walk(M)) or dict.fromkeys(range(M + 1), Fraction(0))

    def states(M: int) -> Iterator[Values]:
        so_far = Fraction(0)
        for level, chance in solved(M).items():
            so_far += chance
            yield {"level": level, "total": so_far, "other_total": so_far}

    shares = If(level == M, 2 * M, 2 * level + 1)
    is_multiple = And(up_to(level, other(j) == shaped(other(0))), other_total == shares * other(0))
    return Model(
        definitions={A(i, j): entry(M), at_an_end: Q(1, 2) / M, stated(j): shaped(at_an_end)},
        lemmas={
            "the stated one is balanced": is_balanced(stated),
            "the stated one adds up": 2 * M * at_an_end == 1,
            "no other multiple adds up": Implies(2 * M * other(0) == 1, other(0) == at_an_end),
        },
        start={level: 0, total: stated(0), other_total: other(0)},
        step={
            level: level + 1,
            total: total + stated(level + 1),
            other_total: other_total + other(level + 1),
        },
        end=level == M,
        invariant=And(
            level >= 0, level <= M, total == shares * at_an_end, Implies(is_balanced(other), is_multiple)
        ),
        returns={found(j): stated(j)},
        goal=And(
            ForAll([i, j], Implies(Abs(i - j) != 1, A(i, j) == 0)),  # So only neighbours flow in.
            is_balanced(stated),
            total == 1,
            Implies(And(is_balanced(other), other_total == 1), up_to(M, other(j) == stated(j))),
            up_to(M, found(j) == stated(j)),
        ),
        values=values,
        states=states,
        answer=lambda M: {"found": solved(M)},
    )
