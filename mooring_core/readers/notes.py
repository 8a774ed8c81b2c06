"""A reader's notes as a value, for a caller in another process."""

from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


def with_notes(read: Callable[..., T], *args: Any) -> tuple[T, list[str]]:
    """What `read` gives, and all that it passed to its `tell`."""
    notes: list[str] = []
    return read(*args, tell=notes.append), notes
