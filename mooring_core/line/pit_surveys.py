"""What pit surveys say about a piece's lasting pit model error, at each temperature."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.line.pits import DEPTHS_MM
from mooring_core.mechanics.pitting import DEEPEST_MM, level_given_depth, mean_pit_depth_mm
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law, from_moments
from mooring_core.probability.quadrature import normal_scores

Seen = tuple[tuple[float, float], ...]  # ages and values
SCORES = normal_scores(0.04, 7)
# Shares of the error's distribution, with two nodes between each two. Young chain fails only if it pits very fast.
_BINS = {False: np.array([0, 0.25, 0.85, 1]), True: np.array([0, 0.3, 0.8, 0.97, 0.998, 1])}
_LEVELS = level_given_depth(DEPTHS_MM)
_LOG_LEVELS = np.log(np.maximum(_LEVELS.T, 1e-100), order="C")


def at_depths(table: Floats, depths_mm: Floats) -> Floats:
    """The rows of a table over DEPTHS_MM that are nearest to some depths."""
    first, step = np.log(DEPTHS_MM[1]), np.log(DEPTHS_MM[2] / DEPTHS_MM[1])  # they are even in ratio but for the ends
    return table.take(
        ((np.log(np.maximum(depths_mm, 1e-9)) - first) / step + 1.5 + 1e-6).astype(np.intp), 0, mode="clip"
    )


def levels_at(depths_mm: Floats) -> Floats:
    """P(level | depth), along a new last axis."""
    return at_depths(_LEVELS, depths_mm)


@table_cache
def _mean_depths_mm(ages: Floats, temperatures_c: tuple[float, ...]) -> Floats:
    return mean_pit_depth_mm(ages, np.array(temperatures_c)[:, None])


@dataclass(frozen=True)
class Pitting:
    temperatures_c: tuple[float, ...]
    model_sd: float
    reading_sd_mm: float

    @cached_property
    def _error(self) -> Law:
        return from_moments("lognormal", 1, self.model_sd)

    def depths_mm(self, ages: Floats | float, scores: Floats = SCORES.values) -> Floats:
        """Shape (temperature, score of the error, *ages)."""
        means = _mean_depths_mm(np.ravel(ages).astype(float), self.temperatures_c)
        depths = np.minimum(self._error.at_score(scores)[..., None] * means[:, None], DEEPEST_MM)
        return depths.reshape(*depths.shape[:2], *np.shape(ages))

    def sd_mm(self, pit_mm: float) -> float:
        """An exact reading would fall between the nodes."""
        return max(self.reading_sd_mm, 0.01 * max(self.model_sd, 1) * pit_mm, 0.005)

    def levels(self, age: float) -> Floats:
        """P(level), shape (temperature, score, level)."""
        return levels_at(self.depths_mm(age))

    def log_likelihood(self, kind: str, age: float, value: float) -> Floats:
        return self.log_likelihood_at(kind, self.depths_mm(age), value)

    def log_likelihood_at(self, kind: str, depths_mm: Floats, value: float) -> Floats:
        if kind == "level":
            return at_depths(_LOG_LEVELS[int(value) - 1], depths_mm)
        return -(((depths_mm - value) / self.sd_mm(value)) ** 2) / 2

    def depths_at_each(self, ages: Sequence[float]) -> Iterator[Floats]:
        """`depths_mm` at one age after another, with the work on the mean depths shared."""
        errors = self._error.at_score(SCORES.values)
        for means in _mean_depths_mm(np.array(ages, dtype=float), self.temperatures_c).T if ages else ():
            yield np.minimum(errors * means[:, None], DEEPEST_MM)

    def logs(self, levels: Seen, pits: Seen) -> Floats:
        """Of the error's weights times the findings' likelihood, shape (temperature, score)."""
        logs = np.tile(np.log(SCORES.probabilities), (len(self.temperatures_c), 1))
        for kind, seen in (("level", Counter(levels)), ("pit_mm", Counter(pits))):
            depths = self.depths_at_each([age for age, _ in seen])
            for ((_, value), count), depths_mm in zip(seen.items(), depths, strict=True):
                logs += count * self.log_likelihood_at(kind, depths_mm, value)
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
