"""A model of an algorithm, as its user writes it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Term = Any
"""A z3 term."""
Values = Mapping[str, Any]
"""By the name that z3 has for it: the elements of a sort, the value of a constant, or a function."""


class BrokenProofError(Exception):
    """A proof is ill-formed, has a false step, or does not describe the code."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """An algorithm and its theorem in z3's terms, for a claim's `proof=`. docs/proofs.md explains each part.

    The engine makes the obligations, and compares the model with runs of the real code.

    >>> import z3
    >>> n, i, total = z3.Ints("n i total")
    >>> Model(
    ...     start={i: 0, total: 0},
    ...     step={i: i + 1, total: total + 2 * i + 1},
    ...     end=i == n,
    ...     invariant=total == i * i,
    ...     goal=total == n * n,
    ...     states=lambda n: ({"i": i, "total": i * i} for i in range(n + 1)),
    ... ).goal
    total == n*n
    """

    goal: Term
    """What the claim says."""
    definitions: Mapping[Term, Term] = field(default_factory=dict)
    """New symbols, each in terms of the input and of those before it."""
    assumes: Mapping[str, Term] = field(default_factory=dict)
    """Facts about the input that are taken without proof. The verdict names each."""
    uses: Mapping[Any, Term] = field(default_factory=dict)
    """Other claims, each with the fact that it gives."""
    lemmas: Mapping[str, Term] = field(default_factory=dict)
    """Hints for z3. Each is proved before it is used."""

    start: Mapping[Term, Term] = field(default_factory=dict)
    """The state of the loop, with its first values."""
    choose: Sequence[Term] = ()
    """What the code picks anew at each step."""
    when: Term = None
    """The condition for a step. By default it is that the loop is not at its end."""
    step: Mapping[Term, Term] = field(default_factory=dict)
    """The new values, all in terms of the old ones."""
    end: Term = None
    invariant: Term = None
    returns: Mapping[Term, Term] = field(default_factory=dict)
    """What the code returns, in terms of the last state."""

    values: Callable[..., Values] | None = None
    """Takes the claim's arguments, and gives the sorts and the input's symbols their meanings."""
    states: Callable[..., Iterable[Values]] | None = None
    """Runs the code, and yields its first state and the state after each step, with what was chosen."""
    answer: Callable[..., Values] | None = None
    """Runs the code, and gives the value of each symbol in `returns`."""
