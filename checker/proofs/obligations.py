"""What z3 must show for a model's goal to be a theorem."""

import z3

from checker.proofs.model import BrokenProofError
from checker.proofs.solving import Obligation, is_quickly_proved
from checker.proofs.terms import conjuncts, skeleton, symbols_in
from checker.proofs.theory import Theory


def obligations_of(theory: Theory) -> list[Obligation]:
    """Return the hints, the induction and last the goal. Each may use the facts, and the hints before it."""
    known, obligations = theory.facts(), []
    for name, lemma in theory.lemmas.items():
        obligations.append(Obligation(f"the lemma {name!r}", known, lemma))
        known = [*known, lemma]
    if theory.start:
        start = [each.formula() for each in theory.start]
        obligations.append(Obligation("the invariant holds at the start", [*known, *start], theory.invariant))
        stepping = [*known, theory.invariant, theory.when, *theory.transition().values()]
        parts = list(conjuncts(theory.invariant))
        for number, part in enumerate(parts, 1):
            which = f"part {number} of the invariant" if len(parts) > 1 else "the invariant"
            obligations.append(Obligation(f"a step keeps {which}", stepping, theory.primed(part)))
        obligations += _progress(theory, known)
    ending = [theory.invariant, theory.end] if theory.start else []
    return [*obligations, Obligation("the goal", [*known, *ending, *_returned(theory)], theory.goal)]


def _progress(theory: Theory, known: list[object]) -> list[Obligation]:
    """A model that gets stuck says nothing of the runs that go on. z3 cannot be asked to choose a function."""
    chosen = [symbol for name, symbol in theory.choices.items() if name in symbols_in(theory.when)]
    if theory.model.when is None or any(symbol.arity() for symbol in chosen):
        return []
    can_step = z3.Exists([symbol() for symbol in chosen], theory.when) if chosen else theory.when
    return [
        Obligation(
            "a step can be taken until the end", [*known, theory.invariant], z3.Or(theory.end, can_step)
        )
    ]


def begs_the_question(theory: Theory) -> bool:
    """Whether the goal only restates the model, or does not need its loop. Contradictory facts are an error."""
    if is_quickly_proved(Obligation("a contradiction", theory.facts(), z3.BoolVal(False))):
        raise BrokenProofError("the facts that the model assumes contradict one another")
    given = [*theory.facts(), theory.end, *_returned(theory)]
    if theory.start:
        return is_quickly_proved(Obligation("the goal", given, theory.goal))
    return is_quickly_proved(Obligation("the goal", list(map(skeleton, given)), skeleton(theory.goal)))


def _returned(theory: Theory) -> list[object]:
    return [each.formula() for each in theory.returns]
