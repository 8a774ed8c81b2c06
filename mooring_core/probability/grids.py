"""Grids for one line's tables, derived from its own inputs and never from the load.

No load can make the failure probability fall faster with the diameter than the scatter of the resistance
allows, so that scatter sets the steps. Leaving the load out lets a load change reuse every other table.
"""

import math
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.probability.laws import Law

_STEPS_PER_SD = 16
_RELATIVE_STEP = (3e-4, 1.5e-3)  # of the smallest diameter
_MAX_STEPS = 6000
_MAX_JOINT_STATES = 120_000
_STRENGTH_PER_DIAMETER = 1.8  # d ln(MBS) / d ln(d) for common sizes


@dataclass(frozen=True)
class Mesh:
    """How fine a line's tables are."""

    step_mm: float
    log_step: float  # of strength, resistance and load
    life_step: float  # in normal score
    rate_step: float
    reach: float  # the normal score at which every distribution is cut off


@dataclass(frozen=True)
class Grid:
    """The multiples of a step from `first` to `last`."""

    step: float
    first: int
    last: int

    @classmethod
    def covering(cls, low: float, high: float, step: float) -> "Grid":
        return cls(step, math.floor(low / step), math.floor(high / step) + 1)

    @property
    def size(self) -> int:
        return self.last - self.first + 1

    @property
    def points(self) -> Floats:
        return np.arange(self.first, self.last + 1) * self.step

    def position(self, values: Floats) -> Floats:
        return values / self.step - self.first


def _score_step(law: Law, other: Law, smoothing_mm: float) -> float:
    """Nodes so close that the losses they give lie within the smoothing of each other."""
    steepest = np.diff(np.maximum(law.at_score(np.arange(-5.0, 6.0)), 0)).max() * float(other.at_score(1.0))
    return float(np.clip(smoothing_mm / max(steepest, 1e-12), 0.0025, 0.25))


def converged_mesh(life: Law, rate: Law, ratio: Law, diameter_cov: float, span_mm: tuple[float, float]) -> Mesh:
    """Fine enough for failure probabilities within 2% down to 1e-7."""
    reach = 7.5
    smallest, largest = span_mm
    scatter = math.hypot(diameter_cov, ratio.sd / ratio.mean / 2.5)
    relative_step = float(np.clip(scatter / _STEPS_PER_SD, *_RELATIVE_STEP))
    life_step = _score_step(life, rate, scatter * smallest)
    rate_step = _score_step(rate, life, scatter * smallest)
    if life.sd and rate.sd:
        excess = math.sqrt(max((2 * reach) ** 2 / (life_step * rate_step) / _MAX_JOINT_STATES, 1.0))
        life_step, rate_step = life_step * excess, rate_step * excess
    return Mesh(
        step_mm=_rounded(max(relative_step * smallest, largest / _MAX_STEPS)),
        log_step=_rounded(_STRENGTH_PER_DIAMETER * relative_step),
        life_step=_rounded(life_step),
        rate_step=_rounded(rate_step),
        reach=reach,
    )


def coarse_mesh(typical_mm: float, coarseness: float = 1.0) -> Mesh:
    """Small enough for every table to be written out in full."""
    relative_step = 0.015 * coarseness
    return Mesh(relative_step * typical_mm, _STRENGTH_PER_DIAMETER * relative_step, 1.0, 0.75, 4.5)


def _rounded(step: float) -> float:
    """Down to a rung of a fixed ladder, so that similar studies share their tables."""
    return 2 ** (math.floor(4 * math.log2(step) + 1e-9) / 4)
