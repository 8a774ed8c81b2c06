"""A line's diameter readings and replacements, from a table."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.readers import units
from mooring_core.readers.columns import Column, Table
from mooring_core.readers.tables import read_table
from mooring_core.study import Study, StudyError
from mooring_core.study.errors import shown

_DATE, _YEAR = ("date", "inspection_date", "dato"), ("year", "years", "age", "time")
_DIAMETER, _EVENT = ("diameter", "measured_diameter", "reading", "d"), ("event", "action", "type")
_LINE = ("line", "line_id", "line_no", "line_name", "mooring_line", "leg")
_EVENTS = {"repl": "replaced", "rene": "replaced", "new": "replaced", "inst": "installed", "star": "installed"}
_READINGS = ("read", "insp", "meas", "surv")


def years_since(start_date: str, days: Sequence[datetime], origin: str) -> list[float]:
    if not start_date:
        raise StudyError(
            f"{origin}: dates need the start of service. Set policy.start_date, or add a row whose event is installed."
        )
    return [round((day - datetime.fromisoformat(start_date)).days / 365.25, 3) for day in days]


def _events(table: Table) -> list[str]:
    column = table.find(*_EVENT)
    if column is None:
        return ["reading"] * len(table.columns[0].rows)
    events = []
    for index, text in enumerate(column.texts()):
        word = text.lower()[:4].strip()
        if word and word not in (*_EVENTS, *_READINGS):
            raise column.problem(index, f"{shown(text)} is no event; write reading, replaced or installed")
        events.append(_EVENTS.get(word, "reading"))
    return events


def _check_one_line(table: Table) -> None:
    if column := table.find(*_LINE):
        names = [text.casefold() for text in column.texts()]
        first = next(filter(None, names), "")
        for index, name in enumerate(names):
            if name and name != first:
                raise column.problem(index, f"{shown(column.texts()[index])} is a second line; give one line at a time")


def _years(when: Column, events: list[str], start_date: str) -> tuple[Floats, str]:
    """Years from the start of service, and that start."""
    if when.stem not in _DATE:
        return when.measured(units.AGE, "years"), start_date
    dates = when.dates()
    if "installed" in events:
        start_date = dates[events.index("installed")].date().isoformat()
    return np.array(years_since(start_date, dates, when.origin)), start_date


def read_readings(raw: bytes, origin: str, study: Study) -> dict[str, Any]:
    """The study's keys that the table sets."""
    table = read_table(raw, origin, _DATE + _YEAR + _DIAMETER)
    when, measured, events = table.column(*_DATE, *_YEAR), table.column(*_DIAMETER), _events(table)
    _check_one_line(table)
    years, start_date = _years(when, events, study.policy.start_date)
    diameters = measured.measured(units.LENGTH, "mm", gaps=True)
    readings, replacements = [], []
    for index, (year, diameter, event) in enumerate(zip(years.tolist(), diameters.tolist(), events, strict=True)):
        if not 0 <= year <= study.policy.years:
            raise when.problem(index, f"year {year:.4g} is outside the service life of {study.policy.years} years")
        if event == "replaced":
            replacements.append(year)
        elif event == "reading":
            if not 0 <= diameter <= 400:
                raise measured.problem(index, "a reading needs a diameter from 0 to 400 mm")
            readings.append({"year": year, "diameter_mm": round(diameter, 6)})
    return {"policy.start_date": start_date, "policy.readings": readings, "policy.replacements": replacements}
