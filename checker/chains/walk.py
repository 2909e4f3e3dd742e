"""A randomised algorithm, written once as a distribution over next states."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from random import Random
from typing import Any

from checker.cnf.formula import Assignment, Formula

State = tuple[Any, ...]
"""One value for each variable."""
Step = Mapping[State | None, int]
"""Next states, with whole-number weights in place of probabilities. None is "stop and reject"."""


class Walk(ABC):
    """Each repetition tests the state and then moves, so the last move goes untested.

    A walk must treat variables alike whatever their numbers: lumping depends on that.
    """

    formula: Formula
    repetitions: int
    starts: tuple[Any, ...]
    """Each variable starts at one of these, uniformly and independently."""
    values: int
    """A bound on how many values one variable takes."""

    @abstractmethod
    def step(self, state: State) -> Step: ...

    @abstractmethod
    def solution(self, state: State) -> Assignment | None:
        """What the algorithm returns if it accepts in this state."""

    def extra_states(self) -> int:
        """A factor on the count of states, for what `values` leaves out."""
        return 1


def replaced(state: State, at: int, value: object) -> State:
    return (*state[:at], value, *state[at + 1 :])


def run_once(walk: Walk, rng: Random) -> tuple[Assignment | None, int]:
    """Sample the definition itself: the plain twin of the simulation kernels. Also returns the moves made."""
    state: State | None = tuple(rng.choice(walk.starts) for _ in range(walk.formula.variables))
    for moves in range(walk.repetitions):
        if state is None:
            return None, moves
        if (solution := walk.solution(state)) is not None:
            return solution, moves
        step = walk.step(state)
        (state,) = rng.choices(list(step), list(step.values()))
    return None, walk.repetitions
