"""The process at the far end of a slot."""

import os
import signal
import sys
import threading
import time
from multiprocessing.connection import Connection

from checker.executors.base import Context
from checker.executors.slot import GRACE


def serve(pipe: Connection) -> None:
    while True:
        task, is_retry = pipe.recv()
        context = Context(
            lambda news: pipe.send(("news", news)),
            (lambda trace: pipe.send(("trace", trace))) if is_retry else None,
        )
        try:
            outcome = "done", task(context)
        except Exception as error:
            outcome = "raised", error
        sys.stdout.flush()
        pipe.send(outcome)


def _stop(number: int, frame: object) -> None:
    signal.signal(signal.SIGALRM, signal.SIG_DFL)  # Should anything swallow the exception, this ends it.
    signal.setitimer(signal.ITIMER_REAL, 1)
    raise KeyboardInterrupt


def _die_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(GRACE)
    os._exit(1)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, _stop)
    threading.Thread(target=_die_with, args=[int(sys.argv[2])], daemon=True).start()
    os.set_inheritable(int(sys.argv[1]), False)
    try:
        serve(Connection(int(sys.argv[1])))
    finally:
        os._exit(0)
