"""Understand what a solver prints: SAT-competition lines and exit statuses, MiniSat's, or its own words.

A line that looks like an answer or a model, and cannot be read, is an error. Passing over it would let a wrong
answer go unchecked.
"""

import re
from dataclasses import dataclass, replace

from checker.problems.cnf.formula import Assignment
from checker.solvers.crashes import crash, raised_uncaught, sanitizer_crash
from checker.solvers.reply import NoAnswerError, Reply, UnclearOutputError

_ANSWERS = {
    **dict.fromkeys(["SATISFIABLE", "SAT"], True),
    **dict.fromkeys(["UNSATISFIABLE", "UNSAT"], False),
    **dict.fromkeys(["UNKNOWN", "INDETERMINATE", "INDET", "TIMEOUT"], None),
}
_STATUSES = {10: True, 20: False}
_FURTHER_STATUSES = {
    15: None,  # CryptoMiniSat has given up.
    30: True,  # clasp has found a model, and there is no other.
}
"""Any of these is a crash unless the printed answer agrees with it."""
_SHOWN = 300

# Colours, cursor moves and window titles, then any other control code and a byte-order mark.
_TERMINAL_CODES = re.compile(
    r"\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(\x07|\x1b\\)|\x1b[ -/]*[0-~]|[\x00-\x08\x0e-\x1f\ufeff]"
)
_COMMENT = re.compile(r"c(\W|$)")
_UNKNOWN_IN_A_COMMENT = re.compile(r"c\s+(s\s+)?(UNKNOWN|INDETERMINATE)", re.IGNORECASE)
_V_LINE = re.compile(r"v(\s|$)", re.IGNORECASE)
_MODEL_LINE = re.compile(r"v(\s+-?[0-9]{1,18})+")
_NUMBERS = re.compile(r"(\s*[-+]?[0-9]{1,18}\b)*\s*")
_LIKE_AN_ANSWER = re.compile(r"[sv]([\s:=]|-?[0-9]+(\s|$))", re.IGNORECASE)
_LIKE_A_MODEL = re.compile(r"(?<![\w.])[1-9][0-9]*\s+0$")


@dataclass(frozen=True)
class Conventions:
    """How a program answers, if not in the usual way."""

    satisfiable: tuple[str, ...] = ()
    unsatisfiable: tuple[str, ...] = ()
    """The phrases that give each answer."""
    normal_statuses: tuple[int, ...] = ()
    """Further exit statuses that are no crash. They give no answer."""

    def answers_in(self, text: str) -> set[bool | None]:
        """The longest phrase wins, so "not satisfiable" does not also count as "satisfiable"."""
        meanings = dict.fromkeys(self.satisfiable, True) | dict.fromkeys(self.unsatisfiable, False)
        phrases = sorted(meanings, key=len, reverse=True)
        found = re.findall("|".join(map(_as_whole_words, phrases)), text) if phrases else []
        return {meanings[phrase] for phrase in found}


USUAL = Conventions()


def understand(
    status: int, stdout: str, stderr: str, out_file: str, conventions: Conventions = USUAL
) -> Reply:
    """Return the solver's reply, or raise UnclearOutputError."""
    stdout, stderr, out_file = (_TERMINAL_CODES.sub("", text) for text in (stdout, stderr, out_file))
    printed, written = _lines(stdout), _lines(out_file)
    own_answers = conventions.answers_in("\n".join((stdout, out_file, stderr)))
    answers = own_answers or _answers(printed + written)
    is_explained = status in _FURTHER_STATUSES and answers == {_FURTHER_STATUSES[status]}
    if status not in (0, *_STATUSES, *conventions.normal_statuses) and not is_explained:
        return crash(status, stderr, stdout)
    if reported := sanitizer_crash(stderr):
        return reported
    if status in _STATUSES and status not in conventions.normal_statuses:
        answers.add(_STATUSES[status])
    if (
        not answers and status and raised_uncaught(stderr)
    ):  # The status of a normal ending may be that of an error too.
        return crash(status, stderr, stdout)
    if own_answers:  # Its other lines are its own business.
        printed, written = (list(filter(_MODEL_LINE.fullmatch, lines)) for lines in (printed, written))
    try:
        return _reply(answers, printed, written, _lines(stderr))
    except ValueError as error:
        everything = (stdout + out_file + stderr).strip()
        shown = everything if len(everything) <= _SHOWN else "…" + everything[-_SHOWN:]
        message = f"{error}; it printed {repr(shown) if shown else 'nothing'}, with exit status {status}"
        if not answers:
            advice = "if it has words of its own, give those with --sat-output and --unsat-output"
            reply = replace(crash(status, stderr, stdout), is_unanswered=True)
            raise NoAnswerError(f"{message}; {advice}", reply) from None
        raise UnclearOutputError(message) from None


def _as_whole_words(phrase: str) -> str:
    """Return a pattern for the phrase that does not match a part of a longer word."""
    before = r"(?<!\w)" if phrase[0].isalnum() else ""
    after = r"(?!\w)" if phrase[-1].isalnum() else ""
    return before + re.escape(phrase) + after


def _reply(answers: set[bool | None], printed: list[str], written: list[str], errors: list[str]) -> Reply:
    """Raises ValueError, with the reason, if the lines do not make one reply."""
    printed_model, other_printed = _split_off_model(printed)
    written_model, other_written = _split_off_model(written)
    for line in [*filter(_LIKE_AN_ANSWER.match, other_printed), *other_written]:
        raise ValueError(f"the line {line[:80]!r} is not understood")
    if not answers:
        raise ValueError("the solver's output holds no answer")
    if len(answers) > 1:
        raise ValueError("the solver gave answers that conflict")
    (satisfiable,) = answers
    models = [model for model in (printed_model, written_model) if model is not None]
    if satisfiable is False and any(models):
        raise ValueError("the solver gave a model with the answer unsatisfiable")
    if not satisfiable:  # One that gives up may print its best assignment.
        return Reply(satisfiable)
    if len(set(map(frozenset, models))) > 1:
        raise ValueError("the solver printed one model and wrote another")
    if models:
        return Reply(True, models[0])
    for line in filter(_LIKE_A_MODEL.search, other_printed + list(filter(_V_LINE.match, errors))):
        raise ValueError(f"the line {line[:80]!r} looks like a model, but is no v line on standard output")
    return Reply(True)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _answer_word(line: str) -> str:
    return re.sub(r"^S\s+", "", line.upper())


def _answers(lines: list[str]) -> set[bool | None]:
    """Every answer that the lines give. CaDiCaL says "don't know" only in a comment."""
    answers = {_ANSWERS[word] for word in map(_answer_word, lines) if word in _ANSWERS}
    if not answers and any(map(_UNKNOWN_IN_A_COMMENT.fullmatch, lines)):
        return {None}
    return answers


def _split_off_model(lines: list[str]) -> tuple[Assignment | None, list[str]]:
    """Return the model, if there is one, and the lines that are not model, answer or comment.

    A model is on v lines, or on bare lines after MiniSat's "SAT". Either may run on until its closing 0.
    """
    parts: list[str] = []
    others: list[str] = []
    is_open = False
    for line in lines:
        if _V_LINE.match(line):
            if not _NUMBERS.fullmatch(line[1:]):
                raise ValueError("a v line holds something other than literals")
            parts.append(line[1:])
            is_open = line.split()[-1] != "0"
        elif is_open and _NUMBERS.fullmatch(line):
            parts.append(line)
            is_open = line.split()[-1] != "0"
        elif _ANSWERS.get(_answer_word(line)) and not parts:
            is_open = not line.upper().startswith("S ")
        elif _answer_word(line) not in _ANSWERS and not _COMMENT.match(line):
            others.append(line)
            is_open = is_open and bool(parts)
    literals = (int(word) for part in parts for word in part.split())
    return (tuple(filter(None, literals)) if parts else None), others
