"""MoorDyn input files of versions 1 and 2."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from mooring_core.study import StudyError
from mooring_core.study.errors import shown
from mooring_core.study.text import decode

MAX_MODEL_BYTES, MAX_SEGMENTS, MAX_POINTS = 1_000_000, 200, 400
Kind = Literal["anchor", "fairlead", "free"]
_KINDS: dict[str, Kind] = {"fix": "anchor", "anc": "anchor", "con": "free", "fre": "free", "poi": "free"}
_KINDS |= dict.fromkeys(("ves", "cou", "cpl", "fai", "bod", "tur"), "fairlead")
_SECTIONS = {
    "types": "LINE (TYPES|DICTIONARY)",
    "rod types": "ROD (TYPES|DICTIONARY)",
    "rods": r"\bRODS\b|ROD (LIST|PROPERTIES)",
    "bodies": r"\bBODIES\b|BODY (LIST|PROPERTIES)",
    "points": r"\bPOINTS\b|(POINT|CONNECTION|NODE) (LIST|PROPERTIES)",
    "lines": r"\bLINES\b|LINE (LIST|PROPERTIES)",
    "options": "OPTIONS",
}


@dataclass(frozen=True)
class LineType:
    name: str
    diameter_m: float  # volume-equivalent
    mass_kg_per_m: float
    stiffness_n: float


@dataclass(frozen=True)
class Point:
    kind: Kind
    position_m: tuple[float, float, float]
    mass_kg: float
    volume_m3: float
    row: int


@dataclass(frozen=True)
class Segment:
    """What MoorDyn calls a line."""

    number: int
    type: LineType
    ends: tuple[int, int]
    length_m: float
    row: int


@dataclass(frozen=True, eq=False)
class MooringModel:
    origin: str
    points: dict[int, Point]
    segments: tuple[Segment, ...]
    depth_m: float
    water_density: float
    gravity: float
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Row:
    number: int
    words: list[str]

    def problem(self, message: str) -> StudyError:
        return StudyError(f"row {self.number}: {message}.")

    def word(self, place: int, what: str) -> str:
        if place >= len(self.words):
            raise self.problem(f"{what} is missing")
        return self.words[place]

    def value(self, place: int, what: str, low: float = -1e5, high: float = 1e5) -> float:
        word = self.word(place, what)
        try:
            value = float(word.split("|")[0].lower().replace("d", "e"))  # of static|dynamic stiffness, the first
        except ValueError:
            raise self.problem(f"{what} must be a number, not {shown(word)}") from None
        if not low <= value <= high:
            raise self.problem(f"{what} must be between {low:g} and {high:g}, not {word}")
        return value

    def identity(self, place: int, what: str) -> int:
        if not re.fullmatch(r"[0-9]{1,9}", word := self.word(place, what)):
            raise self.problem(f"{what} must be a whole number, not {shown(word)}")
        return int(word)


def _sections(text: str) -> dict[str, list[_Row]]:
    sections: dict[str, list[_Row]] = {}
    rows: list[_Row] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith("---"):
            name = next((name for name, title in _SECTIONS.items() if re.search(title, line.upper())), "")
            rows = sections[name] = []
        elif words := re.sub(r"(^|\s)(#|!|//).*", "", line).split():
            rows.append(_Row(number, words))
    return sections


def _table(sections: dict[str, list[_Row]], name: str) -> list[_Row]:
    """Without version 1's count, the column names and the units."""
    rows = sections.get(name, [])
    units = next((place for place, row in enumerate(rows[:3]) if row.words[0].startswith(("(", "["))), None)
    if units is None:
        rows = [row for row in rows if sum(bool(re.match(r"[-+.]?\d", word)) for word in row.words) > 1]
    return rows if units is None else rows[units + 1 :]


def _required(sections: dict[str, list[_Row]], name: str, title: str, most: int) -> list[_Row]:
    rows = _table(sections, name)
    if not rows:
        raise StudyError(f"there is no {title} section with entries. Is this a MoorDyn input file?")
    if len(rows) > most:
        raise StudyError(f"the {title} section has {len(rows)} entries; the limit is {most}.")
    return rows


def _line_type(row: _Row) -> LineType:
    sizes = row.value(1, "the diameter", 0, 20), row.value(2, "the mass per metre", 0, 1e5)
    return LineType(row.words[0], *sizes, row.value(3, "the stiffness EA", 1, 1e14))


def _points(sections: dict[str, list[_Row]]) -> dict[int, Point]:
    bodies, points = _table(sections, "bodies"), {}
    if len(bodies) > 1:
        raise bodies[1].problem("only one floater is supported")
    for row in _required(sections, "points", "POINTS", MAX_POINTS):
        number, attachment = row.identity(0, "a point's number"), row.word(1, "the attachment").lower()
        if attachment[:3] not in _KINDS:
            raise row.problem(f"a point is Fixed, Vessel, Coupled, Free or on a Body, not {shown(row.words[1])}")
        if number in points:
            raise row.problem(f"point {number} is defined twice")
        x, y, z = (row.value(place, axis) for place, axis in enumerate("XYZ", 2))
        if attachment.startswith("bod") and bodies:
            x0, y0, z0, roll, pitch, yaw = (bodies[0].value(place, "the body's position") for place in range(2, 8))
            if roll or pitch:
                raise bodies[0].problem("a body with roll or pitch is not supported")
            turned = complex(x, y) * complex(math.cos(math.radians(yaw)), math.sin(math.radians(yaw)))
            x, y, z = x0 + turned.real, y0 + turned.imag, z0 + z
        mass, volume = row.value(5, "the mass", 0, 1e9), row.value(6, "the volume", 0, 1e6)
        points[number] = Point(_KINDS[attachment[:3]], (x, y, z), mass, volume, row.number)
    return points


def _segments(sections: dict[str, list[_Row]], points: dict[int, Point]) -> tuple[Segment, ...]:
    types = {row.words[0].lower(): _line_type(row) for row in _required(sections, "types", "LINE TYPES", MAX_SEGMENTS)}
    rows = _required(sections, "lines", "LINES", MAX_SEGMENTS)
    old = any(len(row.words) > 2 and "len" in row.words[2].lower() for row in sections["lines"][:3])
    length_at, ends_at = (2, (4, 5)) if old else (4, (2, 3))
    segments = []
    for row in rows:
        number, kind = row.identity(0, "a line's number"), row.word(1, "the line type")
        if kind.lower() not in types:
            raise row.problem(f"line {number} has the type {shown(kind)}, which is not defined")
        first, second = (row.identity(place, "an end's point (rods are not supported)") for place in ends_at)
        for end in (first, second):
            if end not in points:
                raise row.problem(f"line {number} is tied to point {end}, which is not defined")
        if first == second:
            raise row.problem(f"line {number} has both ends on point {first}")
        segments.append(
            Segment(number, types[kind.lower()], (first, second), row.value(length_at, "the length", 0.01), row.number)
        )
    return tuple(segments)


def _model(text: str, origin: str) -> MooringModel:
    sections, notes = _sections(text), []
    points = _points(sections)
    segments = _segments(sections, points)
    options = {row.words[1].lower(): row for row in sections.get("options", []) if len(row.words) > 1}

    def option(names: tuple[str, ...], default: float) -> float:
        row = next((options[name] for name in names if name in options), None)
        return row.value(0, row.words[1], 0) if row and row.words[0].lower() != "default" else default

    depth = option(("wtrdpth", "depth", "wtrdepth"), 0)
    if not depth:
        depth = -min((point.position_m[2] for point in points.values() if point.kind == "anchor"), default=0)
        notes.append(f"The file gives no water depth, so it is taken as the deepest anchor's, {depth:g} m.")
    if depth <= 0:
        raise StudyError("the file gives no water depth, and no Fixed point lies below the surface.")
    for number, point in points.items():
        if point.kind != "free" and point.position_m[2] < -depth - 0.5:
            raise StudyError(f"row {point.row}: point {number} lies below the seabed at {depth:g} m.")
    if "seafloorfile" in options:
        notes.append("The seabed is taken as flat; the file's bathymetry is not read.")
    density, gravity = option(("wtrdnsty", "rho", "rhow"), 1025), option(("g", "gravity"), 9.81)
    return MooringModel(origin, points, segments, depth, density, gravity, tuple(notes))


def read_model(raw: bytes, origin: str) -> MooringModel:
    try:
        if len(raw) > MAX_MODEL_BYTES:
            raise StudyError(f"a mooring model can be at most {MAX_MODEL_BYTES / 1e6:g} MB.")
        return _model(decode(raw), origin)
    except StudyError as error:
        raise StudyError(f"{origin}: {error}") from None
