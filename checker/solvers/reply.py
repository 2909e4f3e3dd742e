"""What one run of a solver came to."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from checker.problems.cnf.calls import Calls
from checker.problems.cnf.formula import Assignment, Clause, Formula
from checker.solvers.options import Settings

OVER_CAP, LEAK = "memory", "leak"
"""The places of a crash for passing the cap on memory: in one run, or in many runs of one process."""


@dataclass(frozen=True)
class Reply:
    satisfiable: bool | None = None
    """None for "don't know", a crash or a time-out."""
    model: Assignment | None = None
    crash: str | None = None
    timed_out: bool = False
    needs_restart: bool = False
    """The run cost a function its process."""
    place: str = ""
    """Where it crashed, as exactly as is known."""
    proof: bytes | Path | None = None
    """What it wrote, if it was asked for a proof. A file lasts until the next run."""
    core: Clause | None = None
    """The failed assumptions, if it reports them."""
    replies: tuple["Reply", ...] = ()
    """To a sequence of calls: one for each call that asks a question."""
    implied: Clause | None = None
    """The literals that `propagate` gave, if it met no conflict."""
    called: tuple[str, ...] = ()
    """The methods of a class that were called."""
    value_fault: str | None = None
    """How the values that a library gave for its model break IPASIR."""
    is_refusal: bool = field(default=False, compare=False)
    """Whether the crash is a clean ending with a message, as when a program turns its input down."""
    is_unanswered: bool = field(default=False, compare=False)
    """Whether the crash is only a normal ending with no answer."""
    last_lines: tuple[str, ...] = field(default=(), compare=False)
    """Of what it printed."""
    seconds: float = field(default=0, compare=False)
    """The solver's own time, without its waits for a core."""


Work = Formula | Calls
"""What a solver is given in one run."""


class UnclearOutputError(Exception):
    """The solver finished, and what it said cannot be understood. That is an error, never a verdict."""


class NoAnswerError(UnclearOutputError):
    """The solver ended normally with no answer. The `reply` describes that as a crash."""

    def __init__(self, message: str, reply: Reply) -> None:
        super().__init__(message)
        self.reply = reply


class Solver(Protocol):
    """Someone's solver, ready to run."""

    is_incremental: bool
    """Whether it takes a sequence of calls."""
    methods: tuple[str, ...]
    """The public methods of a class."""

    def run(self, work: Work | bytes, timeout: float, settings: Settings = ()) -> Reply:
        """Run it once. A command may also be given the very bytes of its file."""

    def close(self) -> None: ...
