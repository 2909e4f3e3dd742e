"""The file that a program is given for a value of a case."""

from collections.abc import Iterable
from typing import NamedTuple

from checker.problems.cnf.dimacs import write_dimacs
from checker.problems.cnf.formula import Formula
from checker.problems.cnf.weights import checked_weights, write_classic_wcnf, write_wcnf
from checker.problems.graphs.dimacs import write_text
from checker.problems.graphs.graph import Graph

Value = Formula | Graph | str | bytes

_WCNF_WRITERS = {"2022": write_wcnf, "classic": write_classic_wcnf}


class CaseFile(NamedTuple):
    """A file's contents, and the usual ending of its name."""

    contents: bytes
    suffix: str


def file_for(value: Value, weights: Iterable[int | None] | None, wcnf: str) -> CaseFile:
    """Choose the format from the value. Raise TypeError or ValueError if it has none."""
    if wcnf not in _WCNF_WRITERS:
        raise ValueError(f'wcnf= takes "2022" or "classic", not {wcnf!r}')
    if isinstance(value, Formula):
        if weights is None:
            return CaseFile(write_dimacs(value).encode(), ".cnf")
        return CaseFile(_WCNF_WRITERS[wcnf](value, checked_weights(value, weights)).encode(), ".wcnf")
    if weights is not None:
        raise TypeError("weights= goes only with a formula")
    if isinstance(value, Graph):
        return CaseFile(write_text(value).encode(), ".col")
    if isinstance(value, str):
        return CaseFile(value.encode(), ".txt")
    if isinstance(value, bytes):
        return CaseFile(value, ".bin")
    raise TypeError(
        f"a program is given a Formula, a Graph, text or bytes; write this {type(value).__name__} as text"
    )
