"""What any campaign says before it starts: how many runs it takes, and how long."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from mooring_core.pool.sharing import cores
from mooring_core.progress import Progress, unreported
from mooring_core.simulation.batches import Means
from mooring_core.simulation.jobs import Job, run_of
from mooring_core.study import Study, StudyError
from mooring_core.wording import amount

MAX_RUNS, MAX_WORK = 5000, 1e13
_WORK_PER_S = 1.1e8  # of one core of today, with what each run costs in Python


def check_count(runs: int) -> None:
    if runs > MAX_RUNS:
        raise StudyError(
            f"These campaigns come to {runs:,} runs, and the limit is {MAX_RUNS:,}. Take fewer seeds, states or "
            "headings."
        )


def work_of(study: Study, jobs: Sequence[Job]) -> float:
    calm = {job: replace(job, weather=replace(job.weather, hs_m=0, wind_m_s=0, current_m_s=0)) for job in jobs}
    kinds = {(job.refinement, job.weather.duration_s): still for job, still in calm.items()}
    works = {kind: run_of(study, job).work for kind, job in kinds.items()}
    return sum(works[job.refinement, job.weather.duration_s] for job in jobs)


class Work(ABC):
    """Whatever can be refused is refused on making one, before any run."""

    def __init__(self, study: Study, runs: int, work: float) -> None:
        self.study, self.runs, self.work = study, runs, work
        check_count(runs)
        if work > MAX_WORK:
            raise StudyError(
                f"These campaigns would take a core about {amount(self.seconds(1) / 3600, 2)} hours, which is "
                f"{amount(work / MAX_WORK, 2)} times the limit. Take fewer runs, or a coarser mesh."
            )

    def seconds(self, workers: int | None = None) -> float:
        """A rough estimate."""
        return self.work / _WORK_PER_S / (workers or cores())

    @abstractmethod
    def run(self, means: Means, progress: Progress = unreported) -> Any:
        """The result has a `headline`, `warnings`, `summary`, `to_dict`, `changes` and `applied_to`."""


Planner = Callable[[Study], Work]


def estimates(study: Study, planners: Sequence[Planner]) -> list[float | StudyError]:
    """The seconds that each would take, or why it is refused."""
    found: list[float | StudyError] = []
    for plan in planners:
        try:
            found.append(plan(study).seconds())
        except StudyError as error:
            found.append(error)
    return found
