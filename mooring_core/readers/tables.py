"""The one table reader: CSV, TSV, XLSX or pasted text, as people save them."""

import io
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.readers import cells, grid, units
from mooring_core.readers.columns import Column, Table
from mooring_core.study import StudyError
from mooring_core.study.text import decode

MAX_TABLE_BYTES = 250_000_000
WORKBOOK = b"PK\x03\x04"  # how its bytes start
Source = bytes | list[grid.Row]  # a file, or one sheet of it
MAX_CELLS = 30_000_000
_MAX_IRREGULAR_CELLS = 3_000_000  # read one by one in Python
_LONG_TEXT = 200_000
_CLOSING = re.compile(r"\n *(```+|This output file was closed.*)\s*$")  # of pasted text, and of OpenFAST's modules


def _header(rows: list[grid.Row], find: grid.HeaderFinder) -> grid.Header:
    if not rows:
        raise StudyError("the table is empty.")
    if grid.usual_width(rows) == 1 and all(len(row) == 1 and cells.is_number(row[0]) for _, row in rows[:2]):
        return grid.Header(["value"], [], 0)  # a bare list, in which a word further down is no header
    if header := find(rows):
        return header
    if not grid.has_data([cell for _, row in rows[: grid.HEAD_ROWS] for cell in row]):
        raise StudyError("the table has no rows of values.")
    if len(rows[0][1]) < (width := grid.usual_width(rows)) and len(rows[0][1]) > 1 and not grid.has_data(rows[0][1]):
        raise StudyError(
            f"no header was found for rows of {width} cells. If numbers hold commas, part the columns by semicolons."
        )
    raise StudyError("no header was found. Put a name over each column, in the row above the values.")


def _body(rows: list[grid.Row], header: grid.Header) -> tuple[list[Sequence[str] | Floats], Ints]:
    width = len(header.titles)
    above = [row for number, row in rows if number <= header.last_row][-4:]  # printouts repeat these
    body = [(n, row) for n, row in rows if n > header.last_row and row not in above]
    body = [(n, row) for n, row in body if not grid.is_comment(row) or (header.hashes_are_data and len(row) > 2)]
    for number, row in body:
        if len(row) > width:
            raise StudyError(f"row {number} has {len(row)} cells under {width} column names.")
    columns = [[row[place] if place < len(row) else "" for _, row in body] for place in range(width)]
    return list(columns), np.array([number for number, _ in body], dtype=np.intp)


def _long_body(
    text: str, delimiter: str, header: grid.Header, mark: str
) -> tuple[list[Sequence[str] | Floats], Ints] | None:
    """By pandas, which is fifty times quicker. None if the rows are too irregular for it."""
    import pandas as pd

    try:
        frame = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=r"\s+" if delimiter == grid.WHITESPACE else delimiter,
            header=None,
            names=range(len(header.titles) + 1),
            skiprows=header.last_row,
            decimal=mark or ".",
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        ).dropna(how="all")
    except ValueError:
        return None
    if not pd.api.types.is_integer_dtype(frame.index) or frame.pop(len(header.titles)).notna().any():
        return None
    if frame[0].dtype.kind not in "fiu" and frame[0].astype(str).str.startswith("#").any():
        return None
    columns = [
        values.to_numpy(float) if values.dtype.kind in "fiu" else values.fillna("").astype(str).str.strip().tolist()
        for _, values in frame.items()
    ]
    return columns, frame.index.to_numpy() + header.last_row + 1


def _parts(
    raw: Source, find: grid.HeaderFinder, strict: bool
) -> tuple[grid.Header, str, list[Sequence[str] | Floats], Ints]:
    if isinstance(raw, list):
        typed = (cell for _, row in raw[: grid.HEAD_ROWS] for cell in row if "e" not in cell)
        header = _header(raw, find)
        return header, cells.decimal_mark(typed), *_body(raw, header)
    if len(raw) > MAX_TABLE_BYTES:
        raise StudyError(f"a table can be at most {MAX_TABLE_BYTES / 1e6:g} MB.")
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError("this is an old or password-protected Excel file. Save it as XLSX or CSV.")
    if raw.startswith(WORKBOOK):
        found = next((sheet.rows for sheet in grid.sheets(raw) if find(sheet.rows)), None)
        return _parts(found or next((sheet.rows for sheet in grid.sheets(raw)), []), find, strict)
    text = decode(raw)
    if closing := _CLOSING.search(text, max(len(text) - 200, 0)):
        text = text[: closing.start() + 1]
    head = text if len(text) <= _LONG_TEXT else text[: text.rfind("\n", 0, _LONG_TEXT)][:_LONG_TEXT]
    delimiter = grid.find_delimiter(head, find)
    rows = grid.head_rows(head, delimiter)
    header = _header(rows, find)
    if delimiter == grid.WHITESPACE and len(header.titles) > (width := grid.usual_width(rows[-20:])) > 1 and strict:
        raise StudyError(
            f"there are {len(header.titles)} names over {width} columns. Part the names by tabs or commas."
        )
    size = text.count("\n") * len(header.titles)
    if size > MAX_CELLS:
        raise StudyError(f"the table has {size:,} cells; the limit is {MAX_CELLS:,}.")
    mark = cells.decimal_mark(cell for number, row in rows if number > header.last_row for cell in row)
    if len(text) > _LONG_TEXT and mark != delimiter and (body := _long_body(text, delimiter, header, mark)):
        return header, mark, *body
    rows = list(islice(grid.text_rows(text, delimiter), _MAX_IRREGULAR_CELLS // len(header.titles)))
    body = _body(rows, header)
    if len(rows) == _MAX_IRREGULAR_CELLS // len(header.titles):
        raise StudyError("a table this long must have plain numbers and the same columns in every row.")
    return header, mark, *body


def titled_columns(raw: Source, origin: str, find: grid.HeaderFinder, strict: bool = False) -> list[Column]:
    """Each under its whole title. With `strict`, columns between spaces must be as many as their names."""
    try:
        header, mark, values, rows = _parts(raw, find, strict)
        if not len(rows):
            raise StudyError("the table has a header but no rows.")
    except StudyError as error:
        raise StudyError(f"{origin}: {error}") from None
    return [
        Column(" ".join(title.split()), "".join(header.units[place : place + 1]), content, rows, origin, mark)
        for place, (title, content) in enumerate(zip(header.titles, values, strict=True))
    ]


def read_table(raw: bytes, origin: str, expected: Collection[str] = ()) -> Table:
    """`origin` leads any message. `expected` column names help to tell the header from a title."""
    return named_table(raw, origin, partial(grid.find_header, expected=expected))


def named_table(raw: Source, origin: str, find: grid.HeaderFinder) -> Table:
    """With each column's unit apart from its name."""
    columns = []
    for column in titled_columns(raw, origin, find):
        name, unit = units.name_and_unit(column.name)
        if unit.isdigit():
            name, unit = column.name, ""  # "Line (2)"
        if name:  # a column without a name is a margin or a row counter
            columns.append(replace(column, name=name, unit=unit or column.unit))
    return Table(origin, tuple(columns))
