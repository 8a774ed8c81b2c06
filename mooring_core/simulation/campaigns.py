"""The two campaigns together: planning them, running them, and their result."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from mooring_core.progress import Progress, unreported
from mooring_core.simulation import doubts, messages
from mooring_core.simulation.batches import Batches, effort
from mooring_core.simulation.changes import study_changes
from mooring_core.simulation.floating import Floating
from mooring_core.simulation.headings import heading_doubts, headings_of
from mooring_core.simulation.jobs import inputs_of, run_of
from mooring_core.simulation.journal import Journal
from mooring_core.simulation.storm import Storm, StormResult
from mooring_core.simulation.system import system_of
from mooring_core.simulation.workers import cluster, cores, threads
from mooring_core.simulation.year import Year, YearResult
from mooring_core.study import Study, StudyError
from mooring_core.study.simulated import GIVES, Campaign
from mooring_core.wording import amount

MAX_RUNS, MAX_WORK = 5000, 1e13
_WORK_PER_S = 1.1e8  # of one core of today, with what each run costs in Python


@dataclass(frozen=True, eq=False)
class CampaignResult:
    study: Study  # that was simulated
    storm: StormResult | None
    year: YearResult | None
    runs: int
    reused: int  # of those, from an earlier start
    doubts: tuple[str, ...]  # of the model and the floater, which hold for both

    def headline_of(self, campaign: Campaign) -> str:
        if campaign == "storm":
            return messages.storm_headline(self.study, self.storm) if self.storm else ""
        return messages.year_headline(self.year) if self.year else ""

    @property
    def headline(self) -> str:
        return " ".join(map(self.headline_of, GIVES)).strip()

    @property
    def warnings(self) -> tuple[str, ...]:
        own = (text for part in (self.storm, self.year) if part for text in part.warnings)
        return tuple(dict.fromkeys([*system_of(self.study).remarks, *self.doubts, *own]))

    def summary(self) -> tuple[list[list[dict[str, str]]], list[str]]:
        """Tables of text, and notes on how they were found."""
        parts = [(messages.storm_rows(self.storm), messages.storm_basis(self.storm))] if self.storm else []
        parts += [(messages.year_rows(self.year), messages.year_basis(self.study, self.year))] if self.year else []
        reused = [f"{self.reused} of the {self.runs} runs were kept from before."] if self.reused else []
        return [rows for rows, _ in parts], [*(note for _, note in parts), *reused]

    def changes(self, study: Study) -> dict[str, dict[str, Any]]:
        return study_changes(study, self.study, self.storm, self.year, self.doubts)

    def applied_to(self, study: Study) -> Study:
        """With the simulated loads, ratios, stress and shares."""
        return study.with_values({key: value for group in self.changes(study).values() for key, value in group.items()})

    def to_dict(self) -> dict[str, Any]:
        """What `mooring simulate --campaign both --json` prints."""
        parts = {"storm": self.storm and asdict(self.storm), "year": self.year and asdict(self.year)}
        return {"headline": self.headline, "warnings": self.warnings, "runs": self.runs, "reused": self.reused, **parts}


class Plan:
    """Whatever can be refused is refused here, before any run is made."""

    def __init__(self, study: Study, storm: bool = True, year: bool = True) -> None:
        if not (storm or year):
            raise StudyError("Choose the storm, the year or both.")
        self.study, system = study, system_of(study)
        headings = headings_of(study, system)
        self._storm = Storm(study, system, headings) if storm else None
        self._year = Year(study, system, headings) if year else None
        jobs = [job for part in (self._storm, self._year) if part for job in part.planned()]
        self.runs, self._effort = len(jobs), sum(map(effort, jobs))
        if self.runs > MAX_RUNS:
            raise StudyError(
                f"These campaigns come to {self.runs:,} runs, and the limit is {MAX_RUNS:,}. Take fewer seeds, states "
                "or headings."
            )
        calm = {job: replace(job, weather=replace(job.weather, hs_m=0, wind_m_s=0, current_m_s=0)) for job in jobs}
        kinds = {(job.refinement, job.weather.duration_s): still for job, still in calm.items()}
        works = {kind: run_of(study, job).work for kind, job in kinds.items()}
        self.work = sum(works[job.refinement, job.weather.duration_s] for job in jobs)
        if self.work > MAX_WORK:
            raise StudyError(
                f"These campaigns would take a core about {amount(self.seconds(1) / 3600, 2)} hours, which is "
                f"{amount(self.work / MAX_WORK, 2)} times the limit. Take fewer runs, or a coarser mesh."
            )
        drives = [Floating(study, system, replace(jobs[0].weather, heading_deg=heading)) for heading in headings]
        said = [
            *system.warnings,
            *heading_doubts(system, headings),
            *(text for drive in drives for text in drive.warnings),
        ]
        if not system.is_regular:
            said.append(
                "A study needs up to 12 clusters of one size, which this model lacks. So all its lines take the worst "
                "loads."
            )
        seas = sorted({job.weather for job in jobs}, key=lambda weather: (weather.tp_s, weather.seed))
        for weather in (seas[len(seas) // 5], max(seas, key=lambda weather: weather.hs_m)):  # short waves, and high
            said += doubts.of_waves(Floating(study, system, weather))
        self._doubts = tuple(dict.fromkeys(said))

    def seconds(self, workers: int | None = None) -> float:
        """A rough estimate."""
        return self.work / _WORK_PER_S / (workers or cores())

    def run(
        self,
        workers: int | None = None,
        scheduler: str | None = None,
        folder: Path | None = None,
        progress: Progress = unreported,
        polite: bool = False,
    ) -> CampaignResult:
        """`progress` is called several times a second, and stops the campaigns by raising."""
        inputs = inputs_of(self.study)
        journal = Journal(inputs, folder)
        with cluster(inputs, scheduler) if scheduler else threads(inputs, workers, polite) as pool:
            make = Batches(pool, journal, self._effort, progress)
            storm = self._storm.run(make) if self._storm else None
            year = self._year.run(make) if self._year else None
        return CampaignResult(self.study, storm, year, len(make.seen), len(make.seen) - make.made, self._doubts)


def run_campaigns(
    study: Study,
    *,
    storm: bool = True,
    year: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    folder: str | Path | None = None,
    progress: Progress = unreported,
) -> CampaignResult:
    """On `workers` cores, by default all, or on the Dask cluster at `scheduler`. Runs in `folder` are reused."""
    return Plan(study, storm, year).run(workers, scheduler, Path(folder) if folder else None, progress)
