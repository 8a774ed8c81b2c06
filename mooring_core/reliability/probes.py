"""Runs far out in every direction and spread between, to find a way of failing that the others give no sign of."""

from functools import lru_cache
from itertools import product

import numpy as np
from scipy.special import ndtr, ndtri

from mooring_core.arrays import Bools, Floats
from mooring_core.readers import units
from mooring_core.reliability.sampling import normal_points
from mooring_core.reliability.surrogate import Surrogate, values_at
from mooring_core.study.joining import SAME_RUN_SD

_REACH = (2.5, 6.0)  # in normal score
_BEYOND = 0.4  # so that a probe still counts when Pf has moved
_ALIGNED = 0.94  # the cosine of 20°
_ROUNDING_SD = 0.1
_APART = 0.5  # in normal score
_INNER, _ROOM = 24, 1.3  # so many runs lie apart inside, unless no gap of that many times the distance is left
# With few variables, no value of one within that share of the reach is further than this score from a run's.
_FEW, _STRIP, _STRIPS_REACH = 4, 0.22, 0.75
_LEAST = 0.05  # of its mean, for a length, time, speed or force


@lru_cache(maxsize=8)
def _directions(variables: int) -> Floats:
    """Both ways along each axis, and the corners: all, or from four variables on twice as many as variables."""
    corners = np.array([(1, *signs) for signs in product((1, -1), repeat=variables - 1)])
    if variables > 3:
        corners = corners[np.r_[0, 1 + np.random.default_rng(0).permutation(len(corners) - 1)[: variables - 1]]]
    ways = np.r_[np.eye(variables), corners[: len(corners) * (variables > 1)] / variables**0.5]
    return np.r_[ways, -ways].T


def possible(fit: Surrogate, points: Floats) -> Floats:
    """A variable with a unit stays above zero, if its runs have."""
    has_unit = (units.name_and_unit(name)[1] or units.split_suffix(units.key_of(name))[1] for name in fit.variables)
    least = [
        _LEAST * law.mean if unit and runs.min() >= 0 < law.mean else -np.inf
        for unit, law, runs in zip(has_unit, fit.laws, fit.points, strict=True)
    ]
    return np.maximum(points, np.c_[least])


def scores_of(fit: Surrogate, points: Floats) -> Floats:
    return np.clip([law.score(row) for law, row in zip(fit.laws, points, strict=True)], -8, 8)


def apart(scores: Floats, others: Floats) -> Floats:
    """Each point's distance to the nearest of the others, over that at which they tell of each other."""
    return np.linalg.norm(scores[..., None] - others[:, None], axis=0).min(axis=1, initial=np.inf) / _APART


def is_new(fit: Surrogate, points: Floats, tried: Floats, within_sd: float = 2 * SAME_RUN_SD) -> Bools:
    """Whether each point differs from every run by more than rounding would."""
    sds = np.array([law.sd for law in fit.laws])[:, None, None]
    return ~(np.abs(points[..., None] - tried[:, None]) < within_sd * sds).all(axis=0).any(axis=1)


def _outer(fit: Surrogate, tried: Floats, reach: float) -> Floats:
    """The highest tensions come first. None lies over three scores beyond the runs, since the fit is a guess there."""
    runs, ways = scores_of(fit, tried), _directions(len(fit.laws))
    radii, wanted = np.linalg.norm(runs, axis=0), scores_of(fit, possible(fit, values_at(fit.laws, reach * ways)))
    lengths = np.linalg.norm(wanted, axis=0)[:, None]
    made = (wanted.T @ runs >= _ALIGNED * lengths * radii) & (radii >= 0.99 * lengths)
    points = possible(fit, values_at(fit.laws, min(reach + _BEYOND, radii.max() + 3) * ways))
    missing = points[:, ~made.any(axis=1) & is_new(fit, points, tried, _ROUNDING_SD)]
    return missing[:, np.argsort(-fit(missing))] if missing.size else missing


def _inner(fit: Surrogate, tried: Floats, reach: float, most: int) -> Floats:
    """Spread over the half of the ball where the tension is higher, for a ridge such as a resonance."""
    base = normal_points(len(fit.laws) + 1)[:, 0]
    ball = base[1:] / np.linalg.norm(base[1:], axis=0) * reach * ndtr(base[0]) ** (1 / min(len(fit.laws), 3))
    points = possible(fit, values_at(fit.laws, ball))
    middle = np.median(tensions := fit(points))
    points = points[:, tensions >= middle]
    points, runs = points[:, is_new(fit, points, tried, _ROUNDING_SD)], scores_of(fit, tried)
    inside = runs[:, (fit(tried) >= middle) & (np.linalg.norm(runs, axis=0) <= reach + _BEYOND)]
    too_near = np.linalg.norm(inside[..., None] - inside[:, None], axis=0) < _APART
    spread = int((~np.tril(too_near, -1).any(axis=1)).sum())
    scores, chosen, added = scores_of(fit, points), list[int](), runs
    gaps, strips = np.full(scores.shape[1], np.inf), np.full(scores.shape, np.inf)
    while scores.size and len(chosen) < most:
        gaps = np.minimum(gaps, apart(scores, added))
        strips = np.minimum(strips, np.abs(scores[:, None] - added[..., None]).min(axis=1))
        open_strips = (strips > _STRIP) & (np.abs(scores) < _STRIPS_REACH * reach) & (len(scores) <= _FEW)
        wanted = 2 * _INNER if open_strips.any() else _INNER * (gaps.max() >= _ROOM)  # rounded runs leave strips open
        if spread + len(chosen) >= wanted:
            break
        chosen.append(int((gaps * (1 + 10 * (strips * open_strips).sum(axis=0))).argmax()))
        added = scores[:, chosen[-1:]]
    return points[:, chosen]


def missing_probes(fit: Surrogate, failed: Floats, level: float, most: int) -> Floats:
    """The first few that no run stands for, out to where a probability of `level` lies. Shapes (variable, run).

    The inner ones wait for the outer, which show where the tension is high.
    """
    tried, reach = np.c_[fit.points, failed], float(np.clip(-ndtri(level), *_REACH))
    return outer[:, :most] if (outer := _outer(fit, tried, reach)).size else _inner(fit, tried, reach, most)
