"""Free-form lemmas. They are checked, but nothing connects them to their claim, so they prove no claim."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from checker.proofs.interpretation import Interpreter, MissingValueError
from checker.proofs.model import BrokenProofError, Values


@dataclass(frozen=True)
class ProofPlan:
    """Lemmas for z3 to check. They leave the verdict as it is: a `Model` earns `proved`.

    `lemmas` maps a name to a pair of z3 formulas: a hypothesis, and what follows from it for all values
    of the free variables. `scope` says what they add up to, and names any step that z3 does not check.

    `runs` ties the lemmas to the code. It takes the claim's arguments, runs the real algorithm, and yields a lemma's
    name with a value for each of its sorts and symbols, wherever the proof uses that lemma. The hypothesis must
    then be true.

    >>> import z3
    >>> n = z3.Int("n")
    >>> ProofPlan("every n from 1 up", {"doubling": (n >= 1, n + n > n)}).scope
    'every n from 1 up'
    """

    scope: str
    lemmas: Mapping[str, tuple[Any, Any]]
    runs: Callable[..., Iterable[tuple[str, Values]]] | None = None


def check_on_run(plan: ProofPlan, name: str, values: Values, interpreter: Interpreter) -> None:
    """Evaluate one lemma on values that came from the code."""
    from checker.proofs.notation import show_term
    from checker.proofs.terms import conjuncts

    if name not in plan.lemmas:
        raise BrokenProofError(f"its runs name the lemma {name!r}, which the proof does not have")
    hypothesis, conclusion = plan.lemmas[name]
    try:
        for part in conjuncts(hypothesis):
            if not interpreter.holds(part, values):
                raise BrokenProofError(
                    f"the proof does not describe the code: the lemma {name!r} assumes {show_term(part)}, "
                    "which is false on this run"
                )
        if not interpreter.holds(conclusion, values):
            raise BrokenProofError(f"the lemma {name!r} is false on this run")
    except MissingValueError as missing:
        raise BrokenProofError(f"its runs give the lemma {name!r} no value for {missing}") from None


def undecided_lemmas(plan: ProofPlan, met: Collection[str] = ()) -> list[str]:
    """Check every lemma, and return the names of those that z3 gave up on.

    A hypothesis that was `met` on a run is consistent. Any other must not be seen to be vacuous.
    """
    from checker.proofs.solving import Obligation, is_quickly_proved, proving_seed

    if not plan.lemmas:
        raise BrokenProofError("the proof has no lemmas")
    undecided = []
    for name, (hypothesis, conclusion) in plan.lemmas.items():
        if name not in met and is_quickly_proved(Obligation(name, [hypothesis], False)):
            raise BrokenProofError(f"the lemma {name!r} is vacuous: nothing meets its hypothesis")
        if proving_seed(Obligation(f"the lemma {name!r}", [hypothesis], conclusion)) is None:
            undecided.append(name)
    return undecided
