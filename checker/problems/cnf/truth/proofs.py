"""Check a proof of any length and format: a short one with the plain checker, and a long one with its fast twin."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum, auto
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.problems.cnf.formula import Formula
from checker.problems.cnf.notation import show_clause
from checker.problems.cnf.truth import deletions, drat, lrat
from checker.problems.cnf.truth.drat import REFUTED, UNFINISHED, Proof, Step
from checker.problems.cnf.truth.proof_files import Block, ProofFile, Source, open_proof
from checker.problems.cnf.truth.proof_words import Numbers, UnreadableProofError

_MOST_PLAIN_NUMBERS = 8_000  # Checking more in Python costs as much as loading the compiler.
_MOST_PLAIN_FROM_A_SOLVER = 3_000  # A solver gives many proofs, so loading pays sooner.
_MOST_PLAIN_IN_ALL = 60_000  # Shrinking gives thousands of short proofs.
_MOST_PLAIN_ONCE_LOADED = 100
_MOST_SHOWN = 12
_FEW_VARIABLES = 2**16
_UNREADABLE = -3  # An ending, besides those of the checkers.

_numbers_checked = Counter[str]()
"""Of solvers' proofs, in this process."""


class ProofFault(StrEnum):
    """The kinds of wrong proof. Each points to another part of the solver."""

    SYNTAX = auto()
    LEMMA = auto()
    """A lemma does not follow."""
    DELETION = auto()
    """A clause was deleted that is needed later."""
    END = auto()
    """The lemmas follow, and reach no conflict."""


class Judgement(NamedTuple):
    """What became of a solver's proof."""

    lemmas: int
    fault: str | None = None
    kind: ProofFault | None = None
    absent_deletion: str | None = None
    """Where a proof with no fault first deletes a clause that is not there."""


class _Reading(NamedTuple):
    """What became of a proof when it was read in one format."""

    ending: int
    """The position of the first bad step, or else REFUTED, UNFINISHED or _UNREADABLE."""
    lemmas: int = 0
    fault: str | None = None
    lrat_steps: Callable[[], Iterator[lrat.Step]] | None = None
    """If it was read as LRAT."""


class _Extent(NamedTuple):
    numbers: int
    lemmas: int
    variables: int


def proof_fault(formula: Formula, proof: Proof) -> str | None:
    """Say why the proof does not refute the formula, or return None."""
    numbers = np.fromiter(chain.from_iterable((*step.clause, 0) for step in proof), np.int64)
    if len(numbers) <= _MOST_PLAIN_NUMBERS:
        ending = drat.first_bad_step(formula, proof)
    else:
        ending = fast_check(formula, numbers, np.array([step.deletes for step in proof]))
    if ending >= 0:
        return f"step {ending + 1} does not follow from the clauses before it"
    return None if ending == REFUTED and Step((), False) in proof else "it never derives the empty clause"


def file_fault(formula: Formula, source: Source, *, refutes: bool) -> tuple[str | None, int]:
    """Say what is wrong with a solver's proof, if anything, and count its lemmas.

    Every lemma must follow. If it `refutes`, they must also reach a conflict, with or without the empty clause.
    """
    reading = _read(formula, open_proof(source), refutes)
    return reading.fault, reading.lemmas


def judge_proof(formula: Formula, source: Source, *, refutes: bool) -> Judgement:
    """Check the proof as `file_fault` does. Also tell the kind of its fault, and look at its deletions."""
    proof = open_proof(source)
    reading = _read(formula, proof, refutes)
    if reading.fault:
        kind = _kind(formula, proof, reading)
        why = ", though it would if no clause had been deleted" if kind is ProofFault.DELETION else ""
        return Judgement(reading.lemmas, reading.fault + why, kind)
    if reading.lrat_steps:
        step = deletions.first_absent_id(formula, reading.lrat_steps())
    else:
        step = deletions.first_absent(formula, proof.drat_blocks())
    if step is None:
        return Judgement(reading.lemmas)
    place = proof.place(step, is_lrat=bool(reading.lrat_steps))
    return Judgement(reading.lemmas, absent_deletion=f"{place} deletes a clause that is not there")


def _read(formula: Formula, proof: ProofFile, refutes: bool) -> _Reading:
    reading = _check_binary(formula, proof, refutes) if proof.is_binary else _check_text(formula, proof)
    if reading.ending != UNFINISHED or not refutes:
        return reading
    return reading._replace(
        fault="it never reaches a conflict"
        if reading.lemmas
        else "it has no lemma, and the formula needs some"
    )


def _kind(formula: Formula, proof: ProofFile, reading: _Reading) -> ProofFault:
    """A deletion is to blame if the check gets further when all deletions are passed over."""
    if reading.ending == _UNREADABLE:
        return ProofFault.SYNTAX
    if reading.lrat_steps:
        kept = (step if isinstance(step, lrat.Lemma) else lrat.Deletion([]) for step in reading.lrat_steps())
        ending = lrat.first_bad_step(formula, kept)
    elif not any(block.deletes.any() for block in proof.drat_blocks()):
        ending = reading.ending
    else:
        ending = _first_bad_step(formula, lambda: map(deletions.without_effect, proof.drat_blocks()))
    if ending == REFUTED or (reading.ending >= 0 and (ending == UNFINISHED or ending > reading.ending)):
        return ProofFault.DELETION
    if reading.ending == UNFINISHED:
        return ProofFault.END
    if reading.lrat_steps:
        return ProofFault.LEMMA
    return ProofFault.LEMMA if _step_at(proof, reading.ending).clause else ProofFault.END


def fast_check(formula: Formula, numbers: Numbers, deletes: NDArray[np.bool_]) -> int:
    """Return what `drat.first_bad_step` does."""
    blocks = [Block(numbers, deletes.astype(np.bool_))]
    return _run_kernel(formula, lambda: blocks, _extent(blocks))


def _check_text(formula: Formula, proof: ProofFile) -> _Reading:
    """Tell LRAT from DRAT, which looks the same if it has two steps on a line."""
    if (name := proof.first_lrat_id()) is None:
        return _as_drat(formula, proof)
    as_lrat = _as_lrat(formula, proof)
    # Wrong LRAT easily passes as DRAT, since its ids read as new variables. So DRAT needs a sign of its own.
    is_low_for_an_id = name <= max(formula.variables, len(formula.clauses))
    if as_lrat.ending == _UNREADABLE or (as_lrat.ending == 0 and is_low_for_an_id):
        as_drat = _as_drat(formula, proof)
        if as_drat.ending != _UNREADABLE:
            return as_drat
    return as_lrat


def _check_binary(formula: Formula, proof: ProofFile, refutes: bool) -> _Reading:
    """Tell LRAT from DRAT, which looks the same if each list of hints starts with the byte of a letter."""
    as_drat = _as_drat(formula, proof)
    if as_drat.ending == REFUTED or (as_drat.ending == UNFINISHED and not refutes):
        return as_drat
    as_lrat = _as_lrat(formula, proof)
    if as_lrat.ending >= 0:
        undoubled = _as_lrat(formula, proof, doubles_ids=False)
        if not undoubled.fault or undoubled.ending > as_lrat.ending:
            as_lrat = undoubled
    if as_lrat.ending == REFUTED or (as_drat.ending == _UNREADABLE and as_lrat.ending != _UNREADABLE):
        return as_lrat
    return as_drat


def _as_lrat(formula: Formula, proof: ProofFile, *, doubles_ids: bool = True) -> _Reading:
    try:
        lemmas = sum(isinstance(step, lrat.Lemma) for step in proof.lrat_steps())
    except UnreadableProofError as error:
        return _Reading(_UNREADABLE, fault=str(error))
    steps = partial(proof.lrat_steps, doubles_ids=doubles_ids)
    ending = lrat.first_bad_step(formula, steps())
    if ending < 0:
        return _Reading(ending, lemmas, None, steps)
    place = proof.place(ending, is_lrat=True)
    return _Reading(ending, lemmas, f"{place} does not follow from the clauses before it", steps)


def _as_drat(formula: Formula, proof: ProofFile) -> _Reading:
    try:
        extent = _extent(proof.drat_blocks())
    except UnreadableProofError as error:
        return _Reading(_UNREADABLE, fault=str(error))
    ending = _first_bad_step(formula, proof.drat_blocks, extent)
    if ending < 0:
        return _Reading(ending, extent.lemmas)
    place = proof.place(ending) + _quoted(proof, ending)
    return _Reading(ending, extent.lemmas, f"{place} does not follow from the clauses before it")


def _first_bad_step(
    formula: Formula, blocks: Callable[[], Iterable[Block]], extent: _Extent | None = None
) -> int:
    extent = extent or _extent(blocks())
    _numbers_checked["in all"] += extent.numbers
    is_loading_paid = _numbers_checked["in all"] > _MOST_PLAIN_IN_ALL
    if extent.numbers <= (_MOST_PLAIN_ONCE_LOADED if is_loading_paid else _MOST_PLAIN_FROM_A_SOLVER):
        return drat.first_bad_step(formula, tuple(_steps(blocks())))
    return _run_kernel(formula, blocks, extent)


def _extent(blocks: Iterable[Block]) -> _Extent:
    numbers = lemmas = variables = 0
    for block in blocks:
        numbers += len(block.numbers)
        lemmas += int(np.count_nonzero(~block.deletes))
        variables = max(variables, int(np.abs(block.numbers).max(initial=0)))
    return _Extent(numbers, lemmas, variables)


def _run_kernel(formula: Formula, blocks: Callable[[], Iterable[Block]], extent: _Extent) -> int:
    from checker.problems.cnf.truth.drat_kernel import Database

    given = np.fromiter(chain.from_iterable((*clause, 0) for clause in formula.clauses), np.int64)
    variables, names = max(formula.variables, extent.variables), None
    # The kernel allocates for the highest variable, so sparse ones are numbered anew.
    if variables > max(_FEW_VARIABLES, len(given) + extent.numbers // 8):
        names = np.unique(np.abs(given))
        for block in blocks():
            names = np.union1d(names, np.abs(block.numbers))
        variables = len(names)
    database = Database(variables, len(formula.clauses) + extent.lemmas)
    no_deletion = np.zeros(len(formula.clauses), np.bool_)
    if database.take(_renumbered(given, names), no_deletion, are_given=True) == REFUTED:
        return REFUTED
    steps_before = 0
    for numbers, deletes in blocks():
        if (ending := database.take(_renumbered(numbers, names), deletes)) != UNFINISHED:
            return ending if ending == REFUTED else steps_before + ending
        steps_before += len(deletes)
    return UNFINISHED


def _renumbered(numbers: Numbers, names: Numbers | None) -> Numbers:
    if names is None:
        return numbers
    renumbered: Numbers = np.sign(numbers) * np.searchsorted(names, np.abs(numbers))
    return renumbered


def _steps(blocks: Iterable[Block]) -> Iterator[Step]:
    for block in blocks:
        numbers = iter(block.numbers.tolist())
        for deletes in block.deletes.tolist():
            yield Step(tuple(iter(numbers.__next__, 0)), deletes)


def _step_at(proof: ProofFile, position: int) -> Step:
    return next(islice(_steps(proof.drat_blocks()), position, None))


def _quoted(proof: ProofFile, step: int) -> str:
    lemma = _step_at(proof, step).clause
    if not lemma:
        return ", the empty clause,"
    return f", the lemma {show_clause(lemma)}," if len(lemma) <= _MOST_SHOWN else ""
