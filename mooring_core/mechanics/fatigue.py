"""The S-N law."""

import numpy as np
from numpy.typing import ArrayLike

from mooring_core.arrays import Floats


def sn_damage(cycles: float, mean_range_power: float, intercept: float) -> float:
    """Miner's sum on the curve N = intercept / range^slope, from the mean of range^slope."""
    return cycles * mean_range_power / intercept


def section_mm2(diameter_mm: ArrayLike) -> Floats:
    """The area of a link's two bars, on which chain stresses are nominal."""
    return np.pi * np.asarray(diameter_mm) ** 2 / 2
