"""A scatter table as a report prints it: heights down one side, periods along the other."""

import re
from collections.abc import Iterator

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.readers import cells, grid, sea_words, units
from mooring_core.readers.tables import WORKBOOK
from mooring_core.study import StudyError
from mooring_core.study.errors import shown
from mooring_core.study.text import decode

_LARGEST_TEXT, _FEWEST_CLASSES = 1_000_000, 3
_CLASS = re.compile(r"([<>≤≥]?)=?\s*(\d[\d.,]*(?:e[-+]\d+)?)\s*(?:(?:-|–|to)\s*(\d[\d.,]*))?\s*(\+?)\s*[ms]?")
_TOTAL = re.compile(r"(sum|total|all|marginal|cum|acc|mean|Σ)", re.IGNORECASE)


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


def _grids(raw: bytes) -> Iterator[list[grid.Row]]:
    if raw.startswith(WORKBOOK):
        yield from (sheet.rows for sheet in grid.sheets(raw))
    elif len(raw) < _LARGEST_TEXT:
        text = decode(raw)
        yield from (list(grid.text_rows(text, mark)) for mark in ("\t", ";", "|", ",", grid.WHITESPACE) if mark in text)


def _shares(body: list[grid.Row], first: int, count: int) -> Floats:
    mark, shares = (
        cells.decimal_mark(cell for _, row in body for cell in row if "e" not in cell),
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


def _table(rows: list[grid.Row], at: int) -> tuple[Floats, str] | None:
    """If this row holds the classes along the top."""
    head = rows[at][1]
    while head and _TOTAL.match(head[-1]):
        head = head[:-1]
    first = next((place for place, cell in enumerate(head) if _CLASS.fullmatch(cell)), 0)
    if not first or (along := _middles(head[first:])) is None:
        return None
    body = [(number, row) for number, row in rows[at + 1 :] if len(row) >= first and _CLASS.fullmatch(row[first - 1])]
    if (down := _middles([row[first - 1] for _, row in body])) is None:
        return None
    for number, row in rows[at + 1 :]:
        if len(row) > len(rows[at][1]) or (
            (number, row) not in body and grid.has_data(row) and not _TOTAL.match("".join(row))
        ):
            raise StudyError(f"row {number} does not fit the scatter table above it.")
    corner, above = " ".join(head[:first]), " ".join(" ".join(row) for _, row in rows[: at + 1])
    if not (kind := sea_words.period_kind(corner) or sea_words.period_kind(above)):
        raise StudyError("the scatter table does not say what its periods are. Write Hs/Tp or Hs/Tz in its corner.")
    places = [sea_words.place_of(pattern, corner) for pattern in (sea_words.PERIODS[kind], sea_words.HEIGHT)]
    sides = np.meshgrid(down, along, indexing="ij")
    periods_down = (
        places[0] is not None
        and (places[1] is None or places[0] < places[1])
        and sea_words.names(sea_words.HEIGHT, above)
    )
    heights, periods = sides[::-1] if periods_down else sides
    unit = next((unit for unit in ("ft", "cm") if sea_words.place_of(unit, above) is not None), "m")
    metres = heights.ravel() * units.LENGTH[unit] / 1000
    return np.column_stack([metres, periods.ravel(), _shares(body, first, len(along)).ravel()]), kind


def read_scatter(raw: bytes) -> tuple[Floats, str] | None:
    """Rows of Hs, period and share, and the kind of period. None if the file holds no such table."""
    tables = (_table(rows, at) for rows in _grids(raw) if len(rows) < 500 for at in range(min(len(rows), 30)))
    return next(filter(None, tables), None)
