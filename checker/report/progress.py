"""Progress on standard error: a live display on a terminal, and elsewhere a line now and then."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil, inf
from types import TracebackType

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TaskID, TextColumn, TimeElapsedColumn

from checker.report.text import plain

_SECONDS_A_LINE = 5
_LINES_A_RUN = 8


class ProgressDisplay:
    def __init__(self, claims: int, *, logs: bool = False) -> None:
        self._bars = Progress(
            SpinnerColumn("line"),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            disable=not sys.stderr.isatty(),
        )
        self._next_line = time.monotonic() + _SECONDS_A_LINE if logs else inf
        self._claims, self._finished, self._started = claims, 0, time.monotonic()
        self._overall = self._bars.add_task(f"0 of {claims} claims", total=None)
        self._running: dict[str, TaskID] = {}

    def __enter__(self) -> "ProgressDisplay":
        self._bars.start()
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        if not self._bars.disable:
            self._bars.stop()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Take the display off the screen, so that it does not draw over what is printed."""
        self.__exit__(None, None, None)
        try:
            yield
        finally:
            self.__enter__()

    def update(self, claim_id: str, activity: str, cases: int) -> None:
        description = plain(f"{claim_id}: {activity}, {cases:,} cases")
        if self._bars.disable:
            if time.monotonic() > self._next_line:
                print(description, file=sys.stderr, flush=True)
                self._next_line = time.monotonic() + _SECONDS_A_LINE
            return
        if claim_id not in self._running:
            self._running[claim_id] = self._bars.add_task("", total=None)
        self._bars.update(self._running[claim_id], description=description)

    def finish(self, claim_id: str) -> None:
        if claim_id in self._running:
            self._bars.remove_task(self._running.pop(claim_id))
        self._finished += 1
        self._bars.update(
            self._overall, description=(description := f"{self._finished} of {self._claims} claims")
        )
        is_long = self._claims >= _LINES_A_RUN and time.monotonic() > self._started + _SECONDS_A_LINE
        if self._bars.disable and is_long and self._finished % ceil(self._claims / _LINES_A_RUN) == 0:
            print(description, file=sys.stderr, flush=True)
