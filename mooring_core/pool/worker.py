"""One worker process, as the server sees it.

It is a plain subprocess, since those of `multiprocessing` import the main module, which under Streamlit is the page.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

from mooring_core.pool import serving
from mooring_core.progress import Job, Progress
from mooring_core.study import StudyError

T = TypeVar("T")
POLL_S = 0.03


class WorkerLost(StudyError):
    def __init__(self) -> None:
        super().__init__("The process that was working this out has stopped, perhaps for lack of memory. Try again.")


class Worker:
    def __init__(self) -> None:
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", serving.__name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=environment,
            )
        except OSError as error:
            raise WorkerLost from error
        self._replies = SimpleQueue[serving.Reply]()
        self.is_busy = False
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._replies.put(pickle.load(pipe))
        self.close()
        self._replies.put(("gone", None))

    def _send(self, message: bytes) -> None:
        assert self._process.stdin
        with suppress(OSError, ValueError):  # its end comes as a reply
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _reply(self) -> serving.Reply | None:
        try:
            reply = self._replies.get(timeout=POLL_S)
        except Empty:
            return None
        self.is_busy = reply[0] == "share"
        return reply

    def run(self, job: Job[T], progress: Progress) -> T:
        """`progress` is called many times a second. If it raises, the worker stays busy until `drop` or `close`."""
        self._send(pickle.dumps(job))
        self.is_busy, share = True, 0.0
        while True:
            match self._reply():
                case "share", share:
                    pass
                case "result", result:
                    return pickle.loads(result)
                case "refusal", error:
                    raise pickle.loads(error)
                case "fault", trace:
                    raise RuntimeError(f"In a worker process:\n{trace}")
                case "gone", _:
                    raise WorkerLost
            progress(share)

    def drop(self, patience_s: float) -> None:
        """The job stops when it next reports its progress. The process ends if that takes too long."""
        self._send(serving.DROP)
        deadline = time.monotonic() + patience_s
        while self.is_busy and time.monotonic() < deadline:
            self._reply()
        if self.is_busy:
            self.close()

    def close(self) -> None:
        assert self._process.stdin
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()
