"""Pf on a kriged surface, and on that surface raised and lowered by its doubt.

Wide samples find every region that may fail, with or without a design point. Samples round those then measure it.
With one or two variables, a lattice mostly does instead.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats, Ints
from mooring_core.reliability.kriging import DOUBT_SD, Kriging
from mooring_core.reliability.lattice import summed_pfs
from mooring_core.reliability.limit_state import LimitState
from mooring_core.reliability.sampling import drawn, normal_points, over_sum

_WIDTHS, _CENTRES = np.array([1.5, 3.0]), 24
_OPEN = 300


@dataclass(frozen=True, eq=False)
class OpenFates:
    """Samples that may lie on either side of the limit state."""

    points: Floats  # of the runs' variables, shape (variable, sample)
    counts: Ints  # how often each was drawn, by its weight and doubt
    sd_kn: Floats


@dataclass(frozen=True, eq=False)
class Band:
    state: LimitState
    fit: Kriging
    pf: float
    error: float  # of `pf`
    pf_range: tuple[float, float]
    pf_before: float  # without the last round
    sampled: OpenFates | None  # None if Pf was summed over a lattice

    @property
    def is_summed(self) -> bool:
        return self.sampled is None

    def open_fates(self) -> OpenFates:
        return self.sampled or _open_fates(_samples(self.state, self.fit, 0))


@dataclass(frozen=True, eq=False)
class _Samples:
    """With their weights and what the surface says at each."""

    scores: Floats  # of all that scatters
    points: Floats
    weights: Floats  # shape (copy, sample)
    margins_kn: Floats  # before the tension's factor
    doubts_kn: Floats
    earlier_kn: Floats  # the surface without the last round, less that with it

    def failing(self, added_kn: Floats | float) -> Floats:
        return self.weights * (self.margins_kn < added_kn).reshape(self.weights.shape)


def _drawn_round(
    state: LimitState, fit: Kriging, last_round: int, centres: Floats, wide_share: float, base: Floats
) -> _Samples:
    """From wide normals at the origin, and unit ones at `centres` of shape (centre, dimension)."""
    state.beat()
    dimension, copies, count = base.shape
    means, widths = np.r_[np.zeros((len(_WIDTHS), dimension)), centres], np.r_[_WIDTHS, np.ones(len(centres))]
    shares = np.r_[[wide_share / len(_WIDTHS)] * len(_WIDTHS), np.full(len(centres), 1 - wide_share) / len(centres)]
    which = drawn(shares, count)
    scores = (base * widths[which] + means[which].T[:, None]).reshape(dimension, -1)
    heights = np.log(np.bincount(which, minlength=len(means)) / count + 1e-300) - dimension * np.log(widths)
    # The logarithm of each normal's density over the standard one's is linear in the scores and their squared length.
    terms = np.c_[means, (1 - widths**-2) / 2, heights - (means**2).sum(axis=1) / 2]
    powers = np.vstack([scores, (scores**2).sum(axis=0), np.ones(copies * count)])
    weights = np.array([over_sum(terms @ one) for one in np.split(powers, copies, axis=1)]) / (copies * count)
    values = state.values(scores)
    tensions, doubts, earlier = fit.with_doubt(points := values[: len(fit.laws)], last_round)
    margins = state.capacities_kn(scores) / np.maximum(state.factors(values), 1e-9) - tensions
    return _Samples(scores, points, weights, margins, doubts, earlier - tensions)


def _samples(state: LimitState, fit: Kriging, last_round: int) -> _Samples:
    dimension = len(state.names)
    known = np.reshape(state.crossings, (-1, dimension))
    wide = _drawn_round(state, fit, last_round, known, 0.75, normal_points(dimension, 0)[:, :4])
    places = np.concatenate([drawn(wide.failing(added), _CENTRES) for added in (0, wide.doubts_kn)])
    if not len(places):
        return wide
    return _drawn_round(state, fit, last_round, wide.scores[:, places].T, 0.125, normal_points(dimension, 1))


def _open_fates(samples: _Samples) -> OpenFates:
    sd = np.maximum(samples.doubts_kn / DOUBT_SD, 1e-300)
    nearness = np.abs(samples.margins_kn) / sd
    doubt = ndtr(-np.minimum(nearness, 30) / max(np.quantile(nearness, 0.01), 1))
    places, counts = np.unique(drawn(samples.weights.ravel() * doubt, _OPEN), return_counts=True)
    return OpenFates(samples.points[:, places], counts, sd[places])


def band_of(state: LimitState, fit: Kriging, last_round: int) -> Band:
    """`last_round` counts the runs that were added last."""
    if summed := summed_pfs(state, fit, last_round):
        ((pf, low, high, before), error), sampled = summed, None
    else:
        samples = _samples(state, fit, last_round)
        added: list[Floats | float] = [0, -samples.doubts_kn, samples.doubts_kn, samples.earlier_kn]
        pf, low, high, before = (min(float(samples.failing(one).sum()), 1.0) for one in added)
        by_copy = samples.failing(0).sum(axis=1)
        error, sampled = float(by_copy.std(ddof=1) * len(by_copy) ** 0.5), _open_fates(samples)
    return Band(state, fit, pf, error, (low, high), before, sampled)
