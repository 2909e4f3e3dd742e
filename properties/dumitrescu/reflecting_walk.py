"""Section 2: the walk that one variable takes between the barriers 0 and 1, in steps of 1/M."""

from fractions import Fraction

from checker import claim, integers, mutant, observe, refuted
from checker.algorithms.reflecting_walk import reflecting_walk
from checker.chains.stationary import stationary_distribution

from . import VALUATIONS
from ._stationary_proof import stationary_for_every_m

LEVELS = integers(lambda M: M, M=1)


@claim(
    VALUATIONS.at("Proposition 3"),
    over=LEVELS,
    expect=refuted("slip", repair="reflecting_walk.stationary"),
)
def stationary_as_printed(M: int) -> bool:
    """The stationary distribution is 1/2^M at the two ends and 1/M inside.

    As printed in our copy, which is scanned text. The paper's later limits agree with 1/(2M).
    """
    printed = {level: Fraction(1, 2**M if level in (0, M) else M) for level in range(M + 1)}
    actual = stationary_distribution(reflecting_walk(M))
    observe(
        printed=list(printed.values()), its_sum=sum(printed.values()), actual=list((actual or {}).values())
    )
    return actual == printed


@claim(
    VALUATIONS.at("Proposition 3, repaired"),
    over=LEVELS,
    stance="ours",
    proof=stationary_for_every_m,
    mutants=[mutant("uniform", "2 * M if level in (0, M) else M", "M + 1")],
)
def stationary(M: int) -> bool:
    """The stationary distribution is 1/(2M) at the two ends and 1/M inside, and is unique."""
    repaired = {level: Fraction(1, 2 * M if level in (0, M) else M) for level in range(M + 1)}
    return stationary_distribution(reflecting_walk(M)) == repaired
