"""One line's best mix of its segments' courses. Up to three zones every mix is tried; beyond, the most promising."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.integrity.planning.segments import Course
from mooring_core.integrity.posterior import NEW, Posterior

_CHEAPEST, _SAFEST = 130, 40  # mixes of the first zones that are carried on to the next


@dataclass(frozen=True, eq=False)
class Mix:
    courses: tuple[Course, ...]
    cost: float  # without mobilisation and other causes
    annual_pf: Floats  # over all that could be found
    highest_pf: float  # in any year, after the worst findings


def edges_that_matter(posterior: Posterior, line: int) -> Ints:
    """Of the diameters' grid. Each of the rest could add only a millionth of the target."""
    segments, overload = posterior.segments_of(line), posterior.overload
    pieces = ((segment, piece) for segment in segments for piece in (posterior.pieces[segment][-1], NEW))
    thinnest = sum(overload.in_line(segment, posterior.below(segment, piece)).max(axis=0) for segment, piece in pieces)
    negligible = 1e-6 * min(posterior.study.consequence.target_annual_pf, 1e-4)
    return np.flatnonzero(thinnest * overload.steps(line)[1] > negligible)


def best_mix(
    posterior: Posterior, line: int, menus: Sequence[Sequence[tuple[Course, Floats]]], edges: Ints, limit: float
) -> Mix | None:
    """None if no mix stays under the limit on the annual Pf."""
    years, (least, steps) = len(menus[0][0][0].fatigue), posterior.overload.steps(line)
    tables = [np.array([below for _, below in menu]) for menu in menus]
    overload_costs, fatigue_costs, _ = np.outer(posterior.failure_costs, posterior.discounts[1 : years + 1])
    picks, holds = np.zeros((1, 0), dtype=np.intp), np.tile(steps[edges], (years, 1, 1))
    spent, (fatigue, excess) = np.zeros(1), np.zeros((2, 1, years))
    for zone, (menu, table) in enumerate(zip(menus, tables, strict=True), 1):
        courses, above = [course for course, _ in menu], 1 - table.swapaxes(0, 1)
        overload = np.maximum(least + steps[edges].sum() - holds @ above.swapaxes(1, 2), 0).reshape(years, -1).T
        spent = np.add.outer(spent, [course.inspection_cost + course.replacement_cost for course in courses]).ravel()
        fatigue = (fatigue[:, None] + [course.fatigue for course in courses]).reshape(-1, years)
        excess = (excess[:, None] + [course.excess for course in courses]).reshape(-1, years)
        costs = spent + fatigue @ fatigue_costs + overload @ overload_costs
        peaks = (fatigue + overload + excess).max(axis=1)
        if not len(fitting := np.flatnonzero(peaks <= limit)):
            return None
        kept = fitting[costs[fitting].argsort(kind="stable")[: _CHEAPEST if zone < len(menus) else 1]]
        kept = np.union1d(kept, fitting[peaks[fitting].argsort()[:_SAFEST]]) if zone < len(menus) else kept
        earlier, own = np.divmod(kept, len(menu))
        picks, holds = np.c_[picks[earlier], own], holds[:, earlier] * above[:, own]
        spent, fatigue, excess = spent[kept], fatigue[kept], excess[kept]
    chosen = tuple(menu[pick][0] for menu, pick in zip(menus, picks[0].tolist(), strict=True))
    return Mix(
        chosen, float(costs[kept[0]]), np.minimum(fatigue[0] + overload[kept[0]], 1), min(float(peaks[kept[0]]), 1)
    )
