"""The words of a command that a claim gives, and the files of the program that they name."""

import os
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path

from checker.errors import InputError
from checker.solvers.wrappers import find_program

Command = str | os.PathLike[str] | Sequence[str | int | os.PathLike[str]]

_SHELL_WORDS = {"|", "||", "&&", ";", "<", ">", ">>", "2>", "2>&1"}
_SCRIPT_ENDINGS = (".py", ".sh", ".jar", ".java", ".js", ".pl", ".rb")


def words_of(command: Command) -> list[str]:
    """Split text as a shell would, and take a path or a list as it is. Raise InputError if it is no command."""
    if isinstance(command, os.PathLike):
        return [os.path.join(os.curdir, command)]
    if isinstance(command, str):
        try:
            words = shlex.split(command)
        except ValueError as error:
            raise InputError(f"the command {command!r} cannot be read: {error}") from None
        for word in filter(_SHELL_WORDS.__contains__, words):
            raise InputError(f"a command runs without a shell, so {word} means nothing; use sh -c '…'")
    else:
        words = list(map(str, command))
    if not words:
        raise InputError("the command is empty")
    return words


def program_files(words: Sequence[str], folder: Path) -> list[str]:
    """Return the file that is started, and then the program behind it, if that is an interpreter or a wrapper.

    Raises InputError if one is missing. An interpreter would only exit with a status that looks like a crash.
    """
    first = _as_executable(words[0], folder)
    if first is None:
        place = f"there is no such program in {folder}" if os.sep in words[0] else "it is not on the PATH"
        raise InputError(f"{words[0]} cannot be run: {place}")
    located = [first, *(_as_file(word, folder) or word for word in words[1:])]
    position, is_certain = find_program(located)
    if position == 0:
        return [first]
    if behind := _as_file(words[position], folder) or _as_executable(words[position], folder):
        return [first, behind]
    is_script = words[position].endswith(_SCRIPT_ENDINGS) or os.sep in words[position]
    if is_certain and is_script:
        raise InputError(f"{words[position]} cannot be run: there is no such file in {folder}")
    return [first]


def shown(words: Sequence[str]) -> str:
    """Return the command without the folders of this machine."""
    short = (os.path.basename(word) if os.path.isabs(word) else word for word in words)
    return " ".join(shlex.quote(word) if " " in word else word for word in short)


def _as_executable(word: str, folder: Path) -> str | None:
    if os.sep in word:
        return _as_file(word, folder)
    found = shutil.which(word)
    return found and os.path.abspath(found)


def _as_file(word: str, folder: Path) -> str | None:
    path = os.path.join(folder, word)
    return os.path.abspath(path) if os.path.isfile(path) else None
