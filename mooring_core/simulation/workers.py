"""Where a campaign's runs are made: on this machine's cores, or on a Dask cluster."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from mooring_core.pool.sharing import cores
from mooring_core.simulation.jobs import Job, Outcome, perform, solver_version
from mooring_core.study import Study, StudyError

_CONNECT_S, _DESERTED_S = 10, 60


class Stopped(Exception):
    """The campaign was called off."""


@dataclass(frozen=True)
class Workers:
    submit: Callable[[Job], Future[Outcome]]
    check: Callable[[], None] = lambda: None  # raises StudyError once there is no hope of an answer


def _give_way() -> None:
    """On Linux a thread has a priority of its own, so that pages come first."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)


@contextmanager
def threads(inputs: Study, count: int | None, polite: bool) -> Iterator[Workers]:
    """The kernel holds no GIL, so threads use every core and share one compiled copy."""
    over = threading.Event()

    def stop_if_over(_: float) -> None:
        if over.is_set():
            raise Stopped

    pool = ThreadPoolExecutor(count or cores(), "campaign", _give_way if polite else None)
    try:
        yield Workers(lambda job: pool.submit(perform, inputs, job, solver_version(), stop_if_over))
    finally:
        over.set()
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(inputs: Study, address: str) -> Iterator[Workers]:
    """Each task carries its inputs, so the scheduler can give a dead worker's runs to another."""
    try:
        from distributed import Client
    except ImportError:
        raise StudyError("A scheduler needs Dask. Install the extra `cluster`, or: pip install distributed") from None
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise StudyError(f"No Dask scheduler answers at {address}: {error}") from None
    seen = time.monotonic()

    def check() -> None:
        nonlocal seen
        if client.status != "running":
            raise StudyError(f"The scheduler at {address} is gone.")
        with suppress(OSError):
            seen = time.monotonic() if client.nthreads() else seen
        if time.monotonic() - seen > _DESERTED_S:
            raise StudyError(f"The scheduler at {address} has had no workers for {_DESERTED_S} s.")

    with client:
        pool = client.get_executor(pure=False)
        yield Workers(lambda job: pool.submit(perform, inputs, job, solver_version()), check)
