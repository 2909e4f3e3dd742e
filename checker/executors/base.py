"""What an executor is, and what it runs."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, Protocol

Tell = Callable[[Any], None]
"""Passes news back while a task runs. Across a cluster the news is dropped."""


@dataclass(frozen=True)
class Context:
    tell: Tell
    leave_trace: Tell | None
    """On a retry: notes what is about to be tried, in case it kills the process again."""


Task = Callable[[Context], Any]
"""It must be picklable."""


@dataclass(frozen=True)
class Death:
    """The result of a task that killed its process twice."""

    ending: str
    trace: Any


class Executor(Protocol):
    workers: int
    shares_disk: bool

    def submit(self, task: Task, tell: Tell) -> "Future[Any]": ...

    def close(self) -> None:
        """Drop what is waiting, and end what is running."""
