"""A child process, which takes all its own children with it and never outlives us.

This is the one module that starts processes. It is loaded before Ctrl-C is watched, so it imports nothing slow.
"""

import os
import resource
import select
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from checker.run.meter import Meter

_FIRST_PAUSE, _LONGEST_PAUSE = 0.0001, 0.2  # Seconds.
_BYTES_A_UNIT_OF_RUSAGE = 1 if sys.platform == "darwin" else 1024
# Each line lists the process groups that are running. The input closes when we end, even if we are killed.
_REAPER = """exec >/dev/null 2>&1
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- -$group; done"""
_SWEEPER = """exec >/dev/null 2>&1
read -r nothing
rm -rf -- "$1"
"""


class DiedError(Exception):
    """The child ended before it replied. The message says how."""


class Child:
    """Our handle on a process that leads a group of its own. One thread may end it while another waits for it."""

    def __init__(self, pid: int, pipes: list[Any], program: "subprocess.Popen[bytes] | None" = None) -> None:
        _reaper.groups.add(pid)
        _reaper.tell()
        self.pid, self.pipes, self._program = pid, pipes, program
        self.is_fork = program is None
        self.is_closed = False
        self.peak = 0
        """Once it has ended: the most bytes that it held, or 0 if that is not known."""
        self._status: int | None = None
        self._lock = threading.Lock()

    def wait(self, descriptors: Collection[int], meter: Meter) -> list[int]:
        """Return the descriptors that can be read, or none once the child has ended. Raise past a limit."""
        pause = _LONGEST_PAUSE if descriptors else _FIRST_PAUSE
        while self.is_running():  # The pipes cannot tell, since a child of its own may hold them open.
            if ready := _readable(descriptors, min(pause, meter.until_next_look())):
                return ready
            meter.check()
            pause = min(2 * pause, _LONGEST_PAUSE)
        return _readable(descriptors, 0)

    @contextmanager
    def exchange(self) -> Iterator[None]:
        """Close the child if the block fails, or it would go on working. A closed pipe becomes DiedError."""
        try:
            yield
        except (EOFError, ConnectionError):
            raise DiedError(describe_ending(self.close())) from None
        except BaseException:
            self.close()
            raise

    def ask_to_stop(self) -> None:
        with self._lock, suppress(ProcessLookupError):
            if self._status is None:
                os.kill(self.pid, signal.SIGTERM)

    def close(self) -> int:
        """Kill the child and its children, and return its exit status."""
        with self._lock:
            if not self.is_closed:
                kill_group(self.pid)
                _reaper.groups.discard(self.pid)
                _reaper.tell()
                self.is_closed = True
            self._collect(0)
            for pipe in self.pipes:
                with suppress(OSError):
                    pipe.close()
        assert self._status is not None
        return self._status

    def is_running(self) -> bool:
        with self._lock:
            self._collect(os.WNOHANG)
        return self._status is None

    def _collect(self, flags: int) -> None:
        """Take the exit status and the peak of memory, if the child has ended."""
        if self._status is not None:
            return
        try:
            pid, status, usage = os.wait4(self.pid, flags)
        except ChildProcessError:  # Ctrl-C cut an earlier try short, or SIGCHLD is ignored.
            self._status = 0
        else:
            if not pid:
                return
            self._status = os.waitstatus_to_exitcode(status)
            # A child's peak starts at its parent's, so only a higher one is its own.
            if usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
                self.peak = usage.ru_maxrss * _BYTES_A_UNIT_OF_RUSAGE
        if self._program:
            self._program.returncode = self._status  # Or it would try to collect the child again.


def start_program(words: Sequence[str], **options: Any) -> Child:
    """Start a program, out of reach of Ctrl-C. The options are Popen's, and its pipes keep their usual order."""
    with _ctrl_c_put_off():  # Until the reaper knows of the program, nothing would end it.
        program = subprocess.Popen(words, start_new_session=True, **options)
        pipes = [pipe for pipe in (program.stdin, program.stdout, program.stderr) if pipe]
        return Child(program.pid, pipes, program)


@contextmanager
def _ctrl_c_put_off() -> Iterator[None]:
    """Handle Ctrl-C only after the block. Blocking the signal would block it in the child too."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    heard: list[int] = []
    signal.signal(signal.SIGINT, lambda number, frame: heard.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if heard:
            handler(signal.SIGINT, None)


def fork(main: Callable[[], object]) -> int:
    """Run a function in a fork, and return its process id. Unless it is made a Child, it may outlive us."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # About threads, which the guard looks out for.
        if pid := os.fork():
            return pid
    try:
        main()
    finally:
        os._exit(1)


def kill_group(leader: int) -> None:
    """Kill the group that this process leads."""
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def remove_when_we_end(folder: str) -> None:
    """Have a folder removed once this process and its forks have ended, even if they are killed."""
    _start_shell(_SWEEPER, folder)


def describe_ending(status: int) -> str:
    """Put a process's return code in words."""
    if status >= 0:
        return f"exit status {status}"
    return f"killed by signal {-status} ({signal.strsignal(-status)})"


def _readable(descriptors: Collection[int], seconds: float) -> list[int]:
    if not descriptors:
        time.sleep(
            seconds
        )  # A poll would round up to a millisecond, which is as long as a quick solver's run.
        return []
    poll = select.poll()
    for descriptor in descriptors:
        poll.register(descriptor, select.POLLIN)
    return [descriptor for descriptor, _ in poll.poll(1000 * seconds)]


def _start_shell(script: str, *arguments: str) -> int:
    """Start a script, and return the descriptor that writes to its input."""
    reading, writing = os.pipe()
    as_input = os.POSIX_SPAWN_DUP2, reading, 0
    # In a group of its own, since Ctrl-C must not reach it.
    os.posix_spawn(
        "/bin/sh", ["sh", "-c", script, "sh", *arguments], {}, file_actions=[as_input], setpgroup=0
    )
    os.close(reading)
    return writing


class _Reaper:
    """A shell that kills the process groups that we leave running."""

    def __init__(self) -> None:
        self._pipe: int | None = None
        self.forget()

    def forget(self) -> None:
        """After a fork, the groups and the shell are the parent's."""
        if self._pipe is not None:
            os.close(self._pipe)
        self._pipe, self.groups, self._lock = None, set[int](), threading.Lock()

    def tell(self) -> None:
        """Send the shell the groups as they are now."""
        with self._lock, suppress(BrokenPipeError):
            if self._pipe is None:
                self._pipe = _start_shell(_REAPER)
            os.write(self._pipe, " ".join(map(str, self.groups.copy())).encode() + b"\n")


_reaper = _Reaper()
os.register_at_fork(after_in_child=_reaper.forget)
