"""The formulas that a solver is given, and what "tidy" means for them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil
from pathlib import Path
from random import Random

from numpy.random import Generator

from checker.engine.domains.domain import Case, Layer, Thinning
from checker.engine.domains.family import Family, in_bulk, python_random
from checker.errors import InputError
from checker.files import files_ending, short_path
from checker.problems.cnf import edits, moves
from checker.problems.cnf.codec import FormulaCodec
from checker.problems.cnf.dimacs import read_dimacs
from checker.problems.cnf.domain.draws import fit
from checker.problems.cnf.domain.options import formulas
from checker.problems.cnf.domain.plain import PlainFormulas
from checker.problems.cnf.families import FAMILIES, FormulaFamily, Trait
from checker.problems.cnf.formula import Formula, is_tautology, unchecked, used_variables
from checker.problems.cnf.reductions import compact, split_long_clauses

LONGEST_TIDY_CLAUSE = 12
MAX_CLAUSES = 500_000
"""In a user's file."""

_FEWER_LISTED = 25  # A solver's faults seldom show on the very smallest formulas, and each run is dear.


@dataclass(frozen=True)
class Limits:
    """What the solver accepts."""

    width: int | None = None
    max_width: int | None = None
    max_variables: int | None = None
    drawn_variables: int = 12
    tidy: bool = False


def corpus_files(folders: Sequence[Path]) -> tuple[Path, ...]:
    """List the formula files, and read each once, so that a bad one is refused before the hunt."""
    files = tuple(file for folder in folders for file in files_ending(folder, FormulaCodec.file_suffixes))
    for file in files:
        if len(read_dimacs(file, lambda message: None).clauses) > MAX_CLAUSES:
            raise InputError(f"{short_path(file)}: past the limit of {MAX_CLAUSES:,} clauses")
    return files


def tidied(formula: Formula) -> Formula | None:
    """Without repeats, tautologies or gaps in the numbering. None if it has an empty or very long clause, or none."""
    distinct = {frozenset(clause): tuple(dict.fromkeys(clause)) for clause in formula.clauses}
    clauses = tuple(clause for clause in distinct.values() if not is_tautology(clause))
    if not clauses or not all(0 < len(clause) <= LONGEST_TIDY_CLAUSE for clause in clauses):
        return None
    return compact(unchecked(formula.variables, clauses))[0]


class SolverInputs(PlainFormulas):
    """Tidy or untidy formulas, within the user's limits. Only tidy ones get large."""

    # A call is dear, so these leave out the edits that try every pair, and those that only make a formula prettier.
    # Dropping literals costs a call for each, so the edits that remove whole variables go before it.
    editors = (
        edits.drop_clauses,
        edits.drop_unused_variables,
        edits.resolve_variables,
        edits.assign_variables,
        edits.resolve_clauses,
        edits.drop_literals,
        edits.merge_within_clauses,
        edits.merge_into_repeats,
        edits.narrow_gaps,
    )

    def __init__(self, limits: Limits, *, tidy: bool) -> None:
        try:
            plain = formulas(
                width=limits.width,
                max_width=limits.max_width,
                tidy=tidy,
                all_occur=tidy,
                as_sets=tidy,
                max_variables=limits.max_variables,
                drawn_variables=limits.drawn_variables,
            )
        except ValueError as error:
            raise InputError(f"the options leave no formula to try: {error}") from None
        super().__init__(plain.shape)
        self.ladder_top, self.codec = limits.max_variables, _FittingCodec(self)
        self.families = [replace(each, draw=partial(self._small, each)) for each in in_bulk(self.families)]
        self.families += [
            Family(each.name, partial(self._fitted, each), self.families[0].small)
            for each in FAMILIES.values()
            if Trait.SOLVERS in each.traits
        ]
        self.families += [
            Family(each.name, partial(self._fitted, each), climbs=True, span=each.span, weight=each.weight)
            for each in FAMILIES.values()
            if each.span and tidy
        ]

    def objection(self, case: Case) -> str | None:
        if (objection := super().objection(case)) or not self.shape.tidy:
            return objection
        # The shape has ruled out repeated variables and gaps, and this is far quicker than tidying.
        distinct = set(map(frozenset, case["formula"].clauses))
        lengths = set(map(len, distinct)) or {0}
        has_repeats = len(distinct) < len(case["formula"].clauses)
        return "it is not tidy" if has_repeats or 0 in lengths or max(lengths) > LONGEST_TIDY_CLAUSE else None

    def layers(self, most: int, copies: Callable[[Case], int] = lambda case: 1) -> Iterator[Layer]:
        return super().layers(most // _FEWER_LISTED, copies)

    def thinnings(self) -> Sequence[Thinning]:
        return [partial(self._thinned, thin) for thin in (_without_clauses, _with_variables_fixed)]

    def _thinned(
        self, thin: Callable[[Formula, float, Random], Formula], case: Case, share: float, rng: Random
    ) -> Case:
        formula = thin(case["formula"], share, rng)
        return {"formula": (self.shape.tidy and tidied(formula)) or formula}

    def from_formula(self, formula: Formula) -> Case | None:
        """Bring a formula to the shape that the solver accepts. None if that cannot be done."""
        if self.shape.max_width or self.shape.max_variables:
            formula = fit(self.shape, formula)
        neat = tidied(split_long_clauses(formula, LONGEST_TIDY_CLAUSE)) if self.shape.tidy else formula
        return None if neat is None or self.shape.objection(neat) else {"formula": neat}

    def _small(self, family: Family, rng: Generator, size: int, count: int) -> Iterator[Case]:
        for case in family.draw(rng, size, count):
            if (formula := tidied(case["formula"]) if self.shape.tidy else case["formula"]) is not None:
                yield {"formula": formula}

    def _fitted(self, family: FormulaFamily, rng: Generator, size: int, count: int) -> Iterator[Case]:
        random = python_random(rng)
        for formula in family.draw(rng, size, 3, count):
            if formula.clauses and (case := self.from_formula(moves.scrambled(formula, random))):
                yield case


def _without_clauses(formula: Formula, share: float, rng: Random) -> Formula:
    dropped = set(rng.sample(range(len(formula.clauses)), ceil(share * len(formula.clauses))))
    return unchecked(
        formula.variables, tuple(each for at, each in enumerate(formula.clauses) if at not in dropped)
    )


def _with_variables_fixed(formula: Formula, share: float, rng: Random) -> Formula:
    """Dropping clauses soon makes a formula easy, and this keeps it about as tight. A clause left empty goes too."""
    used = used_variables(formula)
    true = {rng.choice((v, -v)) for v in rng.sample(used, ceil(share * len(used)))}
    shortened = (
        tuple(x for x in clause if -x not in true) for clause in formula.clauses if true.isdisjoint(clause)
    )
    return unchecked(formula.variables, tuple(filter(None, shortened)))


class _FittingCodec(FormulaCodec):
    """A user's formula is brought to the shape that the solver accepts, or else passed over."""

    def __init__(self, inputs: SolverInputs) -> None:
        super().__init__()
        self.inputs = inputs

    def adopt(self, given: Case, rng: Generator) -> Case | None:
        return self.inputs.from_formula(given["formula"])

    def read(self, file: Path, warn: Callable[[str], None]) -> list[Case]:
        return super().read(file, lambda message: None)  # The solver is given the formula, and not the file.
