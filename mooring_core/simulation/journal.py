"""Finished runs on disk, so that a campaign that was stopped can go on."""

import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from mooring_core.simulation.doubts import Reach
from mooring_core.simulation.jobs import Job, Outcome, solver_version
from mooring_core.study import Study, StudyError
from mooring_core.study.simulated import digest
from mooring_core.study.writing import study_text

_KEPT_FILES = 50


def _key(job: Job) -> str:
    return json.dumps(asdict(job))


class Journal:
    """A file for each mooring, floater and solver, with a line for each run. Without a folder, only in memory."""

    def __init__(self, inputs: Study, folder: Path | None) -> None:
        self._known: dict[str, Outcome] = {}
        self._path = folder and folder / f"runs-{digest(solver_version() + study_text(inputs), 24)}.jsonl"
        if not self._path:
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.touch()
            lines = self._path.read_bytes().splitlines()
        except OSError as error:
            raise StudyError(f"{folder}: finished runs cannot be kept there: {error.strerror}.") from None
        with suppress(OSError):
            for old in sorted(self._path.parent.glob("runs-*.jsonl"), key=lambda path: -path.stat().st_mtime)[
                _KEPT_FILES:
            ]:
                old.unlink()
        for line in lines:
            with suppress(ValueError, TypeError, KeyError):  # a line that was cut short is run again
                key, found = json.loads(line)
                self._known[key] = Outcome(**found | {"reach": found["reach"] and Reach(**found["reach"])})

    def get(self, job: Job) -> Outcome | None:
        return self._known.get(_key(job))

    def add(self, job: Job, outcome: Outcome) -> None:
        self._known[_key(job)] = outcome
        if self._path:
            with suppress(OSError), self._path.open("a", encoding="utf-8") as file:  # a full disk only costs resuming
                file.write("\n" + json.dumps([_key(job), asdict(outcome)]))
