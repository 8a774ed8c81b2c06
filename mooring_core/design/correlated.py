"""The progressive network with a shared part in the lines' corrosion rates and in their loads.

Each part is a Gaussian factor. Given both, the lines are independent again, so the network is summed over them.
The load's factor is the storm's severity, which lasts through all three steps.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from mooring_core.arrays import Floats
from mooring_core.line.tables import LineTables
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States, normal_scores
from mooring_core.study import Study
from mooring_core.study.shares import worst_law

_LEAST_OWN_PART = 0.003  # of the standard deviation, so that a correlation of 1 still has a density


@dataclass(frozen=True)
class Given(Law):
    """A law whose normal score has a known part."""

    law: Law
    known: float
    own: float

    def at_score(self, score: ArrayLike) -> Floats:
        return self.law.at_score(self.known + self.own * np.asarray(score))

    def score(self, value: ArrayLike) -> Floats:
        return (self.law.score(value) - self.known) / self.own

    def moments(self) -> tuple[float, float]:
        rule = normal_scores(0.5, 6)
        values = self.at_score(rule.values)
        mean = float(values @ rule.probabilities)
        return mean, math.sqrt((values - mean) ** 2 @ rule.probabilities)


@dataclass(frozen=True)
class Factor:
    """`smoothing` is the scatter that other inputs add, in standard deviations of the quantity."""

    correlation: float
    smoothing: float

    @property
    def _own(self) -> float:
        return max(math.sqrt(1 - self.correlation), _LEAST_OWN_PART)

    @property
    def nodes(self) -> States:
        if not self.correlation:
            return States(np.zeros(1), np.ones(1))
        width = math.hypot(self._own, self.smoothing)
        return normal_scores(width / math.hypot(width, math.sqrt(self.correlation)), 5.6)

    def given(self, law: Law, node: float) -> Law:
        return Given(law, math.sqrt(1 - self._own**2) * node, self._own) if self.correlation and law.sd else law

    def after(self, law: Law, values: Floats) -> Floats:
        """P(node | one line's value), shape (node, value)."""
        nodes = self.nodes
        if len(nodes.values) == 1 or not law.sd:
            return np.tile(nodes.probabilities[:, None], len(values))
        spread = max(self._own, 0.6 * (nodes.values[1] - nodes.values[0]))
        centres = math.sqrt(self.correlation) * np.clip(law.score(values), -8, 8)
        weights = np.exp(-0.5 * ((nodes.values[:, None] - centres) / spread) ** 2)
        return weights / weights.sum(axis=0)


def is_correlated(study: Study) -> bool:
    design = study.design
    return design.network == "progressive" and bool(design.rate_correlation or design.load_correlation)


def factors(study: Study) -> tuple[Factor, Factor]:
    """Of the corrosion rate and of the load, with nodes as close as the other scatter needs."""
    rate, load = worst_law(study, "corrosion", study.service.corrosion_mm_per_year), study.loads.intact_kn.law
    loss = 1.8 * rate.sd * study.service.life_years.law.mean / study.design.diameter_range_mm[0]
    strength = math.hypot(study.chain.strength_ratio.law.sd, 1.8 * study.chain.diameter_cov)
    relative = load.sd / load.mean
    smoothings = (math.hypot(strength, relative / 3) / max(loss, 1e-9), strength / max(relative, 1e-9))
    rate_smoothing, load_smoothing = (float(f"{min(max(value, 0.2), 1):.1g}") for value in smoothings)
    return Factor(study.design.rate_correlation, rate_smoothing), Factor(study.design.load_correlation, load_smoothing)


def lines_given(line: LineTables, factor: Factor) -> list[LineTables]:
    return [replace(line, rate_law=factor.given(line.rate_law, node)) for node in factor.nodes.values]  # type: ignore[type-var]


def loads_given(loads: tuple[Law, ...], factor: Factor) -> list[tuple[Law, ...]]:
    return [tuple(factor.given(load, node) for load in loads) for node in factor.nodes.values]
