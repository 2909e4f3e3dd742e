"""A codec: how cases are read from users, shown to them, and stored."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from numpy.random import Generator

from checker.engine.domains import plain_data
from checker.errors import InputError

Case = Mapping[str, Any]
"""The claim's arguments by name."""
Record = dict[str, Any]
"""The contents of a stored JSON file."""


@dataclass(frozen=True)
class Certificate:
    """The ground truth about a case, as it is stored."""

    files: Mapping[str, str | bytes] = field(default_factory=dict)
    """The texts of those that lie beside the JSON file, by suffix."""
    fields: Record = field(default_factory=dict)
    digests: dict[str, str] = field(default_factory=dict)


class Codec(ABC):
    """Only `show`, `encode` and `decode` are needed. A problem with files or ground truth adds the rest."""

    optional_arguments: tuple[str, ...] = ()
    """Those that a stored case may leave out."""
    file_suffixes: tuple[str, ...] = ()
    """Those of the files that `read` takes."""
    attached_suffixes: tuple[str, ...] = ()
    """Those of the files that `certify` may give."""
    copies_values = False
    """Whether a claim could change its arguments, and so must be given copies."""

    @abstractmethod
    def show(self, case: Case) -> list[str]: ...

    @abstractmethod
    def encode(self, case: Case) -> dict[str, Any]: ...

    @abstractmethod
    def decode(self, data: Mapping[str, Any]) -> Case:
        """Undo `encode`, given data with the right keys. Raises ValueError on a wrong shape."""

    def copied(self, case: Case) -> Case:
        """Return the case with new values, just as a stored file would give them."""
        return self.decode(plain_data.through_json(self.encode(case)))

    def is_same(self, first: Case, second: Case) -> bool:
        """Unlike `==`, this tells 1 from True, and takes a float that is no number for itself."""
        if self.copies_values:
            return json.dumps(self.encode(first)) == json.dumps(self.encode(second))
        return first == second

    def adopt(self, given: Case, rng: Generator) -> Case | None:
        """Make a case of the values that a user gave, or return None to pass them over. Raises ValueError."""
        return self.copied(given)

    def read(self, file: Path, warn: Callable[[str], None]) -> Iterable[Case]:
        """Read the values in a benchmark file, for `adopt`. Raises InputError."""
        raise InputError(f"{file}: this domain reads no files")

    def as_code(self, case: Case, path_to: Callable[[str], str]) -> dict[str, str]:
        """Return a Python expression for each argument. `path_to` gives one for an attached file, by its suffix."""
        return {name: plain_data.as_code(value) for name, value in case.items()}

    def answer(self, case: Case) -> bool | None:
        """Return the true answer, if the case is an instance of a decision problem."""
        return None

    def certify(self, case: Case) -> Certificate:
        """Raises OracleError if the ground truth cannot be had."""
        return Certificate()

    def check_certificate(self, file: Path, record: Record, case: Case) -> None:  # noqa: B027
        """Raise InputError unless what is stored with the case is right."""

    def show_certificate(self, file: Path, record: Record) -> list[str]:
        return []
