"""What a claim gets back from a program, and the usual ways to read it."""

import re
from dataclasses import dataclass
from typing import NoReturn

from checker.engine.claims.failures import is_in_a_claim
from checker.engine.claims.programs import ProgramUnusable
from checker.errors import InputError, excerpt
from checker.problems.cnf.dimacs import parse_dimacs
from checker.problems.cnf.formula import Formula

_WHOLE_NUMBER = re.compile(r"[-+]?[0-9]+")


@dataclass(frozen=True)
class ProgramRun:
    """A run that ended normally."""

    status: int
    stdout: str
    stderr: str
    written: str | None
    """The contents of the file {out}, or None if there is no such file."""

    def lines(self, start: str) -> list[str]:
        """Return the rest of each line of standard output that starts with these words."""
        first = start.split()
        lines = (line.split() for line in self.stdout.splitlines())
        return [" ".join(words[len(first) :]) for words in lines if words and words[: len(first)] == first]

    def numbers(self, start: str) -> list[int]:
        """Return the whole numbers on those lines, with any closing 0. Anything else there is an error."""
        words = [word for line in self.lines(start) for word in line.split()]
        for word in words:
            if not _WHOLE_NUMBER.fullmatch(word):
                refuse(f"the program printed {excerpt(word)} after {start!r}, and that is no whole number")
        return list(map(int, words))

    def formula(self) -> Formula:
        """Read DIMACS from the file {out}, or if there is none, from standard output."""
        text = self.stdout if self.written is None else self.written
        try:
            return parse_dimacs(text.splitlines(), "the program's output", warn=lambda message: None)
        except InputError as error:
            refuse(str(error))


def refuse(message: str) -> NoReturn:
    """Raise an error that a claim cannot mistake for a wrong answer."""
    kind = ProgramUnusable if is_in_a_claim() else InputError
    raise kind(message) from None
