"""From a file's bytes to rows of cells, and where the header lies among them."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from mooring_core.readers import cells, units
from mooring_core.study import StudyError

Row = tuple[int, list[str]]  # its number in the file, and its cells

HEAD_ROWS = 300
MAX_COLUMNS = 2000
MAX_SHEET_BYTES = 100_000_000  # once unpacked
MAX_SHEET_CELLS = 5_000_000
WHITESPACE = " "
_WORD = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?[\[(][^\[\]()]*[\])])?|\S+')
_SHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#NV|#I/T")


@dataclass(frozen=True)
class Header:
    titles: list[str]
    units: list[str]
    last_row: int
    hashes_are_data: bool = False  # in a row of several cells, as where links are numbered #14


HeaderFinder = Callable[[list[Row]], Header | None]


def tidy_rows(rows: Iterable[Row]) -> Iterator[Row]:
    """Without padding and empty rows."""
    for number, row in rows:
        tidy = [cell.replace("\u200b", "").replace("\ufeff", "").strip() for cell in row]
        while tidy and not tidy[-1]:
            tidy.pop()
        if len(tidy) > MAX_COLUMNS:
            raise StudyError(f"row {number} has {len(tidy)} columns; the limit is {MAX_COLUMNS}.")
        if tidy:
            yield number, tidy


def text_rows(text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == WHITESPACE:
        lines = enumerate(io.StringIO(text), 1)
        yield from tidy_rows((number, [word.strip('"') for word in _WORD.findall(line)]) for number, line in lines)
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from tidy_rows((reader.line_num, row) for row in reader)
    except csv.Error:
        raise StudyError(f"row {reader.line_num} has an unclosed quote or an overlong cell.") from None


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_size(raw: bytes) -> None:
    """A small file can unpack to gigabytes, or name one cell so far out that the sheet would take as much."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_SHEET_BYTES:
            raise StudyError(f"the workbook unpacks to over {MAX_SHEET_BYTES / 1e6:g} MB. Save it as CSV.")
        for name in archive.namelist():
            sheet = archive.read(name) if "worksheets/" in name else b""
            width = max(map(_column_number, set(re.findall(rb' r="([A-Z]{1,3})\d', sheet))), default=0)
            height = max(map(int, set(re.findall(rb' r="[A-Z]*(\d{1,9})"', sheet))), default=0)
            if width * height > MAX_SHEET_CELLS:
                raise StudyError(f"a sheet spans over {MAX_SHEET_CELLS:,} cells. Save it as CSV.")


class Sheet(NamedTuple):
    name: str
    hidden: bool
    rows: list[Row]


def sheets(raw: bytes) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        _check_size(raw)
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        for about in book.sheets_metadata:
            rows = enumerate(book.get_sheet_by_name(about.name).to_python(skip_empty_area=False), 1)
            texts = tidy_rows((number, [cells.as_text(cell) for cell in row]) for number, row in rows)
            yield Sheet(about.name, about.visible != SheetVisibleEnum.Visible, list(texts))
    except StudyError:
        raise
    except Exception as error:  # zipfile, zlib and the parser each raise several kinds
        raise StudyError("this workbook is damaged or is not XLSX. Save it again as XLSX or CSV.") from error


def is_comment(row: Sequence[str]) -> bool:
    """A spreadsheet's error, or the hashes of a column that is too narrow, is a bad value and no comment."""
    too_narrow = not row[0].strip("#") and len(row[0]) > 2 and has_data(row)
    return row[0].startswith("#") and not too_narrow and not _SHEET_ERROR.fullmatch(row[0])


def has_data(row: Sequence[str]) -> bool:
    return any(cells.is_number(cell) or cells.is_date(cell) or _SHEET_ERROR.fullmatch(cell) for cell in row)


def _is_units(row: list[str]) -> bool:
    return all(map(units.is_unit, row))


def usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row) for _, row in rows if has_data(row)) or Counter(len(row) for _, row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def find_header(rows: list[Row], expected: Collection[str]) -> Header | None:
    """A row of words, as wide as the data and right above them. One with an expected name is preferred."""
    rows = rows[:HEAD_ROWS]
    width, found = usual_width(rows), []
    for place, (number, row) in enumerate(rows):
        if has_data(row) or (_is_units(row) and len(row) > 1):
            continue
        below = rows[place + 1 : place + 3]
        header = Header([row[0].lstrip("#% "), *row[1:]], [], number)
        if below and _is_units(below[0][1]):
            number, given = below.pop(0)
            header = Header(header.titles, [units.name_and_unit(cell)[1] or cell for cell in given], number)
        keys = {units.split_suffix(units.key_of(units.name_and_unit(title)[0]))[0] for title in header.titles}
        known, above_data = len(keys & set(expected)), bool(below) and has_data(below[0][1])
        if len(row) >= width and (known or above_data):
            found.append((known, above_data, -place, header))
    return max(found, key=lambda candidate: candidate[:3])[-1] if found else None


def head_rows(head: str, delimiter: str) -> list[Row]:
    """Between spaces, a title can have several words if wider gaps part the columns."""
    rows = list(islice(text_rows(head, delimiter), HEAD_ROWS))
    if delimiter != WHITESPACE:
        return rows
    width, lines = usual_width(rows), head.split("\n")
    wide = [re.split(r"\s{2,}|\t", lines[number - 1].strip()) for number, _ in rows]
    return [(n, parts if len(row) > width == len(parts) else row) for (n, row), parts in zip(rows, wide, strict=True)]


def find_delimiter(head: str, find: HeaderFinder) -> str:
    """The first that splits both a header and the data. A lone column gets one that splits nothing."""
    for delimiter in ("\t", ";", "|", ",", WHITESPACE):
        rows = head_rows(head, delimiter)
        if usual_width(rows) > 1 and find(rows):
            # Spaces part the thousands of a lone column too: "1 234" under "Max tension".
            lone = delimiter == WHITESPACE and all(cells.is_number(" ".join(row)) for _, row in rows[-3:])
            return "\t" if lone else delimiter
    return next((mark for mark in ";\t" if mark in head), "," if re.search(r",\s*$|,.*,", head, re.MULTILINE) else "\t")
