"""One line's best mix of its segments' courses. Up to three zones none is overlooked; beyond, the most promising go on.

A line's overload lies between the highest of its segments' and their sum. The sum gives a mix that is sure to hold and
a ceiling on the cost. Only mixes that could get under that ceiling need their tables of diameters.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.integrity.planning.courses import Course, Menu
from mooring_core.integrity.posterior import NEW, Posterior

_CHEAPEST, _SAFEST = 130, 40  # mixes of the first zones that are carried on to the next
_FEW = 30  # mixes, which are quicker to try than to bound
_ROUNDING = 1e-9  # a share by which a bound is eased


@dataclass(frozen=True, eq=False)
class Mix:
    courses: tuple[Course, ...]
    stances: tuple[int, ...]  # the strictest that leads to each course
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


def _promising(costs: Floats, peaks: Floats, fitting: Ints) -> Ints:
    if len(fitting) <= _CHEAPEST:
        return fitting
    return np.union1d(
        fitting[costs[fitting].argsort(kind="stable")[:_CHEAPEST]], fitting[peaks[fitting].argsort()[:_SAFEST]]
    )


def _ceiling(menus: Sequence[Menu], rows: Sequence[Ints], years: int, room: float) -> float:
    """The cost of a mix that holds even if its segments' overloads add up. Infinite if none is found."""
    costs, pf = np.zeros(1), np.zeros((years, 1))
    for zone, (menu, own) in enumerate(zip(menus, rows, strict=True), 1):
        courses = menu.courses
        costs = (costs[:, None] + (courses.costs + courses.alone_costs)[own]).ravel()
        pf = (pf[..., None] + (courses.added[own, :years] + courses.alone[own, :years]).T[:, None]).reshape(years, -1)
        peaks = pf.max(axis=0)
        kept = (peaks <= room).nonzero()[0]
        if zone == len(menus) or not len(kept):
            break
        kept = _promising(costs, peaks, kept)
        costs, pf = costs[kept], pf.take(kept, 1)
    return float(costs[kept].min(initial=np.inf))


def best_mix(
    posterior: Posterior, line: int, menus: Sequence[Menu], edges: Ints, years: int, limit: float, below: float = np.inf
) -> Mix | None:
    """None if no mix stays under the limit on the annual Pf and costs less than `below`."""
    least, steps = posterior.overload.steps(line)
    overload_costs, steps = posterior.failure_costs[0] * posterior.discounts[1 : years + 1], steps[edges]
    fixed, room = least * float(overload_costs.sum()), limit - least
    rows = [np.fromiter(menu.stances, np.intp) for menu in menus]
    rows = [own[menu.courses.peaks[own] <= room * (1 + _ROUNDING)] for menu, own in zip(menus, rows, strict=True)]
    if not all(map(len, rows)):
        return None
    sure = _ceiling(menus, rows, years, room * (1 - _ROUNDING)) if math.prod(map(len, rows)) > _FEW else np.inf
    ceiling = min(sure, below - fixed) * (1 + _ROUNDING) + _ROUNDING
    cheapest = [float(menu.courses.costs[own].min()) for menu, own in zip(menus, rows, strict=True)]
    picks, holds = np.zeros((1, 0), dtype=np.intp), np.ones((years, 1, 1)) * steps
    spent, overloaded, added, overload = np.zeros(1), np.zeros(1), np.zeros((years, 1)), np.zeros((years, 1))
    for zone, (menu, own) in enumerate(zip(menus, rows, strict=True), 1):
        courses, allowance = menu.courses, ceiling - sum(cheapest[zone:])
        spent = spent[:, None] + courses.costs[own]
        added = added[..., None] + courses.added[own, :years].T[:, None]
        hopeful = spent + np.maximum(overloaded[:, None], courses.alone_costs[own]) <= allowance
        lowest = added + np.maximum(overload[..., None], courses.alone[own, :years].T[:, None])
        hopeful &= lowest.max(axis=0) <= room * (1 + _ROUNDING)
        earlier, latest = hopeful.any(axis=1).nonzero()[0], hopeful.any(axis=0).nonzero()[0]
        if not len(earlier):
            return None
        picks, holds, own = picks[earlier], holds.take(earlier, 1), own[latest]
        pairs, above = (
            (earlier[:, None] * hopeful.shape[1] + latest).ravel(),
            1 - courses.below(own, years).swapaxes(0, 1),
        )
        spent, added = spent.take(pairs), added.reshape(years, -1).take(pairs, 1)
        overload = np.maximum(steps.sum() - holds @ above.swapaxes(1, 2), 0).reshape(years, -1)
        overloaded, peaks = overload_costs @ overload, (added + overload).max(axis=0)
        costs = spent + overloaded
        if not len(fitting := ((peaks <= room) & (costs <= allowance)).nonzero()[0]):
            return None
        kept = _promising(costs, peaks, fitting) if zone < len(menus) else fitting[[costs[fitting].argmin()]]
        earlier, latest = np.divmod(kept, len(own))
        picks, overload = np.concatenate([picks[earlier], own[latest, None]], axis=1), overload.take(kept, 1)
        if zone < len(menus):
            spent, overloaded, added = spent[kept], overloaded[kept], added.take(kept, 1)
            holds = holds.take(earlier, 1) * above.take(latest, 1)
    if (cost := float(costs[kept[0]]) + fixed) >= below * (1 - 1e-12):
        return None
    chosen = list(zip(menus, picks[0].tolist(), strict=True))
    return Mix(
        tuple(menu.courses.described(row) for menu, row in chosen),
        tuple(menu.stances[row] for menu, row in chosen),
        cost,
        np.minimum(sum(menu.courses.fatigue[row, :years] for menu, row in chosen) + overload[:, 0] + least, 1),
        min(float(peaks[kept[0]]) + least, limit, 1),
    )
