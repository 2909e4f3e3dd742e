"""The default executor: a process for each core."""

import queue
import time
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from checker.executors.base import Task, Tell
from checker.executors.slot import GRACE, Slot


class LocalExecutor:
    shares_disk = True

    def __init__(self, workers: int) -> None:
        self.workers, self._threads = workers, ThreadPoolExecutor(workers)
        self._slots = [Slot() for _ in range(workers)]
        self._free: queue.LifoQueue[Slot] = queue.LifoQueue()  # A slot starts its process on first use.
        for slot in self._slots:
            self._free.put(slot)

    def submit(self, task: Task, tell: Tell) -> "Future[Any]":
        return self._threads.submit(self._run, task, tell)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for slot in self._slots:
            slot.warn()
        deadline = time.monotonic() + GRACE
        for slot in self._slots:
            slot.close(deadline - time.monotonic())

    def _run(self, task: Task, tell: Tell) -> Any:
        slot = self._free.get()
        try:
            return slot.run(task, tell)
        finally:
            self._free.put(slot)
