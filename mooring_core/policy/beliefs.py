"""What the readings say about a line's corrosion rate, on a grid.

The readings come down to a least-squares rate and its variance. Variances lie on a ladder of rungs, from no
information to the rate itself, and the estimate on each rung is the one above plus noise. So the grid is itself
a proper probability model, in which an inspection can never seem to tell more than there is to know.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.policy.kernel.layout import BLOCK
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law, Tabulated
from mooring_core.probability.quadrature import States, neighbours, normal_scores, project

_REACH = 5.5


@dataclass(frozen=True)
class Resolution:
    rungs: int
    score_step: float


FINE, COARSE = Resolution(24, 0.1), Resolution(10, 0.25)
BLIND = Resolution(1, 0.1)  # for policies that never inspect


@dataclass(frozen=True, eq=False)
class Ladder:
    rates: States
    mean: float
    sd: float
    shares: Floats  # of the rate's variance that each rung explains
    edges: Floats  # between the cells of the estimate, shape (rung, cell - 1)
    steps: Floats  # P(cell on a rung | cell on the rung above), shape (rung, cell, above), in whole blocks
    bands: Ints  # from which block above to which those are not zero, shape (rung, block, 2)
    nearest: Floats  # P(cell on the top rung | rate), shape (rate, cell)

    def share(self, precision: Floats) -> Floats:
        return 1 - 1 / (1 + precision * self.sd**2)

    def climbs(self, added_precision: Floats) -> tuple[Ints, Floats]:
        """The lower of the two rungs that a reading at each age leads to, and the chance of the upper: (age, rung)."""
        rungs = np.arange(len(self.shares))
        precision = self.shares / np.maximum(1 - self.shares, 1e-30) / self.sd**2
        place = np.interp(self.share(precision + added_precision[:, None]), self.shares, rungs)
        return neighbours(np.maximum(place, rungs), len(rungs))

    def by_belief(self, by_rate: Floats) -> Floats:
        """Share out weights of shape (kind, age, rate) among the cells of every rung: (kind, rung, age, cell)."""
        (kinds, ages, _), cells = by_rate.shape, self.nearest.shape[1]
        weights = np.empty((kinds, len(self.shares), ages, cells))
        level = by_rate.reshape(kinds * ages, -1) @ self.nearest
        for rung in reversed(range(len(self.shares))):
            weights[:, rung] = level.reshape(kinds, ages, -1)
            if rung:
                level = level @ self.steps[rung - 1, :cells, :cells].T
        return weights

    def locate(self, estimate: Floats, precision: Floats) -> tuple[Ints, Ints]:
        """The nearest rung, and the cell on it that is as surprising as the estimate."""
        share = self.share(precision)
        rung = np.searchsorted((self.shares[1:] + self.shares[:-1]) / 2, share)
        cell = np.zeros(rung.shape, dtype=np.intp)
        for place in np.flatnonzero(np.bincount(rung.ravel())[1:]) + 1:
            on = rung == place
            moved = self.mean + (estimate[on] - self.mean) * np.sqrt(share[on] / self.shares[place])
            cell[on] = np.searchsorted(self.edges[place], moved)
        return rung, cell


def reading_precision(age: Floats, measurement_sd_mm: float) -> Floats:
    """Of the rate that one reading implies."""
    return (age / max(measurement_sd_mm, 1e-6)) ** 2


@lru_cache(maxsize=8)
def rate_states(rate: Law, step: float) -> States:
    """The rates at which the hazard is taken, `step` apart in normal score."""
    scores = normal_scores(step, _REACH)
    return States(np.maximum(rate.at_score(scores.values), 0), scores.probabilities)


def _steps(points: Floats, edges: Floats, error: Floats) -> tuple[Floats, Ints]:
    from mooring_core.policy.kernel.noise import fill_step

    rungs, cells = points.shape
    blocks = math.ceil(cells / BLOCK)
    steps, bands = np.zeros((rungs - 1, BLOCK * blocks, BLOCK * blocks)), np.zeros((rungs - 1, blocks, 2), np.intp)
    steps[0, 0, :cells], bands[0, 0, 1] = 1, blocks
    # Rounding to a cell adds a twelfth of its width squared, so the noise is that much less.
    variance = error[:-1] ** 2 - error[1:] ** 2
    spreads = np.sqrt(np.maximum(variance - np.gradient(points[:-1], axis=1) ** 2 / 12, variance / 4))
    for rung in range(1, rungs - 1):
        fill_step(edges[rung], points[rung + 1], spreads[rung], steps[rung], bands[rung])
    steps.flags.writeable = bands.flags.writeable = False  # as from the cache, so that the loops compile only once
    return steps, bands


def _ladder(rate: Law, resolution: Resolution, rate_step: float) -> Ladder:
    """Rung 0 knows nothing, and has all its mass in cell 0.

    Rates lie `rate_step` apart however coarse the beliefs are, so that a coarse ladder still has the right Pf.
    """
    rate_step = min(rate_step, resolution.score_step)
    rates, fine = rate_states(rate, rate_step), normal_scores(rate_step, _REACH)
    if resolution == BLIND:
        no_steps = np.empty((0, 1, 1)), np.empty((0, 1, 2), np.intp)
        return Ladder(rates, 0.0, 1.0, np.zeros(1), np.empty((1, 0)), *no_steps, np.ones((len(fine.values), 1)))
    scores = normal_scores(resolution.score_step, _REACH)
    values = np.maximum(rate.at_score(scores.values), 0)
    mean = float(values @ scores.probabilities)
    sd = max(float(np.sqrt((values - mean) ** 2 @ scores.probabilities)), 1e-9)
    angles = np.linspace(0, np.pi / 2, resolution.rungs)
    signal, noise = np.sin(angles)[:, None], np.cos(angles)[:, None]
    error = sd * noise / np.maximum(signal, 1e-9)
    points = np.maximum(rate.at_score(signal * scores.values), 0) + error * noise * scores.values
    edges, cells = (points[:, 1:] + points[:, :-1]) / 2, len(values)
    nearest = project(np.interp(fine.values, scores.values, np.arange(cells))[:, None], np.ones(1), cells)
    return Ladder(rates, mean, sd, signal[:, 0] ** 2, edges, *_steps(points, edges, error), nearest)


_kept_ladder = table_cache(_ladder)


def ladder(rate: Law, resolution: Resolution, rate_step: float) -> Ladder:
    """A real line's own belief is a table of thousands of points, which seldom comes again and is slow to look up."""
    once = isinstance(rate, Tabulated) and resolution != BLIND
    return (_ladder if once else _kept_ladder)(rate, resolution, rate_step)
