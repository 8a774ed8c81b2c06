"""The eight layers, solved by conditioning on the zones' temperatures: given those, segments are independent.

A state of the mooring is an array of codes of shape (cluster, line, zone). Lines and clusters with the same codes
are worked out once, so symmetry costs nothing.
"""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from cachetools import LRUCache
from opt_einsum import contract

from mooring_core.arrays import Floats, Ints
from mooring_core.line.fatigue import level_factors, pf_between
from mooring_core.line.pits import level_table, temperature_copula
from mooring_core.mechanics.load_sharing import cluster_failure
from mooring_core.probability.cache import table_cache
from mooring_core.study import Study, StudyError
from mooring_core.study.places import segment_index
from mooring_core.study.sections.inspection import LEVELS

# Codes 0 to 6 are known levels. FREE + i marks a segment that holds or fails along the i-th axis before the zones'.
REPAIRED, UNKNOWN, FREE = 0, LEVELS, LEVELS + 1
Line = tuple[int, ...]


@table_cache
def joint_temperatures(zones: Floats, correlation: float) -> Floats:
    """With an axis per zone, over the temperatures that it can have."""
    weights, given = temperature_copula(zones, correlation)
    operands: list[object] = [weights, [0]]
    for axis, (table, chances) in enumerate(zip(given, zones, strict=True), 1):
        operands += [table[:, chances > 0], [0, axis]]
    return contract(*operands, list(range(1, len(zones) + 1)))


def lost_counts(line_pfs: Sequence[Floats]) -> list[Floats]:
    """P(0, 1, ... of some independent lines fail)."""
    counts = [np.ones(())]
    for pf in line_pfs:
        holds = 1 - pf
        counts = [same * holds + fewer * pf for same, fewer in zip([*counts, 0.0], [0.0, *counts], strict=True)]
    return counts


class Model:
    def __init__(self, study: Study) -> None:
        self.study, self.settings = study, study.inspection
        settings, order = self.settings, np.argsort(study.inspection.temperatures_c)
        self.names, self.zone_names = study.segments, tuple(settings.zones)
        self.shape = (study.system.clusters, study.system.lines_per_cluster, len(settings.zones))
        self.temperatures_c = tuple(sorted(settings.temperatures_c))
        zones = np.array(list(settings.zones.values()))[:, order]
        self.zones = zones / zones.sum(axis=1, keepdims=True)
        self.level_table = level_table(settings.age_years, self.temperatures_c, settings.pit_model_sd)
        self.levels = [self.level_table[chances > 0] for chances in self.zones]  # by zone: (temperature, level)
        self.pf = self._pf_by_level()
        scatter = (settings.line_capacity_cov, settings.extreme_load_cov)
        self.cluster_pf = cluster_failure(self.shape[1], *scatter, settings.intact_cluster_pf)[1]
        self.line_cost = study.consequence.line_failure + study.consequence.shutdown
        self.findings = {self.index(found.segment): found.level - 1 for found in settings.observations}
        self.codes = np.full(self.shape, UNKNOWN)
        self.codes.flat[list(self.findings)] = list(self.findings.values())
        self.weights = self._posterior()
        self._memo: LRUCache[object, Floats] = LRUCache(48_000_000, getsizeof=lambda array: array.nbytes + 500)

    def index(self, name: str) -> int:
        return segment_index(self.names, name)

    def zone_of(self, segment: int) -> int:
        return segment % self.shape[2]

    def along(self, zone: int, values: Floats) -> Floats:
        """Values by temperature, shaped to lie along a zone's axis."""
        return values.reshape(-1, *[1] * (self.shape[2] - 1 - zone))

    def _pf_by_level(self) -> Floats:
        age, horizon, factors = self.settings.age_years, self.settings.horizon_years, level_factors(self.study.fatigue)
        start = age if self.settings.failure_window == "interval" else 0
        return pf_between(self.study.fatigue, start * factors, (age + horizon) * factors)

    def _posterior(self) -> Floats:
        weights = joint_temperatures(self.zones, self.settings.temperature_correlation)
        for segment, level in self.findings.items():
            zone = self.zone_of(segment)
            weights = weights * self.along(zone, self.levels[zone][:, level])
            if not weights.sum() > 0:
                raise StudyError(f"inspection.observations: level {level + 1} on {self.names[segment]} is impossible.")
            weights = weights / weights.sum()
        return weights

    def mean(self, values: Floats) -> float:
        return float((values * self.weights).sum())

    def temperature_belief(self, zone: int) -> Floats:
        """Over the temperatures that the zone can have."""
        return self.weights.sum(axis=tuple(axis for axis in range(self.shape[2]) if axis != zone))

    def segment_pf(self, code: int, zone: int) -> Floats:
        if code >= FREE:
            return np.array([0.0, 1.0]).reshape(2, *[1] * (self.shape[2] + code - FREE))
        return self.along(zone, self.levels[zone] @ self.pf) if code == UNKNOWN else self.pf[code]

    def _remembered(self, key: object, work: Callable[[], Floats]) -> Floats:
        if key not in self._memo:
            self._memo[key] = np.asarray(work())
        return self._memo[key]

    def line_pf(self, line: Line) -> Floats:
        def work() -> Floats:
            pf = np.zeros(())
            for zone, code in enumerate(line):
                pf = pf + (1 - pf) * self.segment_pf(code, zone)
            return pf

        return self._remembered(line, work)

    def _cluster(self, lines: tuple[Line, ...]) -> Floats:
        """The expected number of lost lines, and the cluster's Pf."""

        def work() -> Floats:
            pfs = [self.line_pf(line) for line in lines]
            failure = sum(count * pf for count, pf in zip(lost_counts(pfs), self.cluster_pf, strict=True))
            return np.stack(np.broadcast_arrays(sum(pfs), failure))

        return self._remembered(lines, work)

    def outcome(self, codes: Ints) -> tuple[Floats, Floats]:
        """Given the temperatures: the expected number of lost lines, and the system's Pf."""
        lost, system = np.zeros(()), np.zeros(())
        for lines, count in Counter(tuple(sorted(map(tuple, cluster))) for cluster in codes.tolist()).items():
            lines_lost, pf = self._cluster(lines)
            lost = lost + count * lines_lost
            for _ in range(count):
                system = system + (1 - system) * pf
        return lost, system

    def risk(self, codes: Ints) -> Floats:
        lost, system = self.outcome(codes)
        return self.line_cost * lost + self.study.consequence.system_failure * system
