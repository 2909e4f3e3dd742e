"""What the engine knows of the programs that a claim runs: which they are, and how a run can end the claim's own."""

import hashlib
import os
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

from checker.engine.claims.tracing import is_users

COST_OF_A_PROGRAM = 10
"""The default cost of a claim that runs a program, since starting one takes milliseconds."""

_RUNNER = "run_program"


# None of these is an Exception, so that a claim's own `except` lets them through.
class ProgramFailed(BaseException):
    """The program left nothing to judge. The claim's run is over, and has failed under this key."""

    def __init__(self, key: str, account: str) -> None:
        super().__init__(f"the program {account}")
        self.key = key


class ProgramOverran(ProgramFailed):
    """It passed a limit, which is a failure only on a small case."""


class ProgramUnusable(BaseException):
    """The program cannot be started or understood. That is an error, never a verdict."""


class Version(NamedTuple):
    """A program's file as it was when it ran."""

    path: str
    digest: str

    def has_changed(self, folder: Path = Path()) -> bool:
        """Whether the file is now different, or gone. A relative path starts from the folder."""
        return version_of(str(folder / self.path)).digest != self.digest


def version_of(path: str) -> Version:
    """Return the file's version. One that cannot be read has an empty digest."""
    try:
        status = os.stat(path)
        return Version(path, _digest(path, status.st_size, status.st_ctime_ns))
    except OSError:
        return Version(path, "")


@cache
def _digest(path: str, size: int, changed_at: int) -> str:
    """The file is read again only if its size or its time is new."""
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def calls_a_program(function: Callable[..., Any]) -> bool:
    """Whether the function names `run_program`, or names one of the user's functions that does, and so on."""
    reached = [function]
    for each in reached:
        for value in _named_by(each):
            if isinstance(value, FunctionType) and value.__name__ == _RUNNER:
                return True
            if _is_users_function(value) and not any(value is earlier for earlier in reached):
                reached.append(value)
    return False


def _is_users_function(value: object) -> bool:
    return isinstance(value, FunctionType) and is_users(value.__code__.co_filename)


def _named_by(function: Callable[..., Any]) -> list[Any]:
    """Return the globals that the function names, and whatever it names within those that are modules."""
    if not isinstance(function, FunctionType):
        return []
    names = set(_names_in(function.__code__))
    values = [function.__globals__.get(name) for name in names]
    for module in [value for value in values if isinstance(value, ModuleType)]:
        values += [vars(module).get(name) for name in names]
        if _RUNNER in names:  # Our own names load on first use.
            values.append(getattr(module, _RUNNER, None))
    return [*values, vars(function).get("__wrapped__")]


def _names_in(code: CodeType) -> Iterable[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
