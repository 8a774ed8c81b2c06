"""Numbers and dates in the spellings of different countries. What could mean two things is refused."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta

from dateutil import parser

_SPACERS = re.compile(r"(?<=\d)[ \xa0\u202f\u2009'’](?=\d{3}(?!\d))")
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d+)*[.,]?|[.,]\d+)(e[+-]?\d+)?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_NUMERIC_DATE = re.compile(r"(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})(?!\d)")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


def _tidy(cell: str) -> str:
    cell = _SPACERS.sub("", cell.strip().lstrip("'")).replace("−", "-").lower()
    return re.sub(r"(?<=\d)d(?=[+-]?\d)", "e", cell)  # Fortran's exponent


def is_number(cell: str) -> bool:
    return len(cell) < 60 and bool(_NUMBER.fullmatch(_tidy(cell)))


def _mark_shown(cell: str) -> str:
    """The decimal mark that a number proves, if any."""
    marks = re.sub(r"[^.,]", "", cell)
    if len(set(marks)) == 2:
        return marks[-1]
    if len(marks) > 1:
        return {".": ",", ",": "."}[marks[0]] if _GROUPED[marks[0]].fullmatch(cell) else ""
    return marks if marks and not _GROUPED[marks].fullmatch(cell) else ""


def decimal_mark(cells: Iterable[str]) -> str:
    """The one mark that the cells prove; empty if they prove none, or both."""
    marks = {_mark_shown(_tidy(cell)) for cell in cells if is_number(cell)} - {""}
    return marks.pop() if len(marks) == 1 else ""


def mark_among_counts(cells: Sequence[str]) -> str:
    """As `decimal_mark`, but 2.335 among whole numbers is a count with its thousands marked."""
    mark = decimal_mark(cell for cell in cells if "e" not in cell)
    if mark or not any(re.fullmatch("[1-9][0-9]*", cell) for cell in cells):
        return mark
    return next((other for own, other in (".,", ",.") if any(_GROUPED[own].fullmatch(cell) for cell in cells)), "")


def number(cell: str, mark: str) -> float:
    """`mark` is the table's decimal mark, where known. Raises ValueError with the reason."""
    text = _tidy(cell)
    if not is_number(cell):
        raise ValueError("is not a number")
    mark = _mark_shown(text) or mark
    if not mark and _GROUPED[","].fullmatch(text):
        raise ValueError(f"could mean {text.replace(',', '')} or {text.replace(',', '.')}; write one of those")
    grouping = "." if mark == "," else ","
    whole, *fraction = text.split(mark or ".")
    if len(fraction) > 1 or (grouping in whole and not _GROUPED[grouping].fullmatch(whole)):
        raise ValueError("is not a number")
    return float(".".join([whole.replace(grouping, ""), *fraction]))


def is_date(cell: str) -> bool:
    return bool(_NUMERIC_DATE.match(cell) or re.match(r"\d{4}[./-]\d\d?[./-]\d", cell))


def day_first(cells: Iterable[str]) -> bool | None:
    """Whether a column's dates put the day first; None if nothing in it tells."""
    found = [match for cell in cells if (match := _NUMERIC_DATE.match(cell))]
    if any(int(match[1]) > 12 for match in found):
        return True
    if any(int(match[3]) > 12 for match in found):
        return False
    return True if any(match[2] == "." for match in found) else None


def moment(cell: str, day_is_first: bool | None) -> datetime:
    """Raises ValueError with the reason."""
    if re.fullmatch(r"\d{5}([.,]\d+)?", cell):
        return _SPREADSHEET_EPOCH + timedelta(float(cell.replace(",", ".")))
    if numeric := _NUMERIC_DATE.match(cell):
        first, second = int(numeric[1]), int(numeric[3])
        if day_is_first is None and first != second:
            raise ValueError("could have the day or the month first; write it like 2024-02-01")
        if (second if day_is_first else first) > 12:
            raise ValueError("has day and month in another order than the other dates")
    try:
        # A part that is left out shows as a difference between two defaults.
        one, other = (
            parser.parse(cell[:80], default=default, ignoretz=True, dayfirst=bool(numeric and day_is_first))
            for default in (datetime(2000, 1, 15), datetime(2001, 3, 15))
        )
    except (ValueError, OverflowError):
        raise ValueError("is not a date") from None
    if one != other:
        raise ValueError("is not a whole date; write it like 2024-02-01")
    return one


def as_text(cell: object) -> str:
    """A spreadsheet's cell as it would be typed. Numbers take an exponent, which no thousands mark can explain."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.16e}"
    return cell.isoformat() if isinstance(cell, date) else str(cell)
