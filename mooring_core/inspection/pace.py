"""Progress from deep inside the work, where the share that is done is not known."""

from dataclasses import dataclass

from mooring_core.progress import Progress, unreported


@dataclass
class Pace:
    """A call reports the share that was last set, and so lets the caller stop the work."""

    progress: Progress = unreported
    share: float = 0.0

    def __call__(self) -> None:
        self.progress(self.share)

    def reach(self, share: float) -> None:
        self.share = max(self.share, share)
        self()
