"""One variable's walk between two reflecting barriers: Dumitrescu's 3-SAT paper, proof of Proposition 3.

Level i stands for the valuation i/M.
"""

from fractions import Fraction

from checker.chains.chain import Chain, explore


def step(level: int, M: int) -> dict[int, Fraction]:
    if level == 0:
        return {1: Fraction(1)}
    if level == M:
        return {M - 1: Fraction(1)}
    return {level - 1: Fraction(1, 2), level + 1: Fraction(1, 2)}


def reflecting_walk(M: int) -> Chain[int]:
    return explore(range(M + 1), lambda level: step(level, M))
