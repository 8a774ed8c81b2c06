"""The JONSWAP spectrum."""

import numpy as np

from mooring_core.arrays import Floats

_MOMENTS = {"peak": (0, 0), "zero crossing": (0, 2), "mean": (0, 1), "energy": (-1, 0)}  # that define each period


def jonswap_shape(ratio: Floats, peak_factor: float) -> Floats:
    """Not to scale, at frequencies over the peak's."""
    peak = np.exp(-((ratio - 1) ** 2) / (2 * np.where(ratio < 1, 0.07, 0.09) ** 2))
    return ratio**-5 * np.exp(-1.25 * ratio**-4) * peak_factor**peak


def peak_over(kind: str, peak_factor: float) -> float:
    """Tp over a period of another kind."""
    ratio, (low, high) = np.linspace(0.3, 30, 30_000), _MOMENTS[kind]
    density = jonswap_shape(ratio, peak_factor)
    return float(((density @ ratio**high) / (density @ ratio**low)) ** (1 / max(high - low, 1)))
