"""The lines seen from above: their bearings, their clusters, and whether they belong to one floater."""

import cmath
import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.layout.lines import Leg
from mooring_core.readers.mooring import MooringModel, Segment
from mooring_core.study import StudyError

_LONGEST_HULL_M = 500


def towards(heading_deg: float) -> Floats:
    return np.array([math.cos(math.radians(heading_deg)), math.sin(math.radians(heading_deg))])


def _is_upright(leg: Leg) -> bool:
    return abs(leg.anchor_m) < 0.05 * leg.rise_m


def bearings_deg(legs: Sequence[Leg]) -> list[float]:
    """Towards the anchor. An upright line has that of its fairlead, from the middle of them all."""
    middle = sum(leg.fairlead_m for leg in legs) / len(legs)
    outward = [leg.fairlead_m - middle if _is_upright(leg) and len(legs) > 1 else leg.anchor_m for leg in legs]
    return [round(math.degrees(cmath.phase(way)), 10) % 360 for way in outward]


def _gaps(bearings: Sequence[float], places: Sequence[int]) -> tuple[list[int], list[float]]:
    """The places in the order of their bearings, and the angle from each to the next."""
    order = sorted(places, key=lambda place: bearings[place])
    return order, np.diff([*(bearings[place] for place in order), bearings[order[0]] + 360]).tolist()


def _split(order: list[int], gaps: list[float], widest: float) -> list[list[int]]:
    breaks = [place + 1 for place, gap in enumerate(gaps) if gap > widest] or [0]
    return [(order * 2)[a:b] for a, b in zip(breaks, [*breaks[1:], breaks[0] + len(order)], strict=True)]


def _fairlead_groups(legs: Sequence[Leg]) -> tuple[list[list[int]], float]:
    """Fairleads much nearer each other than the rest, and how far apart the groups are at most."""
    from scipy.cluster.hierarchy import fcluster, linkage
    from scipy.spatial.distance import pdist

    if len(legs) < 2:
        return [[0]], 0
    tree = linkage(pdist([(leg.fairlead_m.real, leg.fairlead_m.imag) for leg in legs]))
    apart, near = float(tree[-1, 2]), 0.01 * median(abs(leg.anchor_m) + leg.rise_m / 10 for leg in legs)
    labels = fcluster(tree, max(apart / 2, near), "distance")
    return [np.flatnonzero(labels == label).tolist() for label in np.unique(labels)], apart


def clusters_of(legs: Sequence[Leg]) -> list[list[int]]:
    """The places of the lines in each cluster: lines that leave one part of the floater in much the same direction.

    Where the fairleads tell nothing, as on a turret, the bearings alone decide.
    """
    bearings, (groups, _) = bearings_deg(legs), _fairlead_groups(legs)
    clusters = []
    for group in groups:
        order, gaps = _gaps(bearings, group)
        usual = median(sorted(gaps)[:-1] or [0])
        clusters += _split(order, gaps, min(max(3 * usual, 20), 61))
    order, gaps = _gaps(bearings, range(len(legs)))
    if len(groups) == 1 or len(clusters) == len(legs):
        clusters = _split(order, gaps, min(max(gaps) / 2, 40))
    labels = [next(label for label, cluster in enumerate(clusters) if place in cluster) for place in order]
    first = next((place for place, label in enumerate(labels) if label != labels[0]), 0)
    return [sorted(clusters[label]) for label in dict.fromkeys(labels[first:] + labels[:first])]


def _halves(legs: Sequence[Leg]) -> list[list[int]]:
    """The lines on either side of the fairleads' middle, along their longest extent."""
    places = np.array([leg.fairlead_m for leg in legs])
    places -= places.mean()
    along = (places * np.exp(-0.5j * np.angle((places**2).sum()))).real
    return [np.flatnonzero(side).tolist() for side in (along < 0, along >= 0)]


def _is_moored_alone(legs: Sequence[Leg], group: list[int], widest_deg: float) -> bool:
    """Its lines lead all round."""
    if len(group) < 3 or any(_is_upright(legs[place]) for place in group):
        return False
    return max(_gaps([leg.bearing_deg for leg in legs], group)[1]) < widest_deg


def check_one_floater(model: MooringModel, legs: Sequence[Leg], loose: Sequence[Sequence[Segment]]) -> None:
    """MoorDyn's C version marks the fairleads of several floaters alike, so only their places can tell."""
    groups, apart = _fairlead_groups(legs)
    reach = median(abs(leg.anchor_m) + leg.rise_m for leg in legs)
    each_moored = sum(_is_moored_alone(legs, group, 170) for group in groups) > 1
    each_moored |= apart > 0.01 * reach and all(_is_moored_alone(legs, half, 125) for half in _halves(legs))
    shared = False
    for group in [*loose, *(leg.segments for leg in legs)]:
        points = [model.points[end] for segment in group for end in segment.ends]
        held = [point.position_m for point in points if point.kind == "fairlead"]
        shared |= any(math.dist(held[0][:2], other[:2]) > reach / 2 for other in held)
    if apart > _LONGEST_HULL_M or each_moored or shared:
        raise StudyError(
            f"{model.origin}: by where their fairleads lie, the lines belong to several floaters, and only one can be "
            "solved. Give each its own file."
        )
