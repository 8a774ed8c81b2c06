"""When a record's sea states were: their step, and the part of the year that they cover."""

import re
from dataclasses import replace

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.readers import times
from mooring_core.readers.columns import Column
from mooring_core.study import StudyError

_ROWS, _YEAR_DAYS = 400, 365.25  # only so many rows are read, since dates are slow
_DATE_PARTS = ("year", "month", "day", "hour", "minute")


def _some(column: Column, places: Ints) -> Column:
    """Times that end at the hour get their minutes."""
    texts = replace(column, cells=[column.cells[place] for place in places]).texts()
    texts = [re.sub(r"^(\d{4}-\d\d-\d\d)[-T _](\d\d)$", r"\1 \2:00", text) for text in texts]
    if "unix" not in column.key:
        texts = [re.sub(r"^((19|20)\d{8})$", r"\g<1>00", text) for text in texts]
    return replace(column, cells=texts, rows=column.rows[places])


def _seconds(columns: list[Column], places: Ints) -> Floats:
    """Empty if there is no time. A buoy's header calls both the month and the minute MM."""
    some = [_some(column, places) for column in columns[:12]]
    keys = [column.key for column in some] + [""] * 5
    if keys[0] in ("yy", "yyyy", "year") and keys[3] in ("hh", "hr", "h", "hour"):
        minutes = some[4] if keys[4] in ("mm", "min", "minute") else replace(some[3], cells=["0"] * len(places))
        some = [replace(column, name=name) for column, name in zip([*some[:4], minutes], _DATE_PARTS, strict=True)]
    time = times.find_time(some)
    return time.seconds[np.isfinite(time.seconds)] if time and not time.guessed else np.empty(0)


def step_hours(columns: list[Column], places: Ints) -> float | None:
    if len(steps := np.abs(np.diff(_seconds(columns, places[:_ROWS])))) < 2:
        return None
    if steps.any() and np.mean(steps == 0) > 0.3:
        raise StudyError(
            f"{columns[0].origin}: several rows share each time. Give one place, with one row for each time."
        )
    return step if 0.1 <= (step := float(np.median(steps)) / 3600) <= 24 else None


def days_never_covered(columns: list[Column], places: Ints) -> float:
    """The longest part of the year that no year of the record holds."""
    drawn = np.sort(np.random.default_rng(0).choice(places, min(_ROWS, len(places)), replace=False))
    days = np.sort(_seconds(columns, drawn) / 86_400 % _YEAR_DAYS)
    return float(np.diff(days, append=days[0] + _YEAR_DAYS).max()) if len(days) else 0.0
