"""Sea states: a buoy's or a hindcast's record, or a scatter table."""

import re
from dataclasses import dataclass, replace

import numpy as np

from mooring_core.arrays import Bools, Floats
from mooring_core.readers import formats, grid, headers, sea_words, times, units
from mooring_core.readers.columns import Column
from mooring_core.readers.scatter import read_scatter
from mooring_core.readers.tables import named_table
from mooring_core.study import StudyError
from mooring_core.study.errors import shown
from mooring_core.study.sections.sea import MAX_CELLS, MAX_HS_M, MAX_TP_S
from mooring_core.wording import amount, counted, rows_named, some

FEWEST_STATES, _TIMED_ROWS = 500, 400
_NO_VALUE = (99, 99.9, 99.99, 999, 999.9, 9999, 32767)
_STEEPEST = 0.2  # Hs over the length of a wave of the given period; real seas stay under half of it
_DATE_PARTS = ("year", "month", "day", "hour", "minute")


@dataclass(frozen=True, eq=False)
class SeaStates:
    origin: str
    hs_m: Floats
    period_s: Floats
    period: str  # its kind, among sea_words.PERIODS
    shares: Floats | None  # of a scatter table's cells; None for a record
    step_hours: float | None
    warnings: tuple[str, ...]


def _header(rows: list[grid.Row]) -> grid.Header | None:
    """The row that names the wave height, where the usual rules find none."""
    for place, (number, row) in enumerate(rows[:-1]):
        if len(row) >= max(grid.usual_width(rows), 2) and any(sea_words.names(sea_words.HEIGHT, cell) for cell in row):
            if grid.has_data(below := rows[place + 1][1]):
                return grid.Header([row[0].lstrip("#% "), *row[1:]], [], number)
            given = [cell.strip("#()[] ") for cell in below]
            return grid.Header([row[0].lstrip("#% "), *row[1:]], given, rows[place + 1][0])
    return headers.stacked_header(rows)


def _column(columns: tuple[Column, ...], pattern: str) -> Column | None:
    found = [column for column in columns if sea_words.names(pattern, column.name)]
    found = [column for column in found if re.fullmatch(pattern, column.stem)] or found
    if len(found) > 1:
        raise StudyError(f"{found[0].origin}: {some([shown(c.name) for c in found])} could each be meant. Keep one.")
    return found[0] if found else None


def _values(column: Column, sizes: dict[str, float], unit: str) -> Floats:
    """NaN where the instrument gave none."""
    if (stated := column.stated_unit.rstrip(".") or unit) not in sizes:
        raise StudyError(f"{column.origin}: column {shown(column.name)} is in {shown(stated)}; give it in {unit}.")
    values = column.samples()
    marked = np.isin(values, _NO_VALUE) & (sizes[stated] >= sizes[unit] / 4 or values > 9000)
    return np.where((values > 0) & ~marked, values * sizes[stated] / sizes[unit], np.nan)


def _step_hours(columns: list[Column], kept: Bools) -> float | None:
    """From the first rows, since dates are slow to read."""
    first = np.flatnonzero(kept)[:_TIMED_ROWS]

    def head(column: Column) -> Column:
        texts = replace(column, cells=column.cells[: first[-1] + 1]).texts()
        whole = [re.sub(r"^(\d{4}-\d\d-\d\d)[-T _](\d\d)$", r"\1 \2:00", texts[place]) for place in first]
        whole = [
            f"{text}00" if re.fullmatch(r"(19|20)\d{8}", text) and "unix" not in column.key else text for text in whole
        ]
        return replace(column, cells=whole, rows=column.rows[first])

    heads = list(map(head, columns[:12]))
    if len(heads) >= 4 and heads[0].key in ("yy", "yyyy", "year") and heads[3].key in ("hh", "hr", "h", "hour"):
        parts = [
            *heads[:4],
            heads[4]
            if heads[4:] and heads[4].key in ("mm", "min", "minute")
            else replace(heads[3], cells=["0"] * len(first)),
        ]
        heads = [replace(column, name=name) for column, name in zip(parts, _DATE_PARTS, strict=True)]
    time = times.find_time(heads)
    step = float(np.median(np.abs(time.steps))) / 3600 if time and not time.guessed and len(time.steps) else 0
    return step if 0.1 <= step <= 24 else None


def _listed(raw: bytes, origin: str) -> SeaStates:
    columns = named_table(raw, origin, _header).columns
    height = _column(columns, sea_words.HEIGHT)
    kind, period = next(((k, c) for k, p in sea_words.PERIODS.items() if (c := _column(columns, p))), ("", None))
    if not height or not period:
        lacking = "period that is known as Tp, Tz or Te" if height else "significant wave height, Hs"
        raise StudyError(f"{origin}: there is no {lacking}, only {some([shown(c.name) for c in columns], 10)}.")
    metres = units.LENGTH | dict.fromkeys(("metres", "meters"), 1e3) | {"feet": units.LENGTH["ft"]}
    heights, periods = _values(height, metres, "m"), _values(period, units.RECORD_TIME, "s")
    others, kept = [column for column in columns if column not in (height, period)], np.isfinite(heights + periods)
    if not kept.any():
        raise StudyError(f"{origin}: no row has both a wave height and a period.")
    warnings = [] if kept.all() else [f"Left out, for lacking a value: {rows_named(height.rows[~kept].tolist())}."]
    weight = next((column for column in others if re.fullmatch(sea_words.WEIGHT, column.key.split("_")[0])), None)
    step = (
        _step_hours([column for column in others if column is not weight], kept)
        if kept.sum() >= FEWEST_STATES
        else None
    )
    if step or not weight or len(kept) > MAX_CELLS:
        if kept.sum() < FEWEST_STATES:
            raise StudyError(
                f"{origin}: a record needs {FEWEST_STATES} sea states, and this has {kept.sum()}. "
                "A scatter table needs a column called count or probability."
            )
        return SeaStates(origin, heights[kept], periods[kept], kind, None, step, tuple(warnings))
    if ((shares := weight.numbers()) < 0).any():
        raise weight.problem(int(shares.argmin()), "a share cannot be negative")
    return SeaStates(origin, heights[kept], periods[kept], kind, shares[kept], None, tuple(warnings))


def _possible(sea: SeaStates) -> SeaStates:
    """A few states that no sea can have are an instrument's faults. Many mean a wrong unit."""
    shares = np.ones(len(sea.hs_m)) if sea.shares is None else sea.shares
    steep = sea.hs_m > _STEEPEST * 9.81 * sea.period_s**2 / (2 * np.pi)
    odd = (steep | (sea.hs_m > MAX_HS_M) | (sea.period_s > 0.7 * MAX_TP_S) | (sea.hs_m <= 0)) & (shares > 0)
    if not shares.sum() > 0:
        raise StudyError(f"{sea.origin}: all its shares are 0.")
    worst = int((odd * (1 + sea.hs_m)).argmax())
    example = f"Hs of {amount(sea.hs_m[worst])} m with a period of {amount(sea.period_s[worst])} s"
    if shares[odd].sum() > 0.01 * shares.sum():
        raise StudyError(f"{sea.origin}: {example} is no sea state. Check the units, and which column is which.")
    kept = ~odd & (shares > 0)
    said = [f"Left out as impossible: {counted(int(odd.sum()), 'sea state')}, such as {example}."] * bool(odd.any())
    found = {
        "hs_m": sea.hs_m[kept],
        "period_s": sea.period_s[kept],
        "shares": None if sea.shares is None else shares[kept],
    }
    return replace(sea, **found, warnings=(*sea.warnings, *said))  # type: ignore[arg-type]


def read_sea(raw: bytes, origin: str) -> SeaStates:
    try:
        try:
            table = read_scatter(raw)
        except StudyError as error:
            raise StudyError(f"{origin}: {error}") from None
        if not table:
            return _possible(_listed(raw, origin))
        (heights, periods, shares), kind = table[0].T, table[1]
        return _possible(SeaStates(origin, heights, periods, kind, shares, None, ()))
    except StudyError as error:
        raise formats.named(error, raw, origin, "Export the sea states as a table.") from None
