"""Inside a worker process: it does one job at a time, and ends when the server's pipe closes."""

import os
import pickle
import signal
import threading
import time
import traceback
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, Literal, NoReturn

from mooring_core.probability.cache import table_cache
from mooring_core.study import StudyError

Kind = Literal["share", "result", "refusal", "fault", "dropped", "gone"]
Reply = tuple[Kind, Any]
DROP = b""  # any other message is a pickled job
_NICENESS = 10  # pages come first, and campaigns last
_REPORT_S = 0.05
_CACHE_BYTES = 48_000_000


class _Dropped(BaseException):
    """No `except Exception` in a job may swallow it."""


def _listen(orders: IO[bytes], jobs: SimpleQueue[bytes], dropped: threading.Event) -> NoReturn:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            if (message := pickle.load(orders)) == DROP:
                dropped.set()
            else:
                dropped.clear()
                jobs.put(message)
            del message  # or an upload would stay until the next job
    os._exit(0)


def _send(pipe: IO[bytes], reply: Reply) -> None:
    pickle.dump(reply, pipe)
    pipe.flush()


def _outcome(job: bytes, dropped: threading.Event, pipe: IO[bytes]) -> Reply:
    due = time.monotonic() + _REPORT_S

    def progress(share: float) -> None:
        nonlocal due
        if dropped.is_set():
            raise _Dropped
        if time.monotonic() > due:
            due = time.monotonic() + _REPORT_S
            _send(pipe, ("share", float(share)))

    try:
        return "result", pickle.dumps(pickle.loads(job)(progress))
    except _Dropped:
        return "dropped", None
    except StudyError as error:
        return "refusal", pickle.dumps(error)
    except MemoryError:
        os._exit(1)
    except Exception:
        return "fault", traceback.format_exc()


def main() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end is ours too
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing that a library prints gets among the replies
    orders = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows a library can hang as it loads while stdin is read
    table_cache.resize(_CACHE_BYTES)
    jobs, dropped = SimpleQueue[bytes](), threading.Event()
    threading.Thread(target=_listen, args=(orders, jobs, dropped), daemon=True).start()
    while True:
        try:
            _send(pipe, _outcome(jobs.get(), dropped, pipe))
        except OSError:
            os._exit(0)


if __name__ == "__main__":
    main()
