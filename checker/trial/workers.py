"""Run jobs in worker processes, so that they use every core and a crash costs only its own job."""

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Protocol

from checker.engine.evaluate import describe_exception
from checker.engine.run import Progress
from checker.engine.verdict import Verdict
from checker.errors import InputError
from checker.solvers.processes import describe_ending
from checker.trial.guard import Status
from checker.trial.loading import load_claims
from checker.trial.mutants import try_mutants
from checker.trial.result import Options, Result
from checker.trial.trial import try_claim

Watcher = Callable[[str, str, int], None]
"""Hears a job's label, the search under way, and the cases so far."""

_GRACE = 0.3  # Seconds for a worker to end the solver that it is running.


class Job(Protocol):
    @property
    def label(self) -> str: ...

    def __call__(self, progress: Progress) -> list[Result]: ...


@dataclass(frozen=True)
class ClaimJob:
    file: Path
    label: str
    options: Options

    def __call__(self, progress: Progress) -> list[Result]:
        claim = next(claim for claim in load_claims(self.file) if claim.id == self.label)
        return [(try_mutants if self.options.mutants else try_claim)(claim, self.options, progress)]


def run_jobs(jobs: Sequence[Job], workers: int, watch: Watcher) -> Iterator[tuple[Job, list[Result]]]:
    """Yield each job's results as they arrive. No worker outlives the iteration."""
    waiting = list(reversed(jobs))
    busy: dict[Connection, tuple[_Worker, Job]] = {}
    idle: list[_Worker] = []
    with tempfile.TemporaryDirectory(prefix="checker-") as scratch:
        try:
            while waiting or busy:
                while waiting and len(busy) < workers:
                    worker, job = idle.pop() if idle else _Worker(scratch), waiting.pop()
                    busy[worker.pipe] = worker, job
                    worker.pipe.send(job)
                for pipe in wait(list(busy)):
                    assert isinstance(pipe, Connection)
                    worker, job = busy[pipe]
                    try:
                        message = pipe.recv()
                    except (EOFError, OSError):
                        del busy[pipe]
                        yield job, _error(job, f"its worker process died ({worker.stop()})")
                        continue
                    if isinstance(message, InputError):
                        raise message
                    if isinstance(message, list):
                        idle.append(busy.pop(pipe)[0])
                        yield job, message
                    else:
                        watch(job.label, *message)
        finally:
            everyone = [*idle, *(worker for worker, _ in busy.values())]
            for worker in everyone:
                worker.process.terminate()
            deadline = time.monotonic() + _GRACE
            for worker in everyone:
                worker.stop(deadline - time.monotonic())


class _Worker:
    def __init__(self, scratch: str) -> None:
        context = multiprocessing.get_context("spawn")  # A fork would copy the progress display's locks.
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end, scratch))
        self.process.start()
        far_end.close()

    def stop(self, grace: float = _GRACE) -> str:
        """Returns how the process ended."""
        self.process.join(max(0, grace))
        self.process.kill()
        self.process.join()
        self.pipe.close()
        return describe_ending(self.process.exitcode or 0)


def _serve(pipe: Connection, scratch: str) -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the parent, which stops us.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A claim's prints must stay out of the JSON.
    sys.stdout = sys.stderr
    os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = scratch  # Or it leaves a cache in the user's folder.
    try:
        while True:
            pipe.send(_run(pipe.recv(), pipe))
    except (EOFError, OSError, KeyboardInterrupt):
        os._exit(0)


def _run(job: Job, pipe: Connection) -> list[Result] | InputError:
    try:
        return job(lambda activity, cases: pipe.send((activity, cases)))
    except InputError as error:
        return error
    except Exception as error:
        return _error(job, f"the hunt raised {describe_exception(error)}")


def _error(job: Job, cause: str) -> list[Result]:
    return [Result(job.label, Verdict.ERROR, cause, Status.UNSETTLED)]


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(_GRACE)
        os._exit(1)
