"""Whether a case's runs pin its Pf down, and which runs to add if they do not."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.reliability.band import Band
from mooring_core.reliability.probes import apart, is_new, missing_probes, possible, scores_of
from mooring_core.study.sections.reliability import Case

WITHIN = 1.3  # the factor within which a Pf that has settled is known
_STEADY = 1.15  # and the most that the last round may have moved it
_MATTERS, _OF_THE_TARGET = 0.1, 1e-3
_ROUNDED_SD = 0.01  # the coarsest step of a value that is asked for


def level_of(pfs: Iterable[float], target_pf: float) -> float:
    """The Pf below which a line does not matter: a tenth of the highest, or a thousandth of the target."""
    return max(_MATTERS * max(pfs, default=0), _OF_THE_TARGET * target_pf)


def agree(one: float, other: float, factor: float = WITHIN) -> bool:
    return 0 < max(one, other) <= factor * min(one, other)


def _most_telling(band: Band, failed: Floats, count: int) -> Floats:
    """Each is the run that takes most doubt from the samples whose fate is open, given those chosen before it."""
    fates = band.open_fates()
    points = possible(band.fit, fates.points)
    clear = apart(scores_of(band.fit, points), scores_of(band.fit, failed)) >= 1
    clear &= is_new(band.fit, points, band.fit.points)
    sd, weights, points, chosen = fates.sd_kn[clear], fates.counts[clear], points[:, clear], list[int]()
    covariance = band.fit.covariance(points) / np.outer(sd, sd)
    for _ in range(min(count, len(sd))):
        variances = np.maximum(np.diag(covariance), 0) + (band.fit.noise_kn / sd) ** 2
        gains = weights @ covariance**2 / variances
        gains[chosen] = -1
        chosen.append(best := int(gains.argmax()))
        covariance = covariance - np.outer(covariance[best], covariance[best]) / variances[best]
    return points[:, chosen]


@dataclass(frozen=True, eq=False)
class Standing:
    """Of one case."""

    bands: dict[str, Band]  # by output
    case: Case
    level: float

    @property
    def _failed(self) -> Floats:
        return np.reshape(self.case.failed, (-1, len(self.case.variables))).T

    @cached_property
    def _worst_first(self) -> list[Band]:
        return sorted(self.bands.values(), key=lambda band: -band.pf_range[1])

    def _probes(self, most: int) -> Floats:
        return missing_probes(self._worst_first[0].fit, self._failed, self.level, most)

    @cached_property
    def _lacks_probes(self) -> bool:
        return bool(self._probes(1).size)

    def _is_narrow(self, band: Band) -> bool:
        return all(agree(band.pf, end) for end in band.pf_range)

    @cached_property
    def settled(self) -> set[str]:
        """The outputs whose Pf is known."""
        if not 0 < self.case.last_round < len(self.case.runs) or self._lacks_probes:
            return set()
        return {
            output
            for output, band in self.bands.items()
            if band.pf_range[1] >= self.level and self._is_narrow(band) and agree(band.pf, band.pf_before, _STEADY)
        }

    @cached_property
    def open(self) -> list[str]:
        """The outputs that need more runs."""
        unknown = not self.case.last_round or self._lacks_probes
        return [
            output
            for output, band in self.bands.items()
            if output not in self.settled and (unknown or band.pf_range[1] >= self.level)
        ]

    def next_runs(self, count: int) -> list[tuple[float, ...]]:
        """Half are probes while any are missing, and all once the limit state is known."""
        if not self.open:
            return []
        band = max((self.bands[output] for output in self.open), key=lambda band: band.pf_range[1])
        is_known = self._is_narrow(band) or band.pf_range[1] < self.level
        probes = self._probes(count if is_known else count // 2)
        points = np.c_[_most_telling(band, self._failed, count - probes.shape[1]), probes]
        digits = [-math.floor(math.log10(_ROUNDED_SD * law.sd)) for law in band.fit.laws]
        return list(dict.fromkeys(tuple(map(round, run, digits)) for run in points.T.tolist()))
