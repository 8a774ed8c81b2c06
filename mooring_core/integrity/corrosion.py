"""What diameter readings say about each segment's corrosion.

Given its rate, a piece's diameter as made and its readings are Gaussian. A zone's rates share one factor, and given
that factor its pieces are independent.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.integrity.memo import Memo
from mooring_core.integrity.pulse import Beat
from mooring_core.line.pit_surveys import Seen
from mooring_core.probability.cache import table_cache
from mooring_core.probability.quadrature import normal_scores, normalised
from mooring_core.study import Study
from mooring_core.study.log import Piece
from mooring_core.study.shares import shares_of

Update = tuple[Floats, Floats, float, Floats]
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
    def __init__(self, study: Study, pieces: Sequence[Sequence[Piece]], pulse: Beat) -> None:
        self.nominal_mm, self.zones = study.chain.diameter_mm, len(study.inspection.zones)
        self.made_sd_mm = study.chain.diameter_cov * self.nominal_mm
        self.reading_sd_mm = max(study.policy.measurement_sd_mm, _FINEST_READING_MM)
        self.rates = np.maximum(study.service.corrosion_mm_per_year.law.at_score(SCORES.values), 0)
        self.shares = shares_of(study, "corrosion").ravel()
        self.given = _scores_given_factor(study.integrity.rate_correlation)
        self._updates = Memo[Update](lambda update: 3 * update[0].nbytes)
        self._told = Memo[Floats](lambda weights: weights.nbytes, 4)
        self.logs = np.tile(np.log(FACTOR.probabilities), (self.zones, 1))  # of the factor's weights, by zone
        for segment, history in enumerate(pieces):
            pulse()
            self.logs[segment % self.zones] += sum(self.log_evidence(segment, piece) for piece in history)

    def _kind(self, segment: int, piece: Piece) -> tuple[float, Seen]:
        """Pieces without readings are all alike."""
        readings = piece.seen("diameter_mm")
        return self.shares[segment] if readings else 1, readings

    def update(self, segment: int, piece: Piece) -> Update:
        """By rate, the readings' likelihood and the mean diameter as made; that diameter's sd; and `log_evidence`."""
        return self._update(self._kind(segment, piece))

    def _update(self, kind: tuple[float, Seen]) -> Update:
        def build() -> Update:
            likelihood, made_mm, sd_mm = self._given_rate(self.rates * kind[0], np.array(kind[1]))
            return likelihood, made_mm, sd_mm, np.log(self.given @ likelihood)

        return self._updates.of(kind, build)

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
        zone, kind = segment % self.zones, self._kind(segment, piece)
        return self._told.of((zone, kind), lambda: normalised(self.logs[zone] - self._update(kind)[3]) @ self.given)

    def wear(self, segment: int, piece: Piece) -> Wear:
        """New chain is a piece without findings."""
        likelihood, made_mm, sd_mm, _ = self.update(segment, piece)
        weights = likelihood * self.told_by_others(segment, piece)
        return Wear(self.rates * self.shares[segment], weights / weights.sum(), made_mm, sd_mm)
