"""The ways in which DIMACS allows one formula to be written. A layout is the plain one, with some of these features."""

import re
from collections.abc import Callable
from functools import partial
from random import Random
from typing import NamedTuple

from checker.problems.cnf.dimacs import write_dimacs
from checker.problems.cnf.formula import Formula

# A reader that takes a part of one of these for data gets another formula, and so shows its fault.
_COMMENTS = "c", "c", "c a comment", "c\ta comment", "c 1 0 -1 0", "c 0", "c was p cnf 1 1", "comment"
_FILLERS = "1 0 -1 0 ", "1 0 -1 0 ", "long ", "x", "0 "
_BUFFER_BITS = 6, 7, 8, 8, 9, 10, 10, 11, 12, 12, 13, 14, 15, 16, 16, 17, 20
_LEGAL_LINE = re.compile(
    rb"c[ -~\t]*|p[ \t]+cnf[ \t]+[0-9]+[ \t]+[0-9]+[ \t]*|[ \t]*+(?:(?:0|-?[1-9][0-9]*+)(?:[ \t]++|\Z))*+"
)


class _Feature(NamedTuple):
    name: str
    added: Callable[[str, Random], str]
    sign: bytes
    """A pattern that a text has if it has the feature."""


def laid_out(formula: Formula, rng: Random) -> bytes:
    """Write the formula with a few features, or with many. A strict reader may refuse one, and so hide the others."""
    chosen = rng.sample(range(len(_FEATURES)), rng.choice((1, 1, 1, 2, 2, 3, 4, 6, 9)))
    text = write_dimacs(formula)
    for position in sorted(chosen):
        text = _FEATURES[position].added(text, rng)
    return text.encode()


def features_of(text: bytes) -> list[str]:
    """Name the ways in which the text is not plain."""
    return [feature.name for feature in _FEATURES if re.search(feature.sign, text, re.MULTILINE)]


def is_legal(text: bytes) -> bool:
    """Return whether each line is a comment, a header or numbers, and the last clause has its 0."""
    lines = re.split(rb"\r?\n", text)
    numbers = [line for line in lines if line.strip() and line[:1] not in b"cp"]
    return all(map(_LEGAL_LINE.fullmatch, lines)) and (not numbers or numbers[-1].split()[-1] == b"0")


def _at_some(
    place: str, new: Callable[[Random], str], text: str, rng: Random, *, in_header: bool = False
) -> str:
    """Put new text where the pattern matches: at one such place, at some, or at all."""
    end_of_header = text.index("\n", re.search("^p", text, re.MULTILINE).start())  # type: ignore[union-attr]
    start, stop = (0, end_of_header) if in_header else (end_of_header, len(text))
    found = list(re.compile(place, re.MULTILINE).finditer(text, start, stop))
    if not found:
        return text
    share, one = rng.choice((0, 0, 0.2, 0.5, 1)), rng.choice((found[0], found[-1], *rng.choices(found, k=2)))
    pieces, done = [], 0
    for each in found:
        if each is one or rng.random() < share:
            pieces += [text[done : each.start()], new(rng)]
            done = each.end()
    return "".join([*pieces, text[done:]])


def _any_of(*texts: str) -> Callable[[Random], str]:
    return lambda rng: rng.choice(texts)


def _comment(rng: Random) -> str:
    return rng.choice(_COMMENTS) + "\n"


def _long_length(text: str, rng: Random) -> int:
    """Return a length that just passes the end of a usual buffer, or that makes what follows straddle it."""
    buffer = 1 << rng.choice(_BUFFER_BITS)
    return max(
        buffer // 2,
        buffer + rng.choice((rng.randint(-3, 3), rng.randint(20, 60), -rng.randint(0, len(text)))),
    )


def _with_long_comment(text: str, rng: Random) -> str:
    length, filler = _long_length(text, rng), rng.choice(_FILLERS)
    at = rng.choice((0, rng.choice([each.start() for each in re.finditer("^", text, re.MULTILINE)])))
    return text[:at] + ("c " + filler * length)[:length] + "\n" + text[at:]


def _with_long_line(text: str, rng: Random) -> str:
    lines = text.split("\n")
    if clauses := [at for at, line in enumerate(lines) if line.strip() and line[0] not in "cp"]:
        at = rng.choice(clauses)
        lines[at] = lines[at].rjust(_long_length(lines[at], rng))
    return "\n".join(lines)


_BETWEEN_NUMBERS = r"(?<=[0-9]) (?=[-0-9])"
_AFTER_A_LITERAL = r"(?<=[0-9])(?<!\s0) (?=[-0-9])"
_SOME_NUMBERS = rb"^[ \t]*+(?:-?[0-9]++[ \t]++)*?"

# In the order in which they are added. Comments come after all that looks for numbers, since they hold some.
_FEATURES = (
    _Feature(
        "several clauses on a line",
        partial(_at_some, r"(?<=\s0)(?<!\A\n0)\n(?=[-0-9])", _any_of(" ")),
        _SOME_NUMBERS + rb"0[ \t]++[-0-9]",
    ),
    _Feature(
        "a clause across lines",
        partial(_at_some, _AFTER_A_LITERAL, _any_of("\n")),
        _SOME_NUMBERS + rb"-?[1-9][0-9]*+[ \t]*+\r?\n",
    ),
    _Feature("a tab", partial(_at_some, _BETWEEN_NUMBERS, _any_of("\t")), rb"^[ \t0-9-]*\t"),
    _Feature(
        "several spaces in a row",
        partial(_at_some, _BETWEEN_NUMBERS, _any_of("  ", "    ")),
        rb"^[ \t0-9-]*?[0-9]  ++[-0-9]",
    ),
    _Feature(
        "space at the start of a line",
        partial(_at_some, r"^(?=[-0-9])", _any_of(" ", "   ")),
        rb"^ {1,30}[-0-9]",
    ),
    _Feature(
        "space at the end of a line",
        partial(_at_some, r"(?<=[0-9])$", _any_of(" ", "  ")),
        rb"^[ \t0-9-]*?[0-9] ++\r?$",
    ),
    _Feature(
        "more space in the header",
        partial(_at_some, r" |(?<=[0-9])$", _any_of("  ", " ", "\t"), in_header=True),
        rb"^p(?! cnf [0-9]+ [0-9]+\r?$)",
    ),
    _Feature("a long line", _with_long_line, rb"^ {31}"),
    _Feature(
        "a comment inside a clause",
        partial(_at_some, _AFTER_A_LITERAL, lambda rng: "\n" + _comment(rng)),
        _SOME_NUMBERS + rb"-?[1-9][0-9]*+\s*\nc",
    ),
    _Feature(
        "a comment after the header",
        partial(_at_some, r"(?<=\n)(?!c)", _comment),
        rb"(?:^p.*|" + _SOME_NUMBERS + rb"0)\s*\nc",
    ),
    _Feature("a comment before the header", lambda text, rng: _comment(rng) + text, rb"\A\s*c"),
    _Feature("a long comment", _with_long_comment, rb"^c.{30}"),
    _Feature(
        "a blank line", partial(_at_some, r"(?<=\n)", _any_of("\n", "\n", " \n")), rb"^p(?s:.*?)\n[ \t]*\r?\n"
    ),
    _Feature("a blank line before the header", lambda text, rng: "\n" + text, rb"\A(?:c.*\n)*+[ \t]*\r?\n"),
    _Feature("no last newline", lambda text, rng: text.rstrip("\n"), rb"[^\n]\Z"),
    _Feature("CRLF", lambda text, rng: text.replace("\n", "\r\n"), rb"\r\n"),
)
