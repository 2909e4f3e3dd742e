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
from checker.solvers.options import Option, Settings, parse_options
from checker.solvers.output import USUAL, Conventions
from checker.solvers.reply import Solver
from checker.solvers.wrappers import find_program

DEFAULT_TIMEOUT = 10.0

_HIGHEST_STATUS = 255
_FUNCTION = re.compile(r"(.+\.py|[\w.]+):([\w.]+)", re.DOTALL)
_LIBRARY = re.compile(r"(?:lib)?(.+?)\.(so(\.[0-9]+)*|dylib)")
_MEMORY = re.compile(r"([0-9]{1,9}(?:\.[0-9]+)?) ?([MG]?)(I?B)?")


@dataclass(frozen=True)
class SolverSpec:
    """How to run a solver."""

    words: tuple[str, ...]
    is_hosted: bool
    """Whether it is no command. Its words are then a file or module, and a name in that, which a library lacks."""
    name: str
    """For ids and folders: letters, digits, - and _."""
    timeout: float = DEFAULT_TIMEOUT
    stdin: bool = False
    memory: int | None = None
    """In megabytes."""
    options: tuple[str, ...] = ()
    """As the user listed them."""
    conventions: Conventions = USUAL
    discovered: tuple[Option, ...] = ()
    """Further options, from the solver's own listing."""

    @property
    def offers(self) -> tuple[Option, ...]:
        return *parse_options(self.options), *self.discovered

    @property
    def is_library(self) -> bool:
        return self.is_hosted and not self.words[1]

    @property
    def writes_proof(self) -> bool:
        return not self.is_hosted and any("{proof}" in word for word in self.words)

    def start(self) -> Solver:
        if self.is_hosted:
            return FunctionSolver(self.words[0], self.words[1], self.memory)
        return CommandSolver(self.words, self.stdin, self.memory, self.conventions)

    def as_options(self, settings: Settings = ()) -> list[str]:
        """The options that give this solver to `replay`, for a case that has these settings."""
        text = ":".join(filter(None, self.words)) if self.is_hosted else " ".join(map(_quoted, self.words))
        words = ["--solver", text]
        if self.timeout != DEFAULT_TIMEOUT:
            words += ["--timeout", f"{self.timeout:g}"]
        if self.stdin:
            words.append("--stdin")
        if self.memory:
            words += ["--memory", str(self.memory)]
        words += [f"--sat-output={phrase}" for phrase in self.conventions.satisfiable]
        words += [f"--unsat-output={phrase}" for phrase in self.conventions.unsatisfiable]
        words += [f"--normal-status={status}" for status in self.conventions.normal_statuses]
        return words + [f"--option={option}" for option in (*self.options, *self.discovered_among(settings))]

    def discovered_among(self, settings: Settings) -> Settings:
        return tuple(each for each in settings if any(each in option.settings for option in self.discovered))


def parse_solver(
    given: Sequence[str],
    timeout: float,
    stdin: bool,
    name: str | None = None,
    memory: str | None = None,
    options: Sequence[str] | None = None,
    conventions: Conventions = USUAL,
) -> SolverSpec:
    """Check the options that describe a solver. Raises InputError."""
    if not 0 < timeout <= 10**6:
        raise InputError("--timeout must be a positive number of seconds, a million at most")
    words, is_hosted, own_name = _identify(given)
    spec = SolverSpec(
        words,
        is_hosted,
        _safe(name or own_name),
        timeout,
        stdin and not is_hosted,
        _megabytes(memory),
        tuple(options or ()),
        conventions,
    )
    if is_hosted and conventions != USUAL:
        raise InputError(
            "--sat-output, --unsat-output and --normal-status are for a solver that is a command"
        )
    if parse_options(spec.options) and spec.is_library:
        raise InputError("IPASIR has no way to set an option, so a library takes no --option")
    if spec.options and not is_hosted:
        check_place_for_options(words)
    return spec


def parse_conventions(
    satisfiable: Sequence[str] | None, unsatisfiable: Sequence[str] | None, statuses: Sequence[str] | None
) -> Conventions:
    """Check the options that say how a program answers. Raises InputError."""
    phrases = tuple(satisfiable or ()), tuple(unsatisfiable or ())
    if not all(phrase.strip() for each in phrases for phrase in each):
        raise InputError("--sat-output and --unsat-output need some text to look for")
    if shared := set(phrases[0]) & set(phrases[1]):
        raise InputError(f"{excerpt(min(shared))} cannot mean both satisfiable and unsatisfiable")
    numbers = [word.strip() for text in statuses or () for word in text.split(",")]
    for word in numbers:
        if not re.fullmatch("[0-9]{1,3}", word) or int(word) > _HIGHEST_STATUS:
            raise InputError(
                f"--normal-status takes numbers from 0 to {_HIGHEST_STATUS}, not {excerpt(word)}; "
                "a program that returns -1 exits with 255"
            )
    return Conventions(*phrases, tuple(map(int, numbers)))


def check_place_for_options(words: Sequence[str]) -> None:
    """Raise InputError unless it is clear where a command takes its options."""
    if not (any("{options}" in word for word in words) or find_program(words).is_certain):
        raise InputError(
            f"cannot tell where the solver's options go in {excerpt(shlex.join(words), 200)}; "
            "write {options} in that place"
        )


def _quoted(word: str) -> str:
    """A placeholder needs no quotes, and they would make the printed command hard to read."""
    return word if re.fullmatch(r"\{\w*\}", word) else shlex.quote(word)


def _identify(given: Sequence[str]) -> tuple[tuple[str, ...], bool, str]:
    """Return the solver's words, whether it is hosted, and a name for it."""
    library = _LIBRARY.fullmatch(Path(given[0]).name) if len(given) == 1 else None
    if library and (" " not in given[0] or Path(given[0]).is_file()):
        return (given[0], ""), True, library[1]
    if function := _as_function(given):
        return function, True, f"{Path(function[0]).name.removesuffix('.py')}_{function[1]}"
    words = _split(given)
    if not shutil.which(words[0]):
        hint = "; for a Python function, write FILE.py:FUNCTION" if words[0].endswith(".py") else ""
        raise InputError(f"{excerpt(words[0], 200)} is not a command that can be run{hint}")
    return words, False, Path(words[find_program(words).position]).stem


def _megabytes(text: str | None) -> int | None:
    if text is None:
        return None
    parts = _MEMORY.fullmatch(text.upper())
    if not parts or (megabytes := int(float(parts[1]) * (1024 if parts[2] == "G" else 1))) < 1:
        raise InputError(f"--memory takes megabytes, as in 500, or gigabytes, as in 2G, not {excerpt(text)}")
    return megabytes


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
