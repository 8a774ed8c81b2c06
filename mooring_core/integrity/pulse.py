"""Telling a caller that work goes on, from steps that do not know how far the whole has come."""

from collections.abc import Callable

from mooring_core.progress import Progress

Beat = Callable[[], object]


def silent() -> None:
    """For work that no one waits on."""


class Pulse:
    """A `Progress` that can repeat its last share. Each call is a chance for the caller to drop the work."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._share = progress, 0.0

    def __call__(self, share: float) -> None:
        self._share = share
        self.again()

    def again(self) -> None:
        self._progress(self._share)
