"""Pit growth and the seven corrosion levels (Mendoza et al., eqs. 4 to 9)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mooring_core.arrays import Floats

# The paper gives its relaxation parameter at these temperatures, and no formula for it.
FITTED_TEMPERATURES_C = (6.9, 9.8, 12.0, 14.4, 16.6, 19.0)
_RELAXATION = (0.862, 0.880, 0.889, 0.896, 0.901, 0.905)
DEEPEST_MM = 6.0  # beyond it the exponential tail of level 1 would explain a pit best
_LEVEL_1_MEAN_MM = 0.05
_LEVEL_MEANS_MM = np.array([0.3, 0.7, 1.1, 1.4, 2.0, 3.0])
_LEVEL_COV = 0.2
LEVEL_DEPTHS_MM = (_LEVEL_1_MEAN_MM, *_LEVEL_MEANS_MM.tolist())


class PitGrowth(NamedTuple):
    """From `onset_years`, the mean deepest pit is factor x (age - relaxation x onset) ^ exponent."""

    onset_years: Floats
    relaxation: Floats
    factor: Floats
    exponent: Floats


def pit_growth(temperature_c: ArrayLike) -> PitGrowth:
    """The power law that has the depth of eq. 5 and the slope of eq. 6 where the anaerobic phase starts."""
    temperature = np.asarray(temperature_c, dtype=float)
    onset = 6.61 * np.exp(-0.088 * temperature)
    depth, slope = 0.99 * np.exp(-0.052 * temperature), 0.596 * np.exp(0.0526 * temperature)
    relaxation = np.interp(temperature, FITTED_TEMPERATURES_C, _RELAXATION)
    lead = onset * (1 - relaxation)
    exponent = slope * lead / depth
    return PitGrowth(onset, relaxation, depth / lead**exponent, exponent)


def mean_pit_depth_mm(age_years: ArrayLike, temperature_c: ArrayLike) -> Floats:
    """Before the anaerobic phase, where the paper has no model, the depth grows evenly from zero."""
    onset, relaxation, factor, exponent = pit_growth(temperature_c)
    anaerobic = factor * (np.maximum(age_years, onset) - relaxation * onset) ** exponent
    return anaerobic * np.minimum(np.asarray(age_years) / onset, 1)


def level_given_depth(depth_mm: Floats) -> Floats:
    """P(level | deepest pit) from an even prior, shape (depth, level)."""
    depth, sd = np.minimum(depth_mm, DEEPEST_MM)[:, None], _LEVEL_COV * _LEVEL_MEANS_MM
    pitted = np.exp(-0.5 * ((depth - _LEVEL_MEANS_MM) / sd) ** 2) / (sd * np.sqrt(2 * np.pi))
    density = np.hstack([np.exp(-depth / _LEVEL_1_MEAN_MM) / _LEVEL_1_MEAN_MM, pitted])
    return density / density.sum(axis=1, keepdims=True)
