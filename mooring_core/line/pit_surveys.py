"""What pit surveys say about a piece's lasting pit model error, at each temperature."""

from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.line.pits import DEPTHS_MM
from mooring_core.mechanics.pitting import DEEPEST_MM, level_given_depth, mean_pit_depth_mm
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import from_moments
from mooring_core.probability.quadrature import normal_scores

Seen = tuple[tuple[float, float], ...]  # ages and values
SCORES = normal_scores(0.04, 7)
# Shares of the error's distribution, with two nodes between each two. Young chain fails only if it pits very fast.
_BINS = {False: np.array([0, 0.25, 0.85, 1]), True: np.array([0, 0.3, 0.8, 0.97, 0.998, 1])}
_LEVELS = level_given_depth(DEPTHS_MM)


def at_depths(table: Floats, depths_mm: Floats) -> Floats:
    """The rows of a table over DEPTHS_MM that are nearest to some depths."""
    first, step = np.log(DEPTHS_MM[1]), np.log(DEPTHS_MM[2] / DEPTHS_MM[1])  # they are even in ratio but for the ends
    return table.take(
        ((np.log(np.maximum(depths_mm, 1e-9)) - first) / step + 1.5 + 1e-6).astype(np.intp), 0, mode="clip"
    )


@table_cache
def _mean_depths_mm(ages: Floats, temperatures_c: tuple[float, ...]) -> Floats:
    return mean_pit_depth_mm(ages, np.array(temperatures_c)[:, None])


@dataclass(frozen=True)
class Pitting:
    temperatures_c: tuple[float, ...]
    model_sd: float
    reading_sd_mm: float

    def depths_mm(self, ages: Floats | float, scores: Floats = SCORES.values) -> Floats:
        """Shape (temperature, score of the error, *ages)."""
        errors = from_moments("lognormal", 1, self.model_sd).at_score(scores)
        means = _mean_depths_mm(np.ravel(ages).astype(float), self.temperatures_c)
        depths = np.minimum(errors[..., None] * means[:, None], DEEPEST_MM)
        return depths.reshape(*depths.shape[:2], *np.shape(ages))

    def sd_mm(self, pit_mm: float) -> float:
        """An exact reading would fall between the nodes."""
        return max(self.reading_sd_mm, 0.01 * max(self.model_sd, 1) * pit_mm, 0.005)

    def levels(self, age: float) -> Floats:
        """P(level), shape (temperature, score, level)."""
        return at_depths(_LEVELS, self.depths_mm(age))

    def log_likelihood(self, kind: str, age: float, value: float) -> Floats:
        if kind == "level":
            return np.log(np.maximum(at_depths(_LEVELS[:, int(value) - 1], self.depths_mm(age)), 1e-100))
        return -(((self.depths_mm(age) - value) / self.sd_mm(value)) ** 2) / 2

    def logs(self, levels: Seen, pits: Seen) -> Floats:
        """Of the error's weights times the findings' likelihood, shape (temperature, score)."""
        logs = np.tile(np.log(SCORES.probabilities), (len(self.temperatures_c), 1))
        for kind, seen in (("level", levels), ("pit_mm", pits)):
            for age, value in seen:
                logs += self.log_likelihood(kind, age, value)
        return logs

    @table_cache
    def nodes(self, levels: Seen, pits: Seen, young: bool) -> tuple[Floats, Floats, Floats]:
        """A few scores for each temperature, their weights, and ln(the findings' likelihood) by temperature."""
        logs, bins = self.logs(levels, pits), _BINS[young]
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        total = weights.sum(axis=1)
        rising = np.pad(weights.cumsum(axis=1) / total[:, None], ((0, 0), (1, 0)))[:, None]
        within = np.diff(np.clip(rising, bins[:-1, None], bins[1:, None])) / np.diff(bins)[:, None]
        mean = within @ SCORES.values
        sd = np.sqrt(np.maximum(within @ SCORES.values**2 - mean**2, 0))
        return np.hstack([mean - sd, mean + sd]), np.tile(np.diff(bins), 2) / 2, logs.max(axis=1) + np.log(total)


def damage_rates(factors: Floats, depths_mm: Floats) -> Floats:
    """The mean of each level's factor over P(level | depth), with a last axis for the corrosion exponent."""
    return at_depths(_LEVELS @ factors, depths_mm)
