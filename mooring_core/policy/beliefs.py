"""What the readings say about a line's corrosion rate, on a grid.

The readings come down to a least-squares rate and its variance. Variances lie on a ladder of rungs, from no
information to the rate itself, and the estimate on each rung is the one above plus noise. So the grid is itself
a proper probability model, in which an inspection can never seem to tell more than there is to know.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats, Ints
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law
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
    steps: Floats  # P(cell on a rung | cell on the rung above), shape (rung, above, cell)
    given_rate: Floats  # P(cell | rate), shape (rung, rate, cell)

    def share(self, precision: Floats) -> Floats:
        return 1 - 1 / (1 + precision * self.sd**2)

    def climbs(self, added_precision: Floats) -> Floats:
        """P(new rung | old rung, age) for a reading at each age, shape (new, old, age)."""
        precision = self.shares / np.maximum(1 - self.shares, 1e-30) / self.sd**2
        share = self.share(precision[:, None] + added_precision)
        place = np.interp(share, self.shares, np.arange(len(self.shares)))
        below, part = neighbours(np.maximum(place, np.arange(len(self.shares))[:, None]), len(self.shares))
        rungs = np.arange(len(self.shares))[:, None, None]
        return (rungs == below) * (1 - part) + (rungs == below + 1) * part

    def locate(self, estimate: Floats, precision: Floats) -> tuple[Ints, Ints]:
        """The nearest rung, and the cell on it that is as surprising as the estimate."""
        share = self.share(precision)
        rung = np.searchsorted((self.shares[1:] + self.shares[:-1]) / 2, share)
        moved = self.mean + (estimate - self.mean) * np.sqrt(share / np.maximum(self.shares[rung], 1e-300))
        cell = np.zeros(rung.shape, dtype=np.intp)
        for place in np.unique(rung[rung > 0]):
            cell[rung == place] = np.searchsorted(self.edges[place], moved[rung == place])
        return rung, cell


def reading_precision(age: Floats, measurement_sd_mm: float) -> Floats:
    """Of the rate that one reading implies."""
    return (age / max(measurement_sd_mm, 1e-6)) ** 2


@table_cache
def ladder(rate: Law, resolution: Resolution, rate_step: float) -> Ladder:
    """Rung 0 knows nothing, and has all its mass in cell 0.

    Rates lie `rate_step` apart however coarse the beliefs are, so that a coarse ladder still has the right Pf.
    """
    fine = normal_scores(min(rate_step, resolution.score_step), _REACH)
    rates = States(np.maximum(rate.at_score(fine.values), 0), fine.probabilities)
    if resolution == BLIND:
        return Ladder(rates, 0.0, 1.0, np.zeros(1), np.empty((1, 0)), np.empty(0), np.ones((1, len(fine.values), 1)))
    scores = normal_scores(resolution.score_step, _REACH)
    values = np.maximum(rate.at_score(scores.values), 0)
    mean = float(values @ scores.probabilities)
    sd = max(float(np.sqrt((values - mean) ** 2 @ scores.probabilities)), 1e-9)
    angles = np.linspace(0, np.pi / 2, resolution.rungs)
    signal, noise = np.sin(angles)[:, None], np.cos(angles)[:, None]
    error = sd * noise / np.maximum(signal, 1e-9)
    points = np.maximum(rate.at_score(signal * scores.values), 0) + error * noise * scores.values
    edges, cells = (points[:, 1:] + points[:, :-1]) / 2, len(values)
    steps, given = np.zeros((resolution.rungs - 1, cells, cells)), [np.eye(cells)]
    steps[0, :, 0] = 1
    for rung in reversed(range(resolution.rungs - 1)):
        if rung:
            # Rounding to a cell adds a twelfth of its width squared, so the noise is that much less.
            variance = error[rung] ** 2 - error[rung + 1] ** 2
            spread = np.sqrt(np.maximum(variance - np.gradient(points[rung]) ** 2 / 12, variance / 4))
            below = ndtr((edges[rung] - points[rung + 1, :, None]) / spread[:, None])
            steps[rung] = np.diff(below, prepend=0.0, append=1.0)
            steps[rung][steps[rung] < 1e-15] = 0  # products of such entries go denormal, which is slow
        given.append(given[-1] @ steps[rung])
    nearest = project(np.interp(fine.values, scores.values, np.arange(cells))[:, None], np.ones(1), cells)
    return Ladder(rates, mean, sd, signal[:, 0] ** 2, edges, steps, nearest @ np.array(given[::-1]))
