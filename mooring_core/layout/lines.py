"""Whole mooring lines from a model's segments, and which of them are chain."""

import cmath
import math
import re
from dataclasses import dataclass

from mooring_core.layout.statics import Equilibrium
from mooring_core.readers.moordyn import LineType, MooringModel, Segment
from mooring_core.study import StudyError
from mooring_core.study.catalogue import coefficient

_STEEL_KG_PER_M3 = 7850


@dataclass(frozen=True, eq=False)
class Leg:
    """The segments that free points join between anchor and floater."""

    segments: tuple[Segment, ...]
    anchor_m: complex  # in plan, from its fairlead

    @property
    def bearing_deg(self) -> float:
        return math.degrees(cmath.phase(self.anchor_m)) % 360


def legs_of(model: MooringModel) -> list[Leg]:
    groups: list[list[Segment]] = []
    for segment in model.segments:
        joints = {end for end in segment.ends if model.points[end].kind == "free"}
        touching = [group for group in groups if any(joints & set(other.ends) for other in group)]
        groups = [group for group in groups if group not in touching] + [[segment, *(s for g in touching for s in g)]]
    legs = []
    for group in sorted((sorted(group, key=lambda s: s.row) for group in groups), key=lambda group: group[0].row):
        points = [model.points[end] for segment in group for end in segment.ends]
        places = []
        for kind in ("anchor", "fairlead"):
            found = [complex(*point.position_m[:2]) for point in points if point.kind == kind]
            if not found:
                raise StudyError(f"{model.origin}: row {group[0].row}: line {group[0].number} leads to no {kind}.")
            places.append(sum(found) / len(found))
        legs.append(Leg(tuple(group), places[0] - places[1]))
    return legs


def end_tension_kn(model: MooringModel, leg: Leg, state: Equilibrium, kind: str) -> float:
    """At the fairlead or the anchor; of a bridle, in the more loaded part."""
    ends = (pair for s in leg.segments for pair in zip(s.ends, state.tensions_kn[s], strict=True))
    return max(tension for end, tension in ends if model.points[end].kind == kind)


def _density(kind: LineType) -> float:
    return kind.mass_kg_per_m / max(math.pi * kind.diameter_m**2 / 4, 1e-12)


def is_chain(kind: LineType) -> bool:
    """By its name, or else as steel that stretches far more for its mass than wire does."""
    if re.search("wire|rope|poly|nylon|synth|hmpe|fib", kind.name.lower()):
        return False
    by_numbers = _density(kind) > 4000 and kind.stiffness_n < 8e6 * kind.mass_kg_per_m
    return by_numbers or bool(re.search("chain|stud", kind.name.lower()))


def link_of(kind: LineType, given: str | None) -> str:
    """Both kinds have steel's density, so only the name can tell."""
    return given or ("studlink" if re.search("stud(?![ _-]?less)", kind.name.lower()) else "studless")


def is_volume_equivalent(kind: LineType) -> bool:
    return abs(_density(kind) / _STEEL_KG_PER_M3 - 1) < 0.2


def bar_diameter_mm(kind: LineType, link: str) -> float:
    """From the model's diameter or, where that cannot be a volume of steel, from the mass."""
    if is_volume_equivalent(kind):
        return 1000 * kind.diameter_m / coefficient("volume_diameter_ratio", link)
    return math.sqrt(kind.mass_kg_per_m / coefficient("mass_factor", link))


def clusters_of(legs: list[Leg]) -> list[int]:
    """The number of lines in each group of neighbouring bearings."""
    bearings = sorted(leg.bearing_deg for leg in legs)
    gaps = [after - before for before, after in zip(bearings, [*bearings[1:], bearings[0] + 360], strict=True)]
    breaks = [place for place, gap in enumerate(gaps) if gap > min(max(gaps) / 2, 40)]
    return [after - before for before, after in zip(breaks, [*breaks[1:], breaks[0] + len(legs)], strict=True)]
