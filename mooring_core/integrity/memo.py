"""What one analysis needs again soon, bounded in bytes so that memory does not grow with the mooring."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")


class Memo(Generic[T]):
    """The oldest entries go first. It is not shared between threads."""

    def __init__(self, size: Callable[[T], int], megabytes: float = 8) -> None:
        self._size, self._room, self._entries = size, megabytes * 1e6, dict[Hashable, T]()

    def known(self, key: Hashable) -> T | None:
        return self._entries.get(key)

    def put(self, key: Hashable, value: T) -> T:
        if key not in self._entries:
            self._room -= self._size(value)
            while self._room < 0 and self._entries:
                self._room += self._size(self._entries.pop(next(iter(self._entries))))
        return self._entries.setdefault(key, value)

    def of(self, key: Hashable, build: Callable[[], T]) -> T:
        value = self._entries.get(key)
        return self.put(key, build()) if value is None else value
