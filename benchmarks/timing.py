"""Timers that the benchmarks share."""

import statistics
import time
import tracemalloc
from collections.abc import Callable

from mooring_core.probability.cache import table_cache

Row = tuple[str, str, str]  # case, measured, aim


def seconds(work: Callable[[], object], repeats: int = 7, cold: bool = True) -> float:
    """The median after one run to load libraries. `cold` empties the table cache before each run."""
    times = []
    for _ in range(repeats + 1):
        if cold:
            table_cache.clear()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def duration(elapsed: float) -> str:
    if elapsed >= 1:
        return f"{elapsed:.1f} s"
    return f"{elapsed * 1000:.0f} ms" if elapsed >= 0.01 else f"{elapsed * 1000:.2g} ms"


def peak_megabytes(work: Callable[[], object]) -> float:
    """Allocated by Python and NumPy, beyond the loaded libraries."""
    table_cache.clear()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def once(work: Callable[[], object]) -> float:
    """In CPU time, for work that is too long to repeat."""
    start = time.process_time()
    work()
    return time.process_time() - start
