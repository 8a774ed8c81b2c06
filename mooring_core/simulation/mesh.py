"""How many elements each segment gets, and where along its line each lies."""

import math
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.layout.lines import Leg
from mooring_core.readers.mooring import Segment
from mooring_core.simulation.kernel.records import MAX_NODES
from mooring_core.simulation.system import System
from mooring_core.study import StudyError

_PER_TENDON, _PER_LINE, _PER_DEPTH, _MOST_PER_LINE = 20, 60, 10, 150


@dataclass(frozen=True)
class Probe:
    """An element of chain whose tension is recorded."""

    leg: int
    segment: Segment
    element: int
    zones: tuple[int, ...]  # from the fairlead down; one on a border counts in both


def travel_s(segment: Segment) -> float:
    """The time that a jerk takes to run its length. The stable step goes with an element's share of it."""
    return segment.length_m * math.sqrt(max(segment.type.mass_kg_per_m, 1e-9) / segment.type.stiffness_n)


def _chosen(leg: Leg, most: float) -> dict[Segment, float]:
    """In shallow water more, since little of the line hangs. Equal travel times make the step as long as it can be."""
    length = sum(segment.length_m for segment in leg.segments)
    wanted = max(_PER_LINE, _PER_DEPTH * length / max(leg.rise_m, 1e-9))
    count = min(_PER_TENDON if leg.is_steep and length < 1.2 * leg.rise_m else wanted, _MOST_PER_LINE, most)
    whole = sum(map(travel_s, leg.segments))
    return {segment: count * travel_s(segment) / whole for segment in leg.segments}


def element_counts(system: System, mesh: str, refinement: float) -> dict[Segment, int]:
    segments = [segment for leg in system.legs for segment in leg.segments]
    if mesh == "file":
        if lacking := [segment for segment in segments if segment.number is not None and not segment.elements]:
            raise StudyError(f'simulation.mesh: the model gives line {lacking[0].number} no segments. Choose "auto".')
        counts: dict[Segment, float] = {segment: segment.elements for segment in segments}
    else:
        most = (MAX_NODES / 2 - 2 * len(segments)) / len(system.legs)  # which leaves room for the finer check
        counts = {segment: count for leg in system.legs for segment, count in _chosen(leg, most).items()}
    whole = {s: 1 if s.number is None else max(round(count * refinement), 1) for s, count in counts.items()}
    if (nodes := sum(whole.values()) + len(whole)) > MAX_NODES:
        raise StudyError(
            f"simulation.mesh: the lines' segments come to {nodes:,} nodes, and the limit is {MAX_NODES:,}. "
            'Choose "auto", or lower simulation.refinement.'
        )
    return whole


def distances_m(system: System, leg: Leg, elements: dict[Segment, int]) -> dict[Segment, Floats]:
    """From the nearest fairlead, along the line, to the middle of each element."""
    known = dict.fromkeys(leg.points(system.model, "fairlead"), 0.0)
    for segment in leg.segments * len(leg.segments):
        for here, there in (segment.ends, segment.ends[::-1]):
            known[there] = min(known.get(there, math.inf), known.get(here, math.inf) + segment.length_m)
    found = {}
    for segment in leg.segments:
        along = (np.arange(elements[segment]) + 0.5) * segment.length_m / elements[segment]
        found[segment] = np.minimum(known[segment.ends[0]] + along, known[segment.ends[1]] + along[::-1])
    return found


def probes_of(system: System, elements: dict[Segment, int], zones: int) -> list[Probe]:
    """A line's chain is cut into zones of equal length. Each zone's ends and middle are probed, and each segment's."""
    probes = []
    for place, leg in enumerate(system.legs):
        distances = distances_m(system, leg, elements)
        chain = [(s, n) for s in leg.segments if s.type in system.bars_mm for n in range(elements[s])]
        if not chain:
            continue
        chain.sort(key=lambda pair: distances[pair[0]][pair[1]])
        borders = np.cumsum([0] + [segment.length_m / elements[segment] for segment, _ in chain])
        borders *= zones / borders[-1]
        chosen = set(np.searchsorted(borders[1:-1], np.arange(2 * zones + 1) / 2).tolist())
        chosen |= {at for at, (segment, n) in enumerate(chain) if n in (0, elements[segment] - 1)}
        for at in sorted(chosen):
            within = (zone for zone in range(zones) if borders[at] < zone + 1 + 1e-6 and borders[at + 1] > zone - 1e-6)
            probes.append(Probe(place, chain[at][0], chain[at][1], tuple(within)))
    return probes
