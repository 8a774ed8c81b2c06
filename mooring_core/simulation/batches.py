"""Making many runs: each once, in any order, with word of how far it has come."""

from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait

from mooring_core.progress import Progress
from mooring_core.simulation.jobs import Job, Outcome
from mooring_core.simulation.journal import Journal
from mooring_core.simulation.workers import Workers
from mooring_core.study import StudyError
from mooring_core.wording import amount

_PATIENCE_S = 0.25


def effort(job: Job) -> float:
    """Twice the elements need twice the steps."""
    return job.weather.duration_s * job.refinement**2


def _result(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except (CancelledError, ImportError, OSError) as error:
        raise StudyError(
            f"The cluster could not make a run: {error!r}. Is mooring-decisions on every worker?"
        ) from None


class Batches:
    def __init__(self, workers: Workers, journal: Journal, planned_effort: float, progress: Progress) -> None:
        self._workers, self._journal, self._progress = workers, journal, progress
        self._planned, self._done = planned_effort, 0.0
        self.seen: set[Job] = set()
        self.made = 0  # and not found in the journal

    def _finish(self, job: Job, outcome: Outcome) -> None:
        if outcome.failure and not job.lost:
            sea = job.weather
            raise StudyError(
                f"In Hs {amount(sea.hs_m)} m and wind {amount(sea.wind_m_s)} m/s towards {sea.heading_deg:g}°: "
                f"{outcome.failure}"
            )
        self.seen.add(job)
        self._done += effort(job)

    def drop(self, jobs: Sequence[Job]) -> None:
        """They were planned, and are not needed."""
        self._planned -= sum(map(effort, jobs))

    def __call__(self, jobs: Sequence[Job]) -> list[Outcome]:
        """The longest go first, so that no core is left with one at the end."""
        waiting = {}
        for job in sorted(dict.fromkeys(jobs), key=effort, reverse=True):
            if not (known := self._journal.get(job)):
                waiting[self._workers.submit(job)] = job
            elif job not in self.seen:
                self._finish(job, known)
        while waiting:
            finished, _ = wait(waiting, _PATIENCE_S, FIRST_COMPLETED)
            self._workers.check()
            for future in finished:
                self._journal.add(job := waiting.pop(future), outcome := _result(future))
                self._finish(job, outcome)
                self.made += 1
            self._progress(min(self._done / self._planned, 1.0))
        return list(filter(None, map(self._journal.get, jobs)))
