"""Run someone's program once, without a shell and under limits, and collect what it prints."""

import os
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from checker.errors import InputError
from checker.run.child import Child, start_program
from checker.run.meter import Limits, Meter, TooCostlyError

MAX_OUTPUT = 16 * 2**20


class Ended(NamedTuple):
    """What a run came to."""

    status: int
    """Negative for a signal."""
    stdout: bytes
    stderr: bytes
    seconds: float
    """The program's own time, without its waits for a core."""


class CutShortError(Exception):
    """The program passed its limit of time or of memory, and was killed."""

    def __init__(self, limit: TooCostlyError, so_far: Ended) -> None:
        super().__init__(str(limit))
        self.limit, self.so_far = limit, so_far


class TooMuchOutputError(Exception):
    """The program printed or wrote more than we are willing to read. The message completes "it ..."."""


def run_words(
    words: Sequence[str], limits: Limits, stdin: Path | None = None, folder: Path | None = None
) -> Ended:
    """Run a command to its end, in the folder if one is given, and leave none of its processes behind.

    Raises InputError if it cannot be started, CutShortError past a limit, and TooMuchOutputError.
    """
    with open(stdin or os.devnull, "rb") as source:
        try:
            child = start_program(
                words, cwd=folder, stdin=source, stdout=subprocess.PIPE, stderr=subprocess.PIPE
            )
        except OSError as error:
            raise InputError(f"{words[0]} cannot be run: {error.strerror}") from None
    stdout, stderr = bytearray(), bytearray()
    meter = Meter(child.pid, limits)
    passed = None
    try:
        _read_until_exit(child, meter, stdout, stderr)
    except TooCostlyError as error:
        passed = error
    finally:
        seconds = meter.seconds
        status = child.close()
    ended = Ended(status, bytes(stdout), bytes(stderr), seconds)
    if passed:
        raise CutShortError(passed, ended)
    return ended


def is_written(file: Path, most: int = MAX_OUTPUT) -> bool:
    """Return whether a program left this file. Raise TooMuchOutputError if it has more bytes than `most`."""
    if not file.is_file():
        return False
    if file.stat().st_size > most:
        raise TooMuchOutputError(f"wrote more than the limit of {most:,} bytes")
    return True


def _read_until_exit(child: Child, meter: Meter, *buffers: bytearray) -> None:
    """Add what the program writes to each of its pipes to that pipe's buffer."""
    output = {pipe.fileno(): buffer for pipe, buffer in zip(child.pipes, buffers, strict=True)}
    still_open = set(output)
    while ready := child.wait(still_open, meter):
        for descriptor in ready:
            if not (chunk := os.read(descriptor, 2**16)):
                still_open.remove(descriptor)
            output[descriptor] += chunk
        if sum(map(len, buffers)) > MAX_OUTPUT:
            raise TooMuchOutputError(f"printed more than the limit of {MAX_OUTPUT:,} bytes")
        meter.check()  # A program that keeps printing is never waited for.
    meter.check_memory(child.peak)  # It may have come between two looks.
