"""Run any program from inside a claim. The claim judges the output, and a crash or a hang is judged here."""

import os
import re
import sys
from collections.abc import Collection, Iterable
from math import inf
from pathlib import Path
from typing import NamedTuple, NoReturn

from checker.engine.claims import failures
from checker.engine.claims.programs import ProgramFailed, ProgramOverran, version_of
from checker.engine.claims.stating import is_observing, observe
from checker.engine.claims.tally import count_events, note_programs
from checker.errors import InputError
from checker.run.child import describe_ending
from checker.run.meter import Limits, OverMemoryError
from checker.run.program import CutShortError, Ended, TooMuchOutputError, is_written, run_words
from checker.run.scratch import scratch_folder
from checker.solvers.case_files import CaseFile, Value, file_for
from checker.solvers.command_words import Command, program_files, shown, words_of
from checker.solvers.crashes import crash, sanitizer_crash
from checker.solvers.program_run import ProgramRun, refuse
from checker.solvers.wrappers import is_ended_by_timeout

HANG, TOO_MUCH_MEMORY, TOO_MUCH_OUTPUT = "hang", "too much memory", "too much output"

_LAST_LINES, _LONGEST_LINE = 5, 200
_SHORTEST_WAIT, _TIMES_THE_SLOWEST = 0.25, 10
_SETBACKS_A_HANG = 10
_CANNOT_START = (126, 127)  # From a shell, a wrapper, or the loader of shared libraries.
_MISSING_CODE = re.compile(r"No module named |Could not find or load main class |can't open file ")
_TRACEBACK = "Traceback (most recent call last):"

_slowest: dict[tuple[str, ...], float] = {}
"""By a program's files, the seconds of its longest run that ended in this process."""


class _Fault(NamedTuple):
    key: str
    account: str
    """It completes "the program ..."."""
    is_over_a_limit: bool = False


def run_program(
    command: Command,
    value: Value | None = None,
    *,
    weights: Iterable[int | None] | None = None,
    wcnf: str = "2022",
    suffix: str | None = None,
    stdin: bool = False,
    statuses: Collection[int] = (0, 10, 20, 30),
    timeout: float = 5,
    megabytes: float = 2_000,
) -> ProgramRun:
    """Run a command on a file that holds the value, and return its `status`, `stdout`, `stderr` and `written`.

    There is no shell. In the command, {} stands for the file, which otherwise comes last, and {out} for a file that
    the program writes. It runs in the folder of the calling file. A crash or a hang ends the claim's run, as a failure
    with its own key. docs/programs.md has the rest.

    >>> run_program("cat", Formula(2, [[1, -2]])).numbers("p cnf")
    [2, 1]
    """
    if not (timeout > 0 and megabytes > 0):
        raise ValueError("timeout= and megabytes= must be positive")
    if value is None and (stdin or weights is not None):
        raise TypeError("stdin= and weights= need a value to give to the program")
    given = None if value is None else file_for(value, weights, wcnf)
    if given and suffix is not None:
        given = given._replace(suffix=suffix)
    folder = _folder_of(sys._getframe(1).f_code.co_filename)
    try:
        words = words_of(command)
        files = tuple(program_files(words, folder))
        note_programs(map(version_of, files))
        observe(program=shown(words), program_status=None, program_lines=[])
        limits = Limits(_seconds_to_wait(files, timeout), megabytes)
        ended, written = _run(words, given, stdin, limits, folder)
    except InputError as error:
        refuse(str(error))
    except TooMuchOutputError as error:
        _fail(_Fault(TOO_MUCH_OUTPUT, str(error), is_over_a_limit=True))
    except CutShortError as error:
        observe(program_lines=_last_lines(error.so_far))
        key = TOO_MUCH_MEMORY if isinstance(error.limit, OverMemoryError) else HANG
        _fail(_Fault(key, str(error), is_over_a_limit=True))

    observe(program_status=ended.status, program_lines=_last_lines(ended))
    run = ProgramRun(ended.status, _as_text(ended.stdout), _as_text(ended.stderr), written)
    if fault := _fault_of(run, words, statuses):
        _fail(fault)
    _slowest[files] = max(ended.seconds, _slowest.get(files, 0))
    failures.note(HANG, True)  # So that the hunt knows that the claim has several ways to fail.
    return run


def _folder_of(source: str) -> Path:
    """Return the folder of a file of Python, or for code that was typed in, the current one."""
    return Path(source).resolve().parent if os.path.isfile(source) else Path.cwd()


def _seconds_to_wait(files: tuple[str, ...], timeout: float) -> float:
    """While shrinking, or with a hang in hand, waiting in full each time would take hours."""
    focus = failures.current_focus()
    is_seeking_a_hang = focus.only is None and focus.wants(HANG)
    if is_seeking_a_hang or is_observing():  # What is stored or replayed must outlast the whole limit.
        return timeout
    return min(timeout, max(_SHORTEST_WAIT, _TIMES_THE_SLOWEST * _slowest.get(files, inf)))


def _run(
    words: list[str], given: CaseFile | None, stdin: bool, limits: Limits, folder: Path
) -> tuple[Ended, str | None]:
    """Run the command with its files in a scratch folder. Also return what it wrote to {out}."""
    with scratch_folder() as scratch:
        file, out = scratch / f"case{given.suffix if given else ''}", scratch / "out"
        filled = [word.replace("{out}", str(out)) for word in words]
        if given:
            file.write_bytes(given.contents)
            if not stdin and not any("{}" in word for word in words):
                filled.append("{}")
            filled = [word.replace("{}", str(file)) for word in filled]
        ended = run_words(filled, limits, file if stdin else None, folder)
        return ended, _as_text(out.read_bytes()) if is_written(out) else None


def _fault_of(run: ProgramRun, words: list[str], statuses: Collection[int]) -> _Fault | None:
    """Tell a crash from a normal ending. A program that could not even start is neither, and is refused."""
    is_normal = run.status >= 0 and run.status in statuses
    if is_normal and not (run.status == 1 and _TRACEBACK in run.stderr):
        reply = sanitizer_crash(run.stderr)
    elif is_ended_by_timeout(words, run.status):
        return _Fault(HANG, "was ended by its wrapper's time limit", is_over_a_limit=True)
    else:
        reply = crash(run.status, run.stderr, run.stdout)
        if run.status in _CANNOT_START or (run.status > 0 and _MISSING_CODE.search(run.stderr)):
            refuse(f"{shown(words)} cannot be run: {reply.crash}")
    if reply is None:
        return None
    has_place = not reply.place.startswith(describe_ending(run.status))
    key = f"crash at {reply.place}" if has_place else f"crash: {reply.place}"
    return _Fault(key, f"crashed: {reply.crash}")


def _fail(fault: _Fault) -> NoReturn:
    """End the claim's run with this failure. Outside a claim there is nobody to note it, so it is an error."""
    if not failures.is_in_a_claim():
        raise RuntimeError(f"the program {fault.account}") from None
    failures.note(fault.key, False)  # Even if the claim goes on to swallow the exception.
    if not fault.is_over_a_limit:
        raise ProgramFailed(fault.key, fault.account) from None
    observe(program_status=fault.account)
    count_events(object(), setbacks=_SETBACKS_A_HANG)
    raise ProgramOverran(fault.key, fault.account) from None


def _last_lines(ended: Ended) -> list[str]:
    """Return the last lines of standard output, and then those of standard error."""
    if not is_observing():
        return []
    streams = (_as_text(each).strip().splitlines() for each in (ended.stdout, ended.stderr))
    return [line[:_LONGEST_LINE] for lines in streams for line in lines[-_LAST_LINES:]]


def _as_text(output: bytes) -> str:
    return output.decode(errors="replace")
