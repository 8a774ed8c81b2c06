"""How long work tells a caller how far it has come."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T")
Progress = Callable[[float], object]  # called with the share done, from 0 to 1. It stops the work by raising.
Job = Callable[[Progress], T]


def unreported(share: float) -> None:
    """For a caller who does not want to know."""


def _without_progress(work: Callable[[], T], progress: Progress) -> T:
    return work()


def silent(work: Callable[..., T], *args: Any, **kwargs: Any) -> Job[T]:
    """A call that reports no progress, as a job that can be sent to another process."""
    return partial(_without_progress, partial(work, *args, **kwargs))
