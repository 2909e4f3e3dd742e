"""From the SOLVER on a command line to a solver."""

import re
import shlex
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from checker.errors import InputError, excerpt
from checker.solvers.command import CommandSolver
from checker.solvers.function import FunctionSolver
from checker.solvers.reply import Solver

DEFAULT_TIMEOUT = 10.0

_FUNCTION = re.compile(r"(.+\.py|[\w.]+):([\w.]+)", re.DOTALL)
_RUNNERS = re.compile(r"(python|pypy|bash|sh|env|java|node|perl|ruby|timeout)[0-9.]*")


@dataclass(frozen=True)
class SolverSpec:
    words: tuple[str, ...]
    is_function: bool
    name: str
    """For ids and folders: letters, digits, - and _."""
    timeout: float = DEFAULT_TIMEOUT
    stdin: bool = False

    def start(self) -> Solver:
        return FunctionSolver(*self.words) if self.is_function else CommandSolver(self.words, self.stdin)

    def as_options(self) -> list[str]:
        """The options that give this solver to `replay`."""
        text = ":".join(self.words) if self.is_function else shlex.join(self.words)
        timeout = ["--timeout", f"{self.timeout:g}"] * (self.timeout != DEFAULT_TIMEOUT)
        return ["--solver", text, *timeout, *["--stdin"] * self.stdin]


def parse_solver(given: Sequence[str], timeout: float, stdin: bool, name: str | None = None) -> SolverSpec:
    if not 0 < timeout <= 10**6:
        raise InputError("--timeout must be a positive number of seconds, a million at most")
    if function := _as_function(given):
        where, attribute = function
        return SolverSpec(
            function, True, _safe(name or f"{Path(where).name.removesuffix('.py')}_{attribute}"), timeout
        )
    words = _split(given)
    if not shutil.which(words[0]):
        hint = "; for a Python function, write FILE.py:FUNCTION" if words[0].endswith(".py") else ""
        raise InputError(f"{excerpt(words[0], 200)} is not a command that can be run{hint}")
    programs = (Path(word).stem for word in words if not re.match(r"[-{]|[0-9.]+$", word))
    own_name = next((program for program in programs if not _RUNNERS.fullmatch(program)), words[0])
    return SolverSpec(words, False, _safe(name or own_name), timeout, stdin)


def _as_function(given: Sequence[str]) -> tuple[str, str] | None:
    parts = _FUNCTION.fullmatch(given[0]) if len(given) == 1 else None
    # "python run.py:x" is a command, unless a file really has that name.
    if parts and (" " not in parts[1] or Path(parts[1]).is_file()):
        return parts[1], parts[2]
    return None


def _split(given: Sequence[str]) -> tuple[str, ...]:
    try:
        words = given if len(given) > 1 or shutil.which(given[0]) else shlex.split(given[0])
    except ValueError as error:
        raise InputError(f"the solver's command cannot be split into words: {error}") from None
    if not words:
        raise InputError("the solver's command is empty")
    return tuple(words)


def _safe(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_-]+", "_", name).strip("_")[:60] or "solver"
