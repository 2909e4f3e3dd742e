"""Make a DIMACS text simpler, and leave the rest of it as it is written. Each edit yields the boldest first."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from checker.problems.cnf.edits import runs

_HEADER = re.compile(rb"(p\s*cnf\s+)([0-9]{1,18})(\s+)([0-9]{1,18})\b", re.IGNORECASE)
# A number, or else text that runs to the end of its line.
_WORD = re.compile(rb"([-+]?[0-9]{1,18}\b)|\S[^\r\n]*")
_MOST_CUTS = 8  # Of each length, from each end of a gap.


@dataclass(frozen=True)
class Text:
    """A text as its numbers, and the gaps around them, which hold the comments."""

    head: bytes
    """Up to the end of the header, if there is one."""
    numbers: tuple[bytes, ...]
    gaps: tuple[bytes, ...]
    """One before each number, and one after the last."""

    def __bytes__(self) -> bytes:
        pairs = zip(self.gaps, (*self.numbers, b""), strict=True)
        return self.head + b"".join(gap + number for gap, number in pairs)

    def clause_starts(self) -> list[int]:
        """Return the position of each clause's first number, and then the end."""
        starts = [0, *(at + 1 for at, number in enumerate(self.numbers) if not int(number))]
        return starts if starts[-1] == len(self.numbers) else [*starts, len(self.numbers)]

    def plain_gap(self, at: int) -> bytes:
        if at == 0:
            return b"\n" if self.head else b""
        return b" " if int(self.numbers[at - 1]) else b"\n"

    def odd_gaps(self) -> list[int]:
        return [at for at, gap in enumerate(self.gaps) if gap != self.plain_gap(at)]

    def without(self, start: int, stop: int, *, keeps_first_gap: bool) -> "Text":
        """Take out some numbers, and all but one of the gaps around them."""
        gap = self.gaps[start if keeps_first_gap else stop]
        lost = sum(not int(number) for number in self.numbers[start:stop])
        head = _with_counts(self.head, fewer_clauses=lost)
        return Text(
            head,
            self.numbers[:start] + self.numbers[stop:],
            (*self.gaps[:start], gap, *self.gaps[stop + 1 :]),
        )


@lru_cache(maxsize=4)
def split(text: bytes) -> Text:
    """Undo `bytes`."""
    header = next((word for word in _WORD.finditer(text) if _HEADER.match(word[0])), None)
    end_of_head = done = header.end() if header else 0
    numbers, gaps = [], []
    for word in _WORD.finditer(text, done):
        if word[1]:
            gaps.append(text[done : word.start()])
            numbers.append(word[1])
            done = word.end()
    return Text(text[:end_of_head], tuple(numbers), (*gaps, text[done:]))


def plain_gaps(text: Text) -> Iterator[Text]:
    """Write the head, and then runs of gaps, in the plain way."""
    if header := _last_header(text.head):
        yield replace(text, head=b"p cnf %s %s" % (header[2], header[4]))
        yield replace(text, head=text.head[: header.start()] + b"p cnf %s %s" % (header[2], header[4]))
    odd = text.odd_gaps()
    for start, stop in runs(len(odd)):
        gaps = list(text.gaps)
        for at in odd[start:stop]:
            gaps[at] = text.plain_gap(at)
        yield replace(text, gaps=tuple(gaps))


def drop_clauses(text: Text) -> Iterator[Text]:
    starts = text.clause_starts()
    for start, stop in runs(len(starts) - 1):
        yield text.without(starts[start], starts[stop], keeps_first_gap=True)
        yield text.without(starts[start], starts[stop], keeps_first_gap=False)


def drop_literals(text: Text) -> Iterator[Text]:
    for at, number in enumerate(text.numbers):
        if int(number):
            yield text.without(at, at + 1, keeps_first_gap=True)
            yield text.without(at, at + 1, keeps_first_gap=False)


def drop_unused_variables(text: Text) -> Iterator[Text]:
    used = sorted({abs(int(number)) for number in text.numbers} - {0})
    names = {0: 0} | {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
    numbers = tuple(b"%d" % names[int(number)] for number in text.numbers)
    yield Text(_with_counts(text.head, variables=len(used)), numbers, text.gaps)
    yield replace(text, head=_with_counts(text.head, variables=max(used, default=0)))


def shorten_gaps(text: Text) -> Iterator[Text]:
    """Cut bytes out of the comments and the space."""
    start = header.start() if (header := _last_header(text.head)) else 0
    for shorter in _cut(text.head[:start]):
        yield replace(text, head=shorter + text.head[start:])
    for at in text.odd_gaps():
        for shorter in _cut(text.gaps[at]):
            yield replace(text, gaps=(*text.gaps[:at], shorter, *text.gaps[at + 1 :]))


def _cut(gap: bytes) -> Iterator[bytes]:
    """Yield the gap without each of its lines, and then without runs of bytes near its ends."""
    lines = gap.splitlines(keepends=True)
    for start, stop in runs(len(lines)):
        yield b"".join(lines[:start] + lines[stop:])
    yield gap.replace(b"\r\n", b"\n")
    length = len(gap)
    while length := length // 2:
        steps = range(min(_MOST_CUTS, len(gap) // length))
        starts = [*(len(gap) - 1 - (step + 1) * length for step in steps), *(step * length for step in steps)]
        yield from (gap[:start] + gap[start + length :] for start in starts if start >= 0)


def _last_header(head: bytes) -> re.Match[bytes] | None:
    """A comment before the header may look like one."""
    return _HEADER.search(head, max(head.rfind(b"\n"), head.rfind(b"\r")) + 1)


def _with_counts(head: bytes, *, fewer_clauses: int = 0, variables: int | None = None) -> bytes:
    if not (header := _last_header(head)):
        return head
    first = header[2] if variables is None else b"%d" % variables
    second = b"%d" % max(0, int(header[4]) - fewer_clauses)
    return head[: header.start()] + header[1] + first + header[3] + second + head[header.end() :]
