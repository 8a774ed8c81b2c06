"""The S-N law."""

import math

import numpy as np
from numpy.typing import ArrayLike

from mooring_core.arrays import Floats

SECONDS_PER_YEAR = 365.25 * 86400


def weibull_moment(scale: float, shape: float, power: float) -> float:
    """The mean of a Weibull stress range to a power (Mendoza et al., eq. 14)."""
    return scale**power * math.gamma(1 + power / shape)


def sn_damage(cycles: float, mean_range_power: float, intercept: float) -> float:
    """Miner's sum on the curve N = intercept / range^slope, from the mean of range^slope."""
    return cycles * mean_range_power / intercept


def section_mm2(diameter_mm: ArrayLike) -> Floats:
    """The area of a link's two bars, on which chain stresses are nominal."""
    return np.pi * np.asarray(diameter_mm) ** 2 / 2
