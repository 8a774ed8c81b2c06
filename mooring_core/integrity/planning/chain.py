"""One segment's present chain as weighted points, given all the log. Plans weigh what a later finding could add."""

from functools import cached_property

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.integrity.fatigue import given_survival, lasting
from mooring_core.integrity.posterior import Posterior
from mooring_core.probability.quadrature import normal_scores, normalised

CELLS = 4  # of the crack factor's nodes in each point
_MADE = normal_scores(0.7, 4.2)
_RATES = 30


def _merged(weights: Floats, values: Floats, cells: int) -> tuple[Floats, Floats]:
    """Neighbours along the last axis as one point each, spread out so that they keep their mean and variance."""
    weights, starts = weights / weights.sum(axis=-1, keepdims=True) + 1e-300, np.arange(0, weights.shape[-1], cells)
    merged, mean = np.add.reduceat(weights, starts, axis=-1), (weights * values).sum(axis=-1, keepdims=True)
    offsets = np.add.reduceat(weights * (values - mean), starts, axis=-1) / merged
    whole, kept = ((w * x**2).sum(axis=-1, keepdims=True) for w, x in ((weights, values - mean), (merged, offsets)))
    return merged, mean + offsets * np.minimum(np.sqrt(whole / (kept + 1e-300)), 1.5)


class PresentChain:
    def __init__(self, posterior: Posterior, segment: int) -> None:
        self.posterior, self.segment, self.piece = posterior, segment, posterior.pieces[segment][-1]
        self.ages = self.piece.age + np.arange(posterior.years + 1)
        self.paths = posterior.fatigue.paths(self.piece)
        mass = posterior.fatigue.mass(segment, self.piece) * self.paths.likelihood
        self.mass = mass / mass.sum()
        self._by_point = self.mass.sum(axis=(0, 1))
        self.failing = self.by_year(self._by_point)
        self.intact = lasting(self.failing)
        self.below = posterior.below(segment, self.piece)
        self.overload = posterior.overload.alone(segment, self.below)
        self.hazard = given_survival(self.failing, self.intact)[:-1] + self.overload

    def by_year(self, mass: Floats) -> Floats:
        """Sums over the points that fail in each year, and last in none."""
        return np.add.reduceat(mass, self.paths.years.searchsorted(np.arange(self.posterior.years + 1)), axis=-1)

    @cached_property
    def diameters(self) -> tuple[Floats, Floats, float]:
        """The points' diameters, shape (year from now, point); their weights; and how far apart they lie."""
        wear = self.posterior.corrosion.wear(self.segment, self.piece)
        likely = np.flatnonzero(wear.weights > 1e-9)
        span = slice(likely[0], likely[-1] + 1)
        weights, means = _merged(
            wear.weights[span], wear.means_mm(self.ages)[:, span], int(np.ptp(likely)) // _RATES + 1
        )
        points = (means[..., None] + wear.sd_mm * _MADE.values).reshape(len(means), -1)
        return points, np.outer(weights, _MADE.probabilities).ravel(), 0.7 * wear.sd_mm

    def cracks(self, cells: int = CELLS) -> tuple[Floats, Floats, Ints]:
        """The points' ln(crack depth), shape (year from now, point); their weights; and their years of failure."""
        cracking, mass = self.posterior.fatigue.cracking, self._by_point
        factors, seen = cracking.factors, self.piece.seen("crack_mm")
        logs = np.log(factors.probabilities)[None]
        reserves = self.paths.mean_reserves(self.mass, np.concatenate([[age for age, _ in seen], self.ages[:-1]]))
        for reserve, (_, crack_mm) in zip(reserves, seen, strict=False):
            logs = logs + cracking.log_likelihood(cracking.log_depths(reserve, factors.values), crack_mm)
        weights, values = _merged(normalised(logs), factors.values, cells)
        depths = cracking.log_depths(reserves[len(seen) :], values).reshape(len(self.hazard), -1)
        return depths, (mass[:, None] * weights).ravel(), self.paths.years.repeat(weights.shape[1])
