"""What diameter readings say about each segment's corrosion.

Given its rate, a piece's diameter as made and its readings are Gaussian. A zone's rates share one factor, and given
that factor its pieces are independent.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.probability.cache import table_cache
from mooring_core.probability.quadrature import normal_scores, normalised
from mooring_core.study import Study
from mooring_core.study.log import Piece
from mooring_core.study.shares import shares_of

SCORES = normal_scores(0.05, 8)  # of a rate
FACTOR = normal_scores(0.1, 8)
_FINEST_READING_MM = 0.05  # an exact reading would fall between the rate's nodes


@table_cache
def _scores_given_factor(correlation: float) -> Floats:
    """Shape (factor, score)."""
    own = max(np.sqrt(1 - correlation), 0.05)
    return normalised(
        np.maximum(-(((SCORES.values - np.sqrt(correlation) * FACTOR.values[:, None]) / own) ** 2) / 2, -300)
    )


@dataclass(frozen=True, eq=False)
class Wear:
    """The belief about one piece: its rates with their weights, and its normal diameter as made given each."""

    rates: Floats
    weights: Floats
    made_mm: Floats
    sd_mm: float

    def means_mm(self, ages: Floats) -> Floats:
        """Shape (age, rate)."""
        return self.made_mm - ages[:, None] * self.rates

    def mean_mm(self, age: float) -> float:
        return float(np.maximum(self.made_mm - age * self.rates, 0) @ self.weights)


class Corrosion:
    def __init__(self, study: Study, pieces: Sequence[Sequence[Piece]]) -> None:
        self.nominal_mm, self.zones = study.chain.diameter_mm, len(study.inspection.zones)
        self.made_sd_mm = study.chain.diameter_cov * self.nominal_mm
        self.reading_sd_mm = max(study.policy.measurement_sd_mm, _FINEST_READING_MM)
        self.rates = np.maximum(study.service.corrosion_mm_per_year.law.at_score(SCORES.values), 0)
        self.shares = shares_of(study, "corrosion").ravel()
        self.given = _scores_given_factor(study.integrity.rate_correlation)
        self._updates: dict[object, tuple[Floats, Floats, float, Floats]] = {}
        self.logs = np.tile(np.log(FACTOR.probabilities), (self.zones, 1))  # of the factor's weights, by zone
        for segment, history in enumerate(pieces):
            self.logs[segment % self.zones] += sum(self.log_evidence(segment, piece) for piece in history)

    def update(self, segment: int, piece: Piece) -> tuple[Floats, Floats, float, Floats]:
        """By rate, the readings' likelihood and the mean diameter as made; that diameter's sd; and `log_evidence`."""
        if (key := (self.shares[segment], piece.seen("diameter_mm"))) not in self._updates:
            likelihood, made_mm, sd_mm = self._given_rate(self.rates * key[0], np.array(key[1]))
            self._updates[key] = likelihood, made_mm, sd_mm, np.log(self.given @ likelihood)
        return self._updates[key]

    def _given_rate(self, rates: Floats, readings: Floats) -> tuple[Floats, Floats, float]:
        if not len(readings):
            return np.ones(len(rates)), np.full(len(rates), self.nominal_mm), self.made_sd_mm
        age, diameter = readings.mean(axis=0)
        ages, diameters = (readings - (age, diameter)).T
        excess, noise = diameter - self.nominal_mm + rates * age, self.reading_sd_mm**2 / len(readings)
        trend = (2 * rates * (ages @ diameters) + rates**2 * (ages @ ages)) / self.reading_sd_mm**2
        gain = self.made_sd_mm**2 / (self.made_sd_mm**2 + noise)
        likelihood = normalised(-(trend + excess**2 / (self.made_sd_mm**2 + noise)) / 2)
        return likelihood, self.nominal_mm + gain * excess, float(np.sqrt(gain * noise))

    def log_evidence(self, segment: int, piece: Piece) -> Floats:
        """By the zone's factor."""
        return self.update(segment, piece)[3]

    def told_by_others(self, segment: int, piece: Piece) -> Floats:
        """The weights of the piece's rates before its own readings."""
        return normalised(self.logs[segment % self.zones] - self.log_evidence(segment, piece)) @ self.given

    def wear(self, segment: int, piece: Piece) -> Wear:
        """New chain is a piece without findings."""
        likelihood, made_mm, sd_mm, _ = self.update(segment, piece)
        weights = likelihood * self.told_by_others(segment, piece)
        return Wear(self.rates * self.shares[segment], weights / weights.sum(), made_mm, sd_mm)
