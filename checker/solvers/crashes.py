"""Recognise a crash in what a solver wrote to standard error, and find its place in the solver's code."""

import re
import signal
from pathlib import PurePath

from checker.run.child import describe_ending
from checker.run.meter import OverMemoryError, TooCostlyError
from checker.solvers.reply import OVER_CAP, Reply

_SHOWN = 300
_LAST_LINES = 6
_WORDS_OF_A_COMPLAINT = 3
_SIGNALS_THROUGH_A_SHELL = range(129, 193)

_SANITIZER = re.compile(
    r"(?:ERROR|WARNING): (\w+Sanitizer: [A-Za-z][\w -]*?)(?: on | at |:|\(|$)|: (runtime error: .*)",
    re.MULTILINE,
)
_SOURCE_LINE = re.compile(r"([\w./+-]+\.(?:c|cc|cpp|cxx|C|h|hh|hpp|rs|go|java|zig)):(\d+)")
_PYTHON_LINE = re.compile(r'File "(.*)", line (\d+)')
_UNCAUGHT = re.compile(
    r"Traceback \(most recent|Exception in thread|panicked at|^panic: |terminate called|[Aa]ssert|"
    r"internal error|Unhandled exception|^\s+at \S+.*:\d+",
    re.MULTILINE,
)
_COMPLAINT = re.compile(
    r"error|invalid|expected|unsupported|illegal|malformed|cannot|can not|bad ", re.IGNORECASE
)
_OWN_ERROR = re.compile(r"(?:(?:error|fatal|panic)\w*\W+)+(.*)", re.IGNORECASE)
_RUNTIME = re.compile(r"sanitizer|asan_|/sysdeps/|^/usr/include/|/rustc/")


def sanitizer_crash(errors: str) -> Reply | None:
    """A sanitizer's report is a crash, even if the solver went on to answer."""
    if (report := _SANITIZER.search(errors)) is None:
        return None
    what = (report[1] or report[2]).strip()[:_SHOWN]
    place = _place(errors[errors.rfind("\n", 0, report.start()) + 1 :])
    if place:
        return Reply(crash=f"{what} ({place})", place=place)
    return Reply(crash=what, place=re.sub(r"\w*\d\w*", "", what))


def crash(status: int, errors: str, printed: str = "") -> Reply:
    """Describe a bad ending. With no line of source to name, the place is the ending and its complaint."""
    lines = errors.strip().splitlines() or printed.strip().splitlines() or [""]
    last_words = lines[-1].strip()[:_SHOWN]
    ending = describe_ending(status)
    what = f"{ending}: {last_words}" if last_words else ending
    place = _place(errors[-10_000:]) or ending + _complaint(status, errors)
    return sanitizer_crash(errors) or Reply(
        crash=what, place=place, is_refusal=_is_refusal(status, errors, printed)
    )


def raised_uncaught(errors: str) -> bool:
    """Return whether standard error shows a failed assertion, or an exception that nothing caught."""
    return bool(_UNCAUGHT.search(errors[-10_000:]))


def last_lines(*outputs: str) -> tuple[str, ...]:
    """Return the end of each output. Of a sanitizer's report, that is its start, which names the place."""
    kept: list[str] = []
    for text in outputs:
        if report := _SANITIZER.search(text):
            kept += text[text.rfind("\n", 0, report.start()) + 1 :].splitlines()[:_LAST_LINES]
        else:
            kept += [line for line in text[-10_000:].splitlines() if line.strip() not in ("", "c")][
                -_LAST_LINES:
            ]
    return tuple(line if len(line) <= _SHOWN else line[:_SHOWN] + "…" for line in map(str.rstrip, kept))


def cut_short(error: TooCostlyError) -> Reply:
    """Describe a run that passed a limit. Too much memory is a crash, and too much time is not."""
    if isinstance(error, OverMemoryError):
        return Reply(crash=f"it {error}", place=OVER_CAP)
    return Reply(timed_out=True)


def _complaint(status: int, errors: str) -> str:
    """Return the first words of the error with which a program ended itself. Its numbers change as a case shrinks."""
    last_line = errors.strip().rpartition("\n")[2][:_SHOWN]
    found = _OWN_ERROR.search(last_line) if status > 0 or status == -signal.SIGABRT else None
    words = re.findall(r"\b[a-z]{2,}\b", re.sub(r"'.*?'|\".*?\"", "", found[1]).lower()) if found else []
    return ": " + " ".join(words[:_WORDS_OF_A_COMPLAINT]) if words else ""


def _is_refusal(status: int, errors: str, printed: str) -> bool:
    """Return whether the program ended of its own accord, and said why."""
    if status < 0 or status in _SIGNALS_THROUGH_A_SHELL or raised_uncaught(errors):
        return False
    last_line = printed.strip().rpartition("\n")[2]
    is_remark = not last_line or last_line.split()[0] in ("c", "s", "v")
    return bool(errors.strip() or _COMPLAINT.search(last_line)) or not is_remark


def _place(errors: str) -> str:
    """Python lists the innermost call last, and the others list it first."""
    frames = [*reversed(_PYTHON_LINE.findall(errors)), *_SOURCE_LINE.findall(errors[:10_000])]
    return next((f"{PurePath(file).name}:{line}" for file, line in frames if not _RUNTIME.search(file)), "")
