"""A scatter table as a report prints it: heights down one side, periods along the other."""

import re
from typing import NamedTuple

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.readers import cells, grid, sea_words, units
from mooring_core.readers.tables import WORKBOOK
from mooring_core.study import StudyError
from mooring_core.study.errors import shown
from mooring_core.study.text import decode
from mooring_core.wording import some

_LARGEST_TEXT, _FEWEST_CLASSES = 1_000_000, 3
_CLASS = re.compile(r"([<>≤≥]?)=?\s*(\d[\d.,]*(?:e[-+]\d+)?)\s*(?:(?:-|–|to)\s*(\d[\d.,]*))?\s*(\+?)\s*[ms]?")
_INTERVAL = re.compile(r"[\[(]\s*([\d.]+)\s*[,;]\s*([\d.]+)\s*[\])]")
_WHOLE_YEAR = re.compile("all|annual|omni|total|year", re.IGNORECASE)
_TOTAL = re.compile(r"(sum|total|all|marginal|cum|acc|mean|Σ)", re.IGNORECASE)


class Scatter(NamedTuple):
    cells: Floats  # rows of Hs in m, the period and the share
    period: str
    remark: str  # how it was read


def _middles(labels: list[str]) -> Floats | None:
    """Of classes such as 2.5, 2-3, <1 and >10. None unless they run one way."""
    found = [match for label in labels if (match := _CLASS.fullmatch(label))]
    if len(found) < max(len(labels), _FEWEST_CLASSES):
        return None
    try:
        middles = np.array([np.mean([float(end.replace(",", ".")) for end in m.group(2, 3) if end]) for m in found])
    except ValueError:
        return None
    sides = np.array([(m[1] in (">", "≥") or bool(m[4])) - (m[1] in ("<", "≤")) for m in found])
    middles += sides * np.median(np.abs(np.diff(middles))) / 2
    return middles if (np.diff(middles) > 0).all() or (np.diff(middles) < 0).all() else None


def _shares(body: list[grid.Row], first: int, count: int) -> Floats:
    mark, shares = (
        cells.mark_among_counts([cell for _, row in body for cell in row[first:]]),
        np.zeros((len(body), count)),
    )
    for place, (number, row) in enumerate(body):
        for column, cell in enumerate(row[first : first + count]):
            try:
                shares[place, column] = cells.number(cell.removesuffix("%"), mark) if cell.strip("-–.") else 0
            except ValueError as error:
                raise StudyError(f"row {number}: {shown(cell)} {error}.") from None
        if not ((shares[place] >= 0) & (shares[place] < 1e30)).all():
            raise StudyError(f"row {number}: a share is negative, or too large.")
    return shares


def _check_rest(rows: list[grid.Row], body: list[grid.Row], width: int, bare: bool, shares: Floats) -> None:
    """Beside and below the table there may only be totals. Beside a `bare` one they have no title, so must add up."""
    totals = dict(zip((number for number, _ in body), shares.sum(axis=1), strict=True))
    for number, row in rows:
        if number not in totals:
            if grid.has_data(row) and not _TOTAL.match("".join(row)) and (row[0] or number != rows[-1][0]):
                raise StudyError(
                    f"row {number} holds numbers, but starts with no class. Give one scatter table to a sheet."
                )
        elif len(row) > width + bare or (
            row[width:]
            and not np.isclose(_shares([(number, row)], width, 1)[0, 0], totals[number], 0.05, 1e-3 * shares.sum())
        ):
            raise StudyError(f"row {number} has more cells than there are classes above it.")


def _period(labels: list[str]) -> str:
    """From the text nearest the table that names any."""
    kinds = next(filter(None, map(sea_words.period_kinds, labels)), [])
    if len(kinds) != 1:
        raise StudyError("the scatter table does not say what its periods are. Write Hs/Tp or Hs/Tz in its corner.")
    return kinds[0]


def _table(rows: list[grid.Row], at: int) -> Scatter | None:
    """If this row holds the classes along the top."""
    head = rows[at][1]
    while head and _TOTAL.match(head[-1]):
        head = head[:-1]
    first = next((place for place, cell in enumerate(head) if _CLASS.fullmatch(cell)), 0)
    if not first or (along := _middles(head[first:])) is None:
        return None
    body = [(number, row) for number, row in rows[at + 1 :] if len(row) >= first and _CLASS.fullmatch(row[first - 1])]
    if len(body) < _FEWEST_CLASSES:
        return None
    if (down := _middles([row[first - 1] for _, row in body])) is None:
        raise StudyError(f"the classes below row {rows[at][0]} are not in order. Give one scatter table to a sheet.")
    shares = _shares(body, first, len(along))
    _check_rest(rows[at + 1 :], body, len(rows[at][1]), len(rows[at][1]) == len(head), shares)
    labels = [" ".join(head[:first]), *(" ".join(row) for _, row in rows[:at][::-1])]
    kind, text = _period(labels), " ; ".join(labels)
    patterns = [sea_words.HEIGHT, sea_words.PERIODS[kind]]
    height_at, period_at = (sea_words.place_of(pattern, labels[0]) for pattern in patterns)
    if period_at is not None and (
        period_at < height_at if height_at is not None else sea_words.names(patterns[0], text)
    ):
        patterns.reverse()
    lower = _middles([row[first - 2] for _, row in body]) if first > 1 else None  # a column "from" beside one "to"
    down = sea_words.middles(down, sea_words.edge_of(patterns[0], text)) if lower is None else (lower + down) / 2
    sides = np.meshgrid(down, sea_words.middles(along, sea_words.edge_of(patterns[1], text)), indexing="ij")
    (heights, periods), unit = sides if patterns[0] == sea_words.HEIGHT else sides[::-1], sea_words.height_unit(text)
    found = np.column_stack([heights.ravel() * units.METRES[unit], periods.ravel(), shares.ravel()])
    return Scatter(found, kind, f"classes of Hs with their middles at {heights.min():g} to {heights.max():g} {unit}")


def _within(rows: list[grid.Row]) -> Scatter | None:
    rows = (
        [(number, [_INTERVAL.sub(r"\1-\2", cell) for cell in row]) for number, row in rows] if len(rows) < 500 else []
    )
    return next(filter(None, (_table(rows, at) for at in range(min(len(rows), 30)))), None)


def _in_workbook(raw: bytes) -> Scatter | None:
    """Of tables for months or sectors, only that of the whole year will do."""
    tables = {sheet.name: table for sheet in grid.sheets(raw) if (table := _within(sheet.rows))}
    names = list(tables) if len(tables) < 2 else list(filter(_WHOLE_YEAR.search, tables))
    if tables and len(names) != 1:
        sheets = some(list(map(shown, tables)))
        raise StudyError(f"{sheets} each hold a scatter table. Name that of the whole year All year, or give it alone.")
    return next((tables[name]._replace(remark=f"sheet {shown(name)}, {tables[name].remark}") for name in names), None)


def read_scatter(raw: bytes) -> Scatter | None:
    """None if the file holds no such table."""
    if raw.startswith(WORKBOOK):
        return _in_workbook(raw)
    text = decode(raw) if len(raw) < _LARGEST_TEXT else ""
    marks = (mark for mark in ("\t", ";", "|", ",", grid.WHITESPACE) if mark in text)
    return next(filter(None, (_within(list(grid.text_rows(text, mark))) for mark in marks)), None)
