"""Formulas with the very bytes of their files, as a domain. These put a solver's DIMACS reader on trial."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from numpy.random import Generator

from checker.engine.domains.codec import Certificate
from checker.engine.domains.domain import Case, Domain, Layer, Parts, ShrinkPass, Size
from checker.engine.domains.family import Family, python_random
from checker.errors import InputError
from checker.fuzz.inputs import SolverInputs
from checker.problems import unpack
from checker.problems.cnf import layouts, text_edits
from checker.problems.cnf.codec import FormulaCodec
from checker.problems.cnf.dimacs import Warn, parse_dimacs
from checker.problems.cnf.formula import Formula
from checker.problems.cnf.text_edits import Text, split
from checker.words import counted

_LONGEST_LINE_SHOWN = 60
_EDITS = (
    text_edits.plain_gaps,
    text_edits.drop_clauses,
    text_edits.drop_unused_variables,
    text_edits.drop_literals,
    text_edits.shorten_gaps,
)


class Texts(Domain):
    """Each case is one of the `formulas`, and a text that holds it. Most are drawn from the `tidy` ones."""

    arguments = ("formula", "text")

    def __init__(self, formulas: SolverInputs, tidy: SolverInputs) -> None:
        self.formulas, self.ladder_top, self.codec = formulas, formulas.ladder_top, _TextCodec()
        own = {each.name: each for each in formulas.families} | {
            each.name: each for each in tidy.families if each.small
        }
        families = [*own.values(), *(each for each in tidy.families if each.climbs)]
        self.families = [replace(each, draw=partial(_draw, each)) for each in dict.fromkeys(families)]

    def objection(self, case: Case) -> str | None:
        if _reading(case["text"])[0] != case["formula"]:
            return "its text does not hold its formula"
        return self.formulas.objection(case)

    def bounds(self) -> str:
        return f"{self.formulas.bounds()}, in any layout"

    def size(self, case: Case) -> Size:
        return *self.formulas.size(case), len(split(case["text"]).odd_gaps()), len(case["text"])

    def dimensions(self, case: Case) -> dict[str, int]:
        return self.formulas.dimensions(case)

    def is_large(self, case: Case) -> bool:
        return self.formulas.is_large(case)

    def show_size(self, case: Case) -> str:
        return f"{self.formulas.show_size(case)}, {counted(len(case['text']), 'byte')}"

    def layers(self, most: int) -> Iterator[Layer]:
        return iter(())

    def shortcuts(self, case: Case) -> Iterator[Case]:
        return _edited(text_edits.plain_gaps, case)

    def shrink_passes(self) -> Sequence[ShrinkPass]:
        return [partial(_edited, edit) for edit in _EDITS]

    def parts(self, case: Case) -> Parts:
        text = split(case["text"])
        starts = text.clause_starts()

        def without(start: int, stop: int) -> Case:
            is_at_end = stop >= len(starts) - 1
            kept = text.without(
                starts[start], starts[-1 if is_at_end else stop], keeps_first_gap=not is_at_end
            )
            return _as_case(kept, case) or case

        return Parts(len(starts) - 1, without)


class _TextCodec(FormulaCodec):
    """The .cnf is the text. In JSON, each character of it stands for one byte."""

    def show(self, case: Case) -> list[str]:
        return list(map(_show_line, case["text"].splitlines(keepends=True)))

    def encode(self, case: Case) -> dict[str, Any]:
        return {**super().encode(case), "text": case["text"].decode("latin-1")}

    def decode(self, data: Mapping[str, Any]) -> Case:
        if not isinstance(data["text"], str):
            raise ValueError("text must be a text")
        return {**super().decode(data), "text": data["text"].encode("latin-1")}

    def adopt(self, given: Case, rng: Generator) -> Case | None:
        return {"formula": given["formula"], "text": layouts.laid_out(given["formula"], python_random(rng))}

    def certify(self, case: Case) -> Certificate:
        certificate = super().certify(case)
        return replace(certificate, files={**certificate.files, ".cnf": case["text"]})


def formula_of(text: bytes, name: str, warn: Warn) -> Formula:
    """Read the text as DIMACS. Raises InputError."""
    return parse_dimacs(unpack.text_lines(lambda: io.BytesIO(text), name), name, warn)


def is_regular(text: bytes) -> bool:
    """Return whether a DIMACS text has a header, and nothing in it to warn of. A right solver may refuse any other."""
    return _reading(text)[1]


@lru_cache(maxsize=4)
def _reading(text: bytes) -> tuple[Formula | None, bool]:
    """Return the text's formula, if it can be read, and whether it is regular."""
    warnings: list[str] = []
    try:
        formula = formula_of(text, "the file", warnings.append)
    except InputError:
        return None, False
    return formula, bool(split(text).head) and not warnings


def _draw(family: Family, rng: Generator, size: int, count: int) -> Iterator[Case]:
    random = python_random(rng)
    for case in family.draw(rng, size, count):
        yield {**case, "text": layouts.laid_out(case["formula"], random)}


def _edited(edit: Callable[[Text], Iterator[Text]], case: Case) -> Iterator[Case]:
    return filter(None, (_as_case(text, case) for text in edit(split(case["text"]))))


def _as_case(edited: Text, before: Case) -> Case | None:
    """An edit must not give the solver a reason to turn the text down."""
    text = bytes(edited)
    if (formula := _reading(text)[0]) is None or (before["formula"].clauses and not formula.clauses):
        return None
    if any(is_so(before["text"]) and not is_so(text) for is_so in (is_regular, layouts.is_legal)):
        return None
    return {"formula": formula, "text": text}


def _show_line(line: bytes) -> str:
    if len(line) <= _LONGEST_LINE_SHOWN:
        return repr(line).removeprefix("b")
    start, end = (repr(part).removeprefix("b") for part in (line[:20], line[-20:]))
    return f"{start} … {end} ({counted(len(line), 'byte')})"
