"""The text of a MoorDyn or MAP++ input file: tables under headings in dashes."""

import re
from dataclasses import dataclass

from mooring_core.readers import cells
from mooring_core.study import StudyError
from mooring_core.study.errors import shown, written_out

_HEADINGS = {
    "types": "LINE (TYPES|DICTIONARY)",
    "rod types": "ROD (TYPES|DICTIONARY)",
    "rods": r"\bRODS\b|ROD (LIST|PROPERTIES)",
    "bodies": r"\bBODIES\b|BODY (LIST|PROPERTIES)",
    "points": r"\bPOINTS\b|(POINT|CONNECTION|NODE) (LIST|PROPERTIES)",
    "lines": r"\bLINES\b|LINE (LIST|PROPERTIES)",
    "loads": "EXTERNAL LOADS",
    "options": "OPTIONS",
    "outputs": "OUTPUT",
}
_WORD = re.compile(r""""[^"]*"|'[^'\s]*'(?!\d)|[^\s;]+""")
_COMMA_WORD = re.compile(r""""[^"]*"|'[^'\s,]*'|[^\s;,]+""")
_NUMBER = r"#?[-+−]?(\d{1,3}([.,'’]\d{3})+|\d+)([.,]\d+)?([eEdD][-+]?\d+)?"
_ONE_VALUE = re.compile(rf"{_NUMBER}(\|{_NUMBER})*")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[\xa0\u202f\u2009](?=\d{3}(?!\d))")


@dataclass(frozen=True)
class Row:
    number: int
    words: list[str]
    decimal_mark: str
    indented: bool = False

    def problem(self, message: str) -> StudyError:
        return StudyError(f"row {self.number}: {message}.")

    def word(self, place: int, what: str) -> str:
        if place >= len(self.words):
            raise self.problem(f"{what} is missing")
        return self.words[place]

    def is_number(self, place: int) -> bool:
        return place < len(self.words) and cells.is_number(self.words[place].split("|")[0])

    def values(self, place: int, what: str) -> list[float]:
        """Bars part several numbers in one column."""
        word = self.word(place, what)
        if not all(map(cells.is_number, parts := word.split("|"))):
            raise self.problem(f"{what} must be a number, not {shown(word)}")
        try:
            return [cells.number(part, self.decimal_mark) for part in parts]
        except ValueError as error:
            raise self.problem(f"{what}, {shown(word)}, {error}") from None

    def value(self, place: int, what: str, low: float = -1e6, high: float = 1e6) -> float:
        if not low <= (value := self.values(place, what)[0]) <= high:
            raise self.problem(
                f"{what} must be between {written_out(low)} and {written_out(high)}, not {self.words[place]}"
            )
        return value

    def identity(self, place: int, what: str) -> int:
        if not (found := re.fullmatch(r"([0-9]{1,9})(\.0*)?", word := self.word(place, what))):
            raise self.problem(f"{what} must be a whole number, not {shown(word)}")
        return int(found[1])


@dataclass(frozen=True)
class Section:
    heading: str
    row: int
    above: list[Row]  # version 1's count, the column names and the units
    entries: list[Row]

    @property
    def header(self) -> str:
        return " ".join(word for row in self.above for word in row.words).lower()


def _words(line: str, columns: int, mark: str) -> list[str]:
    """Fortran takes commas for separators. They belong to a number only if the row is whole without them."""
    if columns and len(_WORD.findall(line)) > columns:
        line = _SPACED_THOUSANDS.sub("", line)
    words = [
        part
        for word in _WORD.findall(line)
        for part in ([word] if _ONE_VALUE.fullmatch(word) else _COMMA_WORD.findall(word))
    ]
    if len(words) < min(columns - 1, 9) and mark != ",":
        words = _COMMA_WORD.findall(line)
    return [bare for word in words if (bare := word.strip("\"'"))]


def _without_comment(line: str, is_map: bool) -> str:
    """In MAP++ a hash marks a first guess."""
    return re.sub(r"(!|%|//).*|^\s*#.*" if is_map else r"(!|%|//|(?<![(\[])#).*", "", line)


def _numbers_in(words: list[str]) -> int:
    return sum(bool(re.match(r"#?[-+−]?[.,]?\d", word)) for word in words)


def _section(heading: str, row: int, lines: list[tuple[int, str]], is_table: bool, mark: str) -> Section:
    above: list[Row] = []
    entries: list[Row] = []
    columns = 0
    for number, line in lines:
        if not (words := _words(line, columns, mark)):
            continue
        units = words[0].startswith(("(", "["))
        named = bool(above) and above[-1].words[0].startswith(("(", "["))
        if is_table and not entries and not named and (units or _numbers_in(words) < 2):
            above.append(Row(number, words, mark))
            columns = len(words) if units or not (columns or words[0].isdigit()) else columns
        else:
            entries.append(Row(number, words, mark, line[0].isspace()))
    return Section(heading, row, above, entries)


def _name(heading: str) -> str:
    return next((name for name, title in _HEADINGS.items() if re.search(title, heading.upper())), "")


def read_sections(text: str, is_map: bool = False) -> tuple[dict[str, Section], list[Section]]:
    """The known sections by name, and the other ones that follow the first table."""
    parts: list[tuple[str, int, list[tuple[int, str]]]] = []
    for number, whole in enumerate(text.replace("\u200b", "").split("\n"), 1):
        if "---" in (line := _without_comment(whole, is_map)) and not re.match(r"\s*\d", line):
            parts.append((" ".join(line.strip(' \t,;"').strip("-").split()), number, []))
        elif parts:
            parts[-1][2].append((number, line))
    tables = (
        line for heading, _, lines in parts if _name(heading) in ("types", "points", "lines") for _, line in lines
    )
    mark = cells.decimal_mark(word.strip('",') for line in tables for word in _WORD.findall(line))
    known: dict[str, Section] = {}
    others = []
    for heading, number, lines in parts:
        is_title = number == parts[0][1] and re.search("moordyn|input file", heading.lower())
        name = "" if is_title else _name(heading)
        section = _section(heading, number, lines, name not in ("options", "outputs"), mark)
        if name in ("types", "points", "lines") and name in known and known[name].above and section.entries:
            raise StudyError(f"row {number}: this section repeats that of row {known[name].row}. Join the two.")
        if name == "options" and name in known:
            known[name].entries.extend(section.entries)
        elif name and section.entries:
            known[name] = section
        elif known and section.entries and "need this line" not in heading.lower() and heading.lower() != "end":
            others.append(section)
    return known, others
