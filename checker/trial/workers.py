"""Try claims in worker processes, so that they use every core and a crash costs only its own claim."""

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from pathlib import Path

from checker.engine.claim import Claim
from checker.engine.evaluate import describe_exception
from checker.engine.verdict import Verdict
from checker.trial.guard import Status
from checker.trial.loading import load_claims
from checker.trial.mutants import try_mutants
from checker.trial.result import Options, Result
from checker.trial.trial import try_claim

Watcher = Callable[[str, str, int], None]
"""Hears a claim's id, the search under way, and the cases so far."""


def try_claims(claims: Sequence[Claim], options: Options, jobs: int, watch: Watcher) -> Iterator[Result]:
    """Yield each result as it arrives. No worker outlives the iteration."""
    waiting = list(reversed(claims))
    busy: dict[Connection, tuple[_Worker, Claim]] = {}
    idle: list[_Worker] = []
    with tempfile.TemporaryDirectory(prefix="checker-") as scratch:
        try:
            while waiting or busy:
                while waiting and len(busy) < jobs:
                    worker, claim = idle.pop() if idle else _Worker(options, scratch), waiting.pop()
                    busy[worker.pipe] = worker, claim
                    worker.pipe.send((claim.file.resolve(), claim.id))
                for pipe in wait(list(busy)):
                    assert isinstance(pipe, Connection)
                    worker, claim = busy[pipe]
                    try:
                        message = pipe.recv()
                    except (EOFError, OSError):
                        del busy[pipe]
                        yield _error(claim.id, f"its worker process died ({worker.stop()})")
                        continue
                    if isinstance(message, Result):
                        idle.append(busy.pop(pipe)[0])
                        yield message
                    else:
                        watch(claim.id, *message)
        finally:
            for worker in [*idle, *(worker for worker, _ in busy.values())]:
                worker.stop()


class _Worker:
    def __init__(self, options: Options, scratch: str) -> None:
        context = multiprocessing.get_context("spawn")  # A fork would copy the progress display's locks.
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end, options, scratch))
        self.process.start()
        far_end.close()

    def stop(self) -> str:
        """Returns how the process ended."""
        self.process.join(0.05)
        self.process.kill()
        self.process.join()
        self.pipe.close()
        code = self.process.exitcode or 0
        return f"exit status {code}" if code >= 0 else signal.strsignal(-code) or f"signal {-code}"


def _serve(pipe: Connection, options: Options, scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which stops us.
    threading.Thread(target=_die_with_parent, daemon=True).start()
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A claim's prints must stay out of the JSON.
    sys.stdout = sys.stderr
    os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = scratch  # Or it leaves a cache in the user's folder.
    try:
        while True:
            file, claim_id = pipe.recv()
            pipe.send(_try(file, claim_id, options, pipe))
    except (EOFError, OSError, KeyboardInterrupt):
        return


def _try(file: Path, claim_id: str, options: Options, pipe: Connection) -> Result:
    try:
        claim = next(claim for claim in load_claims(file) if claim.id == claim_id)
        return (try_mutants if options.mutants else try_claim)(
            claim, options, lambda activity, cases: pipe.send((activity, cases))
        )
    except Exception as error:
        return _error(claim_id, f"the hunt raised {describe_exception(error)}")


def _error(claim_id: str, cause: str) -> Result:
    return Result(claim_id, Verdict.ERROR, cause, Status.UNSETTLED)


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
