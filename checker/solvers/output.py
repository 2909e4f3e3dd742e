"""Understand what a solver prints: SAT-competition lines and exit statuses, or MiniSat's."""

import re

from checker.solvers.processes import describe_ending
from checker.solvers.reply import Reply, UnclearOutputError

_WORDS = {
    **dict.fromkeys(["SATISFIABLE", "SAT"], True),
    **dict.fromkeys(["UNSATISFIABLE", "UNSAT"], False),
    **dict.fromkeys(["UNKNOWN", "INDETERMINATE", "INDET"], None),
}
_STATUSES = {10: True, 20: False}
_GAVE_UP = 15  # CryptoMiniSat's.
_NUMBERS = re.compile(r"(\s*[-+]?[0-9]{1,18}\b)*\s*")
_SHOWN = 300


def understand(status: int, stdout: str, stderr: str, out_file: str) -> Reply:
    lines = [line.strip() for line in stdout.splitlines()]
    file_lines = [line.strip() for line in out_file.splitlines()]
    words = (re.sub(r"^s\s+", "", line).upper() for line in lines + file_lines)
    said = {_WORDS[word] for word in words if word in _WORDS}
    if status not in (0, *_STATUSES) and not (status == _GAVE_UP and said == {None}):
        last_words = next(reversed((stderr.strip() or stdout.strip()).splitlines()), "")
        return Reply(crash=describe_ending(status) + (f": {last_words[:_SHOWN]}" if last_words else ""))

    def unclear(why: str) -> UnclearOutputError:
        printed = (stdout + out_file + stderr).strip()
        shown = repr(printed if len(printed) <= _SHOWN else "…" + printed[-_SHOWN:]) if printed else "nothing"
        return UnclearOutputError(f"{why}; it printed {shown}, with exit status {status}")

    if status in _STATUSES:
        said.add(_STATUSES[status])
    if len(said) != 1:
        raise unclear(
            "the solver gave answers that conflict" if said else "the solver's output holds no answer"
        )
    if (satisfiable := said.pop()) is not True:
        return Reply(satisfiable)
    parts = (
        _model_lines(lines)
        or _model_lines(file_lines)
        or list(filter(_NUMBERS.fullmatch, filter(None, file_lines)))
    )
    if not all(map(_NUMBERS.fullmatch, parts)):
        raise unclear("a v line holds something other than literals")
    return Reply(True, tuple(x for part in parts for x in map(int, part.split()) if x) if parts else None)


def _model_lines(lines: list[str]) -> list[str]:
    """The v lines, and any bare numbers that one runs on into before its closing 0."""
    parts: list[str] = []
    is_open = False
    for line in lines:
        if re.match(r"v(\s|$)", line):
            parts.append(line[1:])
        elif is_open and line and _NUMBERS.fullmatch(line):
            parts.append(line)
        else:
            continue
        is_open = parts[-1].split()[-1:] != ["0"]
    return parts
