"""Later costs in today's money."""

import numpy as np
from numpy.typing import ArrayLike

from mooring_core.arrays import Floats


def discount(rate: float, years: ArrayLike) -> Floats:
    """What one unit paid after some years is worth now."""
    return (1 + rate) ** -np.asarray(years, dtype=float)
