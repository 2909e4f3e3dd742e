"""A solver that is a Python function or class, or a shared library. It runs in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from checker.errors import InputError
from checker.problems.cnf.formula import Formula
from checker.run.child import Child, DiedError, start_program
from checker.run.meter import MEGABYTE, Limits, Meter, TooCostlyError, held_memory, peak_memory
from checker.solvers.crashes import crash, cut_short, last_lines, sanitizer_crash
from checker.solvers.options import Settings, as_keywords
from checker.solvers.reply import LEAK, OVER_CAP, Reply, UnclearOutputError, Work
from checker.words import counted

_HOST = Path(__file__).with_name("function_host.py")
_SECONDS_TO_LOAD = 120
_MOST_ERRORS = 2**20  # Bytes.
_CALLS_A_ROUND = 8  # Of the search for a leak.
_MOST_CALLS_TO_FILL = 2_000  # A leak that needs more to pass the cap is not followed.


class FunctionSolver:
    """With no attribute, `where` is a shared library."""

    def __init__(self, where: str, attribute: str, memory: int | None = None) -> None:
        self._target, self._memory = (where, attribute), memory
        self._errors = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115 - It lasts as long as we do.
        self._cases = 0  # That this process has had.
        self._most_held = 0  # Bytes, between two calls.
        self._start()

    def run(self, work: Work | bytes, timeout: float, settings: Settings = ()) -> Reply:
        fields = {"clauses": work.clauses} if isinstance(work, Formula) else {"calls": work}
        request = json.dumps({**fields, "options": as_keywords(settings)}).encode() + b"\n"
        earlier_cases = 0 if self._child.is_closed else self._cases
        reply = self._call_until_steady(request, timeout)
        if reply.place not in (OVER_CAP, LEAK) or not earlier_cases:
            return reply
        # Earlier cases may be to blame, so a new process gets this one alone.
        alone = self._call_until_steady(request, timeout)
        if not (alone.crash or alone.timed_out):
            raise UnclearOutputError(
                f"the solver keeps memory from call to call: {reply.crash} after "
                f"{counted(earlier_cases, 'other case')}, and this case alone does not make it"
            )
        return alone

    def close(self) -> None:
        self._child.close()

    def _call_until_steady(self, request: bytes, timeout: float) -> Reply:
        """Under a cap, repeat a call for as long as the process grows by it. So a leak shows on one case."""
        reply = self._call(request, timeout)
        calls_since_look = 1
        while self._has_grown(calls_since_look):
            for _ in range(_CALLS_A_ROUND):
                again = self._call(request, timeout)
                if again.place == OVER_CAP:
                    return replace(again, crash=f"{again.crash} when called again and again", place=LEAK)
                if again.needs_restart:
                    return again if again.crash else reply
            calls_since_look = _CALLS_A_ROUND
        self._cases += 1
        return reply

    def _has_grown(self, calls: int) -> bool:
        """Return whether the last so many calls left the process larger than ever, at a rate that threatens the cap."""
        if self._memory is None or self._child.is_closed:
            return False
        before = self._most_held
        self._most_held = max(before, held_memory(self._child.pid))
        return (self._most_held - before) / calls > self._memory * MEGABYTE / _MOST_CALLS_TO_FILL

    def _call(self, request: bytes, timeout: float) -> Reply:
        if self._child.is_closed:
            self._start()
        meter = Meter(self._child.pid, Limits(timeout, self._memory))
        reply = self._reply(request, meter)
        return replace(reply, seconds=meter.seconds, needs_restart=self._child.is_closed)

    def _reply(self, request: bytes, meter: Meter) -> Reply:
        try:
            with self._child.exchange():
                message = _ask(self._child, request, meter)
                if self._memory is not None:  # Most calls end before the meter's first look.
                    meter.check_memory(peak_memory(self._child.pid))
        except TooCostlyError as error:
            return cut_short(error)
        except DiedError:
            return self._crash()
        errors = self._take_errors()
        if reported := sanitizer_crash(errors):
            self.close()  # A process reports each place only once.
        return replace(
            reported or _as_reply(message), last_lines=last_lines(errors + message.get("traceback", ""))
        )

    def _start(self) -> None:
        words = [sys.executable, "-P", str(_HOST), *self._target]
        self._child = start_program(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors)
        self._cases = self._most_held = 0
        try:
            with self._child.exchange():
                message = _ask(self._child, b"", Meter(self._child.pid, Limits(_SECONDS_TO_LOAD)))
        except TooCostlyError:
            message = {"crash": f"it took over {_SECONDS_TO_LOAD} seconds"}
        except DiedError:
            message = {"crash": self._crash().crash}
        if "crash" in message:
            self.close()
            raise InputError(f"{':'.join(filter(None, self._target))} cannot be loaded: {message['crash']}")
        self._take_errors()
        self.is_incremental: bool = message["incremental"]
        self.methods: tuple[str, ...] = tuple(message["methods"])

    def _crash(self) -> Reply:
        status, errors = self._child.close(), self._take_errors()
        return replace(crash(status, errors), is_refusal=False, last_lines=last_lines(errors))

    def _take_errors(self) -> str:
        """Return the end of what the process has written to standard error since the last time."""
        if not (size := self._errors.seek(0, os.SEEK_END)):
            return ""
        self._errors.seek(max(0, size - _MOST_ERRORS))
        text = self._errors.read().decode(errors="replace")
        self._errors.truncate(0)
        self._errors.seek(0)
        return text


def _as_reply(message: Any) -> Reply:
    if "unclear" in message:
        raise UnclearOutputError(f"the solver returned {message['unclear']}")
    model, core, implied = (
        None if message.get(key) is None else tuple(message[key]) for key in ("model", "core", "implied")
    )
    replies = tuple(map(_as_reply, message.get("replies", ())))
    return Reply(
        message.get("satisfiable"),
        model,
        message.get("crash"),
        place=message.get("place", ""),
        proof=message["proof"].encode("latin-1") if "proof" in message else None,
        core=core,
        implied=implied,
        called=tuple(message.get("called", ())),
        replies=replies,
        value_fault=message.get("value_fault"),
    )


def _ask(host: Child, request: bytes, meter: Meter) -> Any:
    """Send the request, and return the host's next message. Raise EOFError if it ends first."""
    requests, replies = host.pipes
    requests.write(request)
    requests.flush()
    line = bytearray()
    while not line.endswith(b"\n"):
        if not (host.wait([replies.fileno()], meter) and (chunk := os.read(replies.fileno(), 2**16))):
            raise EOFError
        line += chunk
    return json.loads(line)
