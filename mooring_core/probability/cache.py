"""One cache for all tables: keyed by each table's own inputs, thread-safe, and bounded in bytes."""

import dataclasses
import threading
from collections import Counter
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache

P = ParamSpec("P")
T = TypeVar("T")

MAX_BYTES = 128_000_000
# These allow for the Python objects round an entry and round each of its values.
_ENTRY_BYTES, _LEAF_BYTES = 1500, 100
_PLAIN = (float, int, str, bytes, np.ndarray)  # most parts, so they are told first


def _leaves(value: Any) -> list[Any]:
    leaves, parts = [], [value]
    while parts:
        part = parts.pop()
        if isinstance(part, _PLAIN):
            leaves.append(part)
        elif isinstance(part, tuple | list):
            parts += part
        elif isinstance(part, dict):
            parts += part.values()
        elif dataclasses.is_dataclass(part) or hasattr(part, "indptr"):  # or a sparse matrix
            parts += vars(part).values()
        else:
            leaves.append(part)
    return leaves


def _bytes(leaf: Any) -> int:
    return _LEAF_BYTES + (
        leaf.nbytes if isinstance(leaf, np.ndarray) else len(leaf) if isinstance(leaf, str | bytes) else 0
    )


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

    def resize(self, max_bytes: int) -> None:
        """It starts empty again."""
        with self._lock:
            self._entries = LRUCache(max_bytes, getsizeof=self._entries.getsizeof)

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.builds.clear()

    def known(self, key: Hashable) -> Any:
        """None if it is not in the cache."""
        with self._lock:
            return self._entries.get(key, (None,))[0]

    def remembered(self, name: str, key: Hashable, build: Callable[[], T]) -> T:
        """What `build` gives, which must depend on nothing but `key`."""
        with self._lock:
            entry = self._entries.get(key)
        if entry is not None:
            return entry[0]
        # Built outside the lock: two threads may build one table twice, but never wait for each other.
        table = build()
        size = _ENTRY_BYTES + sum(map(_bytes, _leaves((table, key))))
        for leaf in _leaves(table):
            if isinstance(leaf, np.ndarray):
                leaf.flags.writeable = False
        with self._lock:
            self.builds[name] += 1
            if size <= self._entries.maxsize:
                self._entries[key] = (table, size)
        return table

    def __call__(self, build: Callable[P, T]) -> Callable[P, T]:
        """Decorate a pure function whose arguments are hashable values or arrays."""

        @wraps(build)
        def cached(*args: P.args, **kwargs: P.kwargs) -> T:
            key = (build, tuple(kwargs), *map(_hashable, (*args, *kwargs.values())))
            return self.remembered(build.__name__, key, lambda: build(*args, **kwargs))

        return cached


table_cache = TableCache(MAX_BYTES)
