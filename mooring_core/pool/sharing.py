"""Workers that all visitors share. They start when work has to wait, and jobs get them in order of arrival."""

import os
import threading
import time
from collections import deque
from collections.abc import Hashable
from importlib import import_module
from typing import TypeVar

from mooring_core.pool.worker import POLL_S, Worker, WorkerLost
from mooring_core.progress import Job, Progress, silent, unreported

T = TypeVar("T")
_PATIENCE_S = 2.0  # with a dropped job, before its process is ended


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _load(module: str) -> None:
    import_module(module)


class Pool:
    """Each worker imports `module` before it takes a job.

    There are at `most` so many. While all of those are at jobs that have taken `long_s`, one more serves the sliders.
    """

    def __init__(self, most: int, module: str, long_s: float = 3.0) -> None:
        self._most, self._module, self._long_s = most, module, long_s
        self._idle: dict[Worker, Hashable] = {}  # with the owner of its last job; the longest idle first
        self._waiting: deque[object] = deque()
        self._taken: dict[Worker, float] = {}  # and when
        self._starting = self._failed_starts = 0
        self._changed = threading.Condition()

    def warm(self) -> None:
        """Starts the first worker, without waiting for it."""
        with self._changed:
            if not (self._idle or self._starting or self._taken):
                self._grow()

    def run(self, job: Job[T], progress: Progress = unreported, owner: Hashable = None) -> T:
        """`job` must be picklable. An exception from `progress`, which is also called while it waits, drops it.

        An `owner` gets the same worker again if that is free, and so the tables that it has kept.
        """
        worker = self._take(owner, progress)
        try:
            return worker.run(job, progress)
        finally:
            if worker.is_busy:
                threading.Thread(target=self._give_back, args=(worker, owner), daemon=True).start()
            else:
                self._give_back(worker, owner)

    def _grow(self) -> None:
        self._starting += 1
        threading.Thread(target=self._start, daemon=True).start()

    def _start(self) -> None:
        ready: dict[Worker, Hashable] = {}
        try:
            worker = Worker()
            worker.run(silent(_load, self._module), unreported)
            ready[worker] = None
        except WorkerLost:
            pass  # a job that waits for it says so
        except RuntimeError:
            worker.close()
            raise
        finally:
            with self._changed:
                self._idle |= ready
                self._starting -= 1
                self._failed_starts += not ready
                self._changed.notify_all()

    def _has_been_long(self, worker: Worker) -> bool:
        return time.monotonic() - self._taken[worker] > self._long_s

    def _free(self, turn: object, owner: Hashable) -> Worker | None:
        self._idle = {worker: last for worker, last in self._idle.items() if worker.is_alive}
        if self._idle and self._waiting[0] is turn:
            worker = next((one for one in reversed(self._idle) if self._idle[one] == owner), next(iter(self._idle)))
            del self._idle[worker]
            self._taken[worker] = time.monotonic()
            return worker
        coming = len(self._idle) + self._starting
        is_held_up = all(map(self._has_been_long, self._taken)) and len(self._taken) == self._most
        if coming < len(self._waiting) and coming + len(self._taken) < self._most + is_held_up:
            self._grow()
        return None

    def _take(self, owner: Hashable, progress: Progress) -> Worker:
        with self._changed:
            self._waiting.append(turn := object())
            failed_starts = self._failed_starts
        try:
            while True:
                with self._changed:
                    if self._failed_starts > failed_starts and not (self._idle or self._taken):
                        raise WorkerLost
                    if worker := self._free(turn, owner):
                        return worker
                    self._changed.wait(POLL_S)
                progress(0.0)
        finally:
            with self._changed:
                self._waiting.remove(turn)
                self._changed.notify_all()

    def _give_back(self, worker: Worker, owner: Hashable) -> None:
        if worker.is_busy:
            worker.drop(_PATIENCE_S)
        with self._changed:
            if len(self._idle) + self._starting + len(self._taken) > self._most and self._has_been_long(worker):
                worker.close()  # the one more takes its place
            self._idle[worker] = owner
            del self._taken[worker]
            self._changed.notify_all()


def _most_workers() -> int:
    given = os.environ.get("MOORING_WORKERS", "")
    return max(int(given), 1) if given.isdecimal() else cores()


POOL = Pool(_most_workers(), "mooring_core.analyses")
