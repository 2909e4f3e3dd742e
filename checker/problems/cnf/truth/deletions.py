"""Find where a proof deletes a clause that is not there. Checkers pass over that, but it shows a slip of the solver."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from checker.problems.cnf.formula import Formula
from checker.problems.cnf.truth import lrat
from checker.problems.cnf.truth.drat import Proof
from checker.problems.cnf.truth.proof_files import Block
from checker.problems.cnf.truth.proof_words import Numbers


def first_absent_plainly(formula: Formula, proof: Proof) -> int | None:
    """Return the position of the first such step of a DRAT proof. What follows the empty clause does not count."""
    copies = Counter(map(frozenset, formula.clauses))
    for position, (clause, deletes) in enumerate(proof):
        if not (clause or deletes):
            break
        copies[frozenset(clause)] += -1 if deletes else 1
        if copies[frozenset(clause)] < 0:
            return position
    return None


def first_absent(formula: Formula, blocks: Iterable[Block]) -> int | None:
    """The fast twin of `first_absent_plainly`. It counts hashes of clauses, in place of the clauses."""
    read = [(_hashes(numbers), deletes) for numbers, deletes in blocks]
    if not any(deletes.any() for _, deletes in read):
        return None
    hashes, deletes = (np.concatenate(column) for column in zip(*read, strict=True))
    end = np.flatnonzero((hashes == 0) & ~deletes).min(initial=len(hashes))
    given = _hashes(np.fromiter(chain.from_iterable((*clause, 0) for clause in formula.clauses), np.int64))
    hashes = np.concatenate([given, hashes[:end]])
    changes = np.concatenate([np.ones(len(given), np.int64), np.where(deletes[:end], -1, 1)])

    # With each clause's steps side by side and in their order, its copies are a running sum from its first step.
    order = np.argsort(hashes, kind="stable")
    hashes, changes = hashes[order], changes[order]
    totals = np.cumsum(changes)
    copies = totals - (totals - changes)[np.searchsorted(hashes, hashes)]
    absent = order[copies < 0]
    return int(absent.min()) - len(given) if len(absent) else None


def first_absent_id(formula: Formula, steps: Iterable[lrat.Step]) -> int | None:
    """Return the position of the first such step of an LRAT proof."""
    present = set(range(1, len(formula.clauses) + 1))
    for position, step in enumerate(steps):
        if isinstance(step, lrat.Lemma):
            if not step.literals:
                break
            present.add(step.name)
            continue
        for name in step.names:
            if name not in present:
                return position
            present.remove(name)
    return None


def without_effect(block: Block) -> Block:
    """Make each deletion one of the empty clause, so that it changes nothing and the steps keep their positions."""
    is_end = block.numbers == 0
    step_of = np.cumsum(is_end) - is_end
    return Block(block.numbers[is_end | ~block.deletes[step_of]], block.deletes)


def _hashes(numbers: Numbers) -> NDArray[np.uint64]:
    """Hash the set of literals of each clause, which ends with a 0. The empty clause gets 0."""
    is_end = numbers == 0
    step_of = np.cumsum(is_end) - is_end
    mixed = _mixed(numbers.astype(np.uint64))
    # Sorting by the step and then by the literal puts a repeated literal beside its copy.
    keys = step_of.astype(np.uint64) << np.uint64(40) | mixed >> np.uint64(24)
    _, distinct = np.unique(keys, return_index=True)
    hashes = np.zeros(np.count_nonzero(is_end), np.uint64)
    np.add.at(hashes, step_of[distinct], mixed[distinct])
    return hashes


def _mixed(codes: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Spread numbers over 64 bits, so that unlike sets have unlike sums. 0 stays 0."""
    for _ in range(3):
        codes = codes * np.uint64(0x9E3779B97F4A7C15)
        codes ^= codes >> np.uint64(29)
    return codes
