"""The ways to inspect one segment's present chain, and the branches into which their findings part its future.

Its diameter or its pits are read once, and each class of reading is a branch. Cracks are looked for at a fixed
interval. One deeper than a threshold has the chain replaced at once, and all else stays on the one branch.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.integrity.fatigue import given_survival, lasting
from mooring_core.integrity.planning.chain import CELLS, PresentChain
from mooring_core.integrity.planning.looking import add_block, blocks
from mooring_core.wording import significant

Method = Literal["diameter", "pits", "cracks"]
_DIAMETER_SCORES = np.array([-3.2, -2.5, -1.9, -1.4, -0.9, -0.45, 0, 0.5, 1.1])
_PIT_EDGES_MM = np.array([1, 2, 3.5, 5])
_THRESHOLDS = (0, 2, 4)  # times the depth of a crack that has only just begun or can only just be found
_INTERVALS = (1, 2, 3, 5)


_RECENT_YEARS = 0.5


@dataclass(frozen=True, eq=False)
class Options:
    """Chances are joint with the branch, and hold until the chain is replaced. Shape (option, branch, year)."""

    method: Method | None
    looks: Bools  # shape (option, year)
    edges_mm: Floats  # between the branches' readings, or the threshold of a crack; shape (option, edge)
    intact: Floats  # as a year starts, before any inspection; with one more for the end
    found: Floats  # replaced for a crack
    fatigue: Floats
    overload: Floats  # if this segment governed
    hazard: Floats  # the annual Pf given the worst finding so far that stays on the branch
    soonest: int = 0  # year in which it may start


@lru_cache(maxsize=16)
def calendars(years: int) -> tuple[Ints, Ints, Bools]:
    """The first years and the intervals that are tried, the last of which is once; and the years of each pair.

    Far first years lie further apart, since the plan is made again before they come.
    """
    first = [0]
    while (later := first[-1] + 1 + first[-1] // 8) < years:
        first.append(later)
    intervals, since = np.array([*_INTERVALS, years]), np.arange(years) - np.array(first)[:, None]
    return np.array(first), intervals, (since >= 0) & (since % intervals[:, None, None] == 0)


@lru_cache(maxsize=16)
def _by_threshold(years: int) -> tuple[Bools, Bools, Ints]:
    """By option and year: whether it looks, whether it has begun, and its last look in a flat table with one more."""
    looks = calendars(years)[2][:, None].repeat(len(_THRESHOLDS), axis=1).reshape(-1, years)
    latest = np.maximum.accumulate(looks * np.arange(years), axis=1)
    return looks, looks.cumsum(axis=1) > 0, latest + (years + 1) * np.arange(len(looks))[:, None]


def uninspected(chain: PresentChain) -> Options:
    none, failing = np.zeros(len(chain.hazard)), chain.failing[:-1]
    found, fatigue, overload, hazard = np.array([none, failing, chain.intact[:-1] * chain.overload, chain.hazard])[
        :, None, None
    ]
    return Options(None, none[None] > 0, np.zeros((1, 0)), chain.intact[None, None], found, fatigue, overload, hazard)


def _read_once(chain: PresentChain, method: Method, edges_mm: Floats, failing: Floats, overload: Floats) -> Options:
    """`failing` is joint with the branch, and `overload` given it."""
    intact, looks = lasting(failing), calendars(len(chain.hazard))[2][-1]
    hazard = np.where(looks.cumsum(axis=1)[:, None], given_survival(failing, intact)[..., :-1] + overload, chain.hazard)
    fatigue = failing[..., :-1]
    return Options(method, looks, edges_mm, intact, 0 * fatigue, fatigue, intact[..., :-1] * overload, hazard)


def _classes(edges: Floats, values: Floats, sd: float) -> Floats:
    """P(a reading falls between each two edges), shape (..., class, point)."""
    below = ndtr((edges[..., None] - values[..., None, :]) / sd)
    classes = np.concatenate([below, np.ones_like(below[..., :1, :])], axis=-2)
    classes[..., 1:, :] -= below
    return classes


def diameter_classes(chain: PresentChain, years: Ints | int, edges_mm: Floats) -> Floats:
    """Joint with the point."""
    points, weights, apart = chain.diameters
    return weights * _classes(edges_mm, points[years], max(chain.posterior.corrosion.reading_sd_mm, apart / 2))


def by_diameter(chain: PresentChain) -> Options:
    (points, weights, _), starts = chain.diameters, calendars(len(chain.hazard))[0]
    mean = points[starts] @ weights
    sd = np.sqrt((points[starts] - mean[:, None]) ** 2 @ weights + chain.posterior.corrosion.reading_sd_mm**2)
    edges = (mean[:, None] + sd[:, None] * _DIAMETER_SCORES).round(1)
    joint, pf = diameter_classes(chain, starts, edges) + 1e-200, chain.posterior.overload.pf(chain.segment, points[1:])
    chances = joint.sum(axis=2, keepdims=True)
    overload = joint @ pf.T / chances * (chain.overload / (pf @ weights))  # so that the branches add up exactly
    return _read_once(chain, "diameter", edges, chances * chain.failing, overload)


def by_pits(chain: PresentChain) -> Options:
    (depths, failing), starts = chain.pits, calendars(len(chain.hazard))[0]
    classes = _classes(_PIT_EDGES_MM, depths[starts], chain.posterior.fatigue.pitting.sd_mm(3)) + 1e-200
    return _read_once(chain, "pits", np.tile(_PIT_EDGES_MM, (len(starts), 1)), classes @ failing, chain.overload)


def by_cracks(chain: PresentChain) -> Options:
    cracking, years = chain.posterior.fatigue.tables.cracking, len(chain.hazard)
    depths, weights, fails_in = chain.cracks()
    curve = cracking.detection
    usual_mm = max(cracking.first_depth_mm, curve.floor_mm, 0.75 * curve.median_mm)
    thresholds = np.array([significant(factor * usual_mm, 2) for factor in _THRESHOLDS])
    starts, intervals, _ = calendars(years)
    sums = np.zeros((4, len(intervals), len(thresholds), len(starts), years + 1))
    for points, seen in blocks(fails_in, years):
        chain.posterior.pulse()
        deeper = cracking.found_above(depths[:seen, points], thresholds, CELLS)
        add_block(sums, deeper, weights[points], fails_in[points], starts, intervals)
    found, chance, failing, bad = sums.reshape(4, -1, years + 1)
    every, begun, latest = _by_threshold(years)
    found[:, :-1] *= every
    found[:, -1] = 0
    intact = lasting(failing + found)
    found, failing, lost = found[:, :-1], failing[:, :-1], bad.cumsum(axis=1) - bad
    chance, serving = chance.take(latest), np.maximum(intact[:, :-1] - found, 0)
    after_worst = given_survival(bad[:, :-1], chance - lost[:, :-1] + lost.take(latest)) * (begun & (chance > 1e-9))
    hazard = np.maximum(after_worst, given_survival(failing, serving)) + chain.overload
    edges = np.tile(thresholds.repeat(len(starts)), len(intervals))[:, None]
    intact, found, failing, serving, hazard = (one[:, None] for one in (intact, found, failing, serving, hazard))
    return Options("cracks", every, edges, intact, found, failing, serving * chain.overload, hazard)


def _can_wait(chain: PresentChain, method: Method) -> bool:
    """Just after a campaign, another goes out at once only for a line over the target, and to other segments."""
    posterior, last = chain.posterior, chain.posterior.last_inspected[method]
    over = posterior.annual_pf[chain.segment // posterior.zones, 0] > posterior.study.consequence.target_annual_pf
    return bool((last[chain.segment] if over else last.max()) > chain.piece.end - _RECENT_YEARS)


def options_of(chain: PresentChain, prices: Mapping[Method, float], pressed: bool) -> list[Options]:
    """No inspection, and then each of the methods priced, unless its cause bears on neither cost nor target.

    Only a line that is `pressed` could pass the target.
    """
    posterior, families = chain.posterior, [uninspected(chain)]
    for method, price in prices.items():
        pf = chain.overload if method == "diameter" else chain.hazard - chain.overload
        at_stake = pf.sum() * posterior.failure_costs[int(method != "diameter")]
        if at_stake > price or (pressed and pf.max() > 0.02 * posterior.study.consequence.target_annual_pf):
            options = {"diameter": by_diameter, "pits": by_pits, "cracks": by_cracks}[method](chain)
            families.append(replace(options, soonest=int(_can_wait(chain, method))))
    return families
