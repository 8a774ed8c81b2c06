"""What a model file says of motion: damping, drag, added mass, the mesh and the seabed.

The statics need none of it, so a fault here is only noted in `unread`, for a simulation to refuse.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from mooring_core.readers.mooring import Dynamics, MooringModel
from mooring_core.readers.sections import Row, Section
from mooring_core.study import StudyError

_COEFFICIENTS = {
    "the drag coefficient": ("cd", "cdn"),
    "the axial drag coefficient": ("cdax", "cdt"),
    "the added mass coefficient": ("ca", "can"),
    "the axial added mass coefficient": ("caax", "cat"),
}
_VERSION_2, _VERSION_1 = (6, 8, 7, 9), (7, 8, 5, 6)  # their columns


@contextmanager
def _noted(unread: list[str]) -> Iterator[None]:
    try:
        yield
    except StudyError as error:
        unread.append(str(error))


def _columns(types: Section, row: Row) -> tuple[int, ...]:
    """By their names, since the order differs between versions."""
    for header in types.above:
        titles = [word.lower() for word in header.words]
        named = tuple(titles.index(name) for names in _COEFFICIENTS.values() for name in names if name in titles)
        if len(named) == len(_COEFFICIENTS) and max(named) == (9 if row.is_number(9) else 8):
            return named
    return _VERSION_2 if row.is_number(9) else _VERSION_1


def line_dynamics(types: Section, row: Row, unread: list[str]) -> Dynamics | None:
    """Bars part a rope's static and dynamic stiffness, and likewise its damping."""
    with _noted(unread):
        places = zip(_columns(types, row), _COEFFICIENTS, strict=True)
        drag, axial_drag, added, axial_added = (row.value(place, what, 0, 1000) for place, what in places)
        damping, quick = row.values(4, "the damping")[-1], row.values(3, "the stiffness EA")[1:3]
        if not (-100 <= damping <= 1e14 and all(0 <= value <= 1e14 for value in quick)):
            raise row.problem("the damping or the dynamic stiffness is out of all range")
        return Dynamics(damping, drag, axial_drag, added, axial_added, *quick)
    return None


def point_dynamics(row: Row, unread: list[str]) -> tuple[float, float]:
    """The drag area and the added mass coefficient. Version 1 has three forces before them."""
    first = 10 if row.is_number(9) else 7
    with _noted(unread):
        if len(row.words) > first + 1:
            return row.value(first, "the drag area", 0, 1e6), row.value(first + 1, "the added mass", 0, 1000)
    return 0, 0


def elements(row: Row, place: int, unread: list[str]) -> int:
    with _noted(unread):
        return row.identity(place, "the number of segments")
    return 0


def seabed(options: dict[str, Row], unread: list[str]) -> tuple[float, float]:
    found = list(MooringModel.seabed)
    for place, names in enumerate((("kbot", "kb"), ("cbot", "cb"))):
        for row in (options[name] for name in names if name in options):
            with _noted(unread):
                if row.words[0].lower() != "default":
                    found[place] = row.value(0, row.words[1], 0, 1e12)
    return found[0], found[1]
