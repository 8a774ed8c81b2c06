"""One cache for all tables: keyed by each table's own inputs, thread-safe, and bounded in bytes."""

import dataclasses
import threading
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache

P = ParamSpec("P")
T = TypeVar("T")

MAX_BYTES = 192_000_000
_ENTRY_BYTES = 2000  # allows for the Python objects round an entry's arrays


def _arrays(value: Any) -> Iterator[np.ndarray]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from _arrays(item)
    elif isinstance(value, dict):
        yield from _arrays(list(value.values()))
    elif dataclasses.is_dataclass(value) or hasattr(value, "indptr"):  # or a sparse matrix
        yield from _arrays(vars(value))


def _hashable(value: Any) -> Hashable:
    return (value.shape, value.dtype.str, value.tobytes()) if isinstance(value, np.ndarray) else value


class TableCache:
    """Least recently used tables go first. Tables are made read-only, since visitors share them."""

    def __init__(self, max_bytes: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(max_bytes, getsizeof=lambda entry: entry[1])
        self._lock = threading.Lock()
        self.builds: Counter[str] = Counter()

    @property
    def bytes(self) -> int:
        return int(self._entries.currsize)

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.builds.clear()

    def __call__(self, build: Callable[P, T]) -> Callable[P, T]:
        """Decorate a pure function whose arguments are hashable values or arrays."""

        @wraps(build)
        def cached(*args: P.args, **kwargs: P.kwargs) -> T:
            inputs: tuple[Any, ...] = (*args, *kwargs.values())
            key = (build, tuple(kwargs), *map(_hashable, inputs))
            with self._lock:
                entry = self._entries.get(key)
            if entry is not None:
                return entry[0]
            # Built outside the lock: two threads may build one table twice, but never wait for each other.
            table = build(*args, **kwargs)
            size = _ENTRY_BYTES + sum(array.nbytes for array in _arrays((table, inputs)))
            for array in _arrays(table):
                array.flags.writeable = False
            with self._lock:
                self.builds[build.__name__] += 1
                if size <= self._entries.maxsize:
                    self._entries[key] = (table, size)
            return table

        return cached


table_cache = TableCache(MAX_BYTES)
