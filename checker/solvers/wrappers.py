"""Find the solver in a command that runs it through other programs, as in `timeout 5s python3 solver.py`."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

_WRAPPERS = re.compile(r"g?timeout|g?time|env|nice|ionice|nohup|stdbuf|taskset|chrt|numactl|prlimit|valgrind")
_INTERPRETERS = re.compile(r"(python|pypy|bash|sh|java|node|perl|ruby)[0-9.]*")
# An interpreter's flag, such as -c or Java's -cp, after which the next word is not its script.
_BEFORE_NO_SCRIPT = re.compile(r"-[a-z]?[ce]|-[oprEIWX]|-cp|-classpath|--[a-z-]+")


class Program(NamedTuple):
    """The word of a command that names the solver itself."""

    position: int
    is_certain: bool


def find_program(words: Sequence[str], start: int = 0) -> Program:
    """Look past the wrappers and interpreters that are known, from the word at `start` on."""
    name, later = Path(words[start]).name, range(start + 1, len(words))
    commands = [at for at in later if shutil.which(words[at])]
    operands = [at for at in later if not words[at].startswith(("-", "{"))]
    if _WRAPPERS.fullmatch(name):
        return find_program(words, commands[0]) if commands else Program(start, is_certain=False)
    if _INTERPRETERS.fullmatch(name):
        if not operands:
            return Program(start, is_certain=False)
        return Program(operands[0], is_certain=not _BEFORE_NO_SCRIPT.fullmatch(words[operands[0] - 1]))
    # It may be a wrapper that is not known, or have a subcommand.
    return Program(start, is_certain=not commands and start + 1 not in operands)


def is_ended_by_timeout(words: Sequence[str], status: int) -> bool:
    """Return whether the status is that with which the wrapper `timeout` says that its time was up."""
    wrappers = words[: find_program(words).position] if status == 124 else ()
    return any(Path(word).name in ("timeout", "gtimeout") for word in wrappers)
