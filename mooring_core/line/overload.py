"""The probability that a load breaks a chain of known breaking strength."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from mooring_core.arrays import Floats
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Gumbel, Law, Lognormal, Normal, Weibull
from mooring_core.probability.quadrature import states_of


@table_cache
def _overload_scores(load: Law, ratio: Law) -> tuple[Floats, Floats]:
    """Logarithms of strengths, and the normal score of Pf at each. The narrower law gives the nodes."""
    loads, ratios = states_of(load, 0.1, 8), states_of(ratio, 0.1, 8)
    load_kn, factors = np.maximum(loads.values, 1e-3 * load.mean), np.maximum(ratios.values, 0.05 * ratio.mean)
    logs = np.linspace(np.log(load_kn[0] / factors[-1]) - 1e-6, np.log(load_kn[-1] / factors[0]) + 1e-6, 2000)
    if ratio.sd / ratio.mean <= load.sd / load.mean:
        pf = load.exceedance(np.exp(logs)[:, None] * factors) @ ratios.probabilities
    else:
        pf = ratio.cdf(load_kn / np.exp(logs)[:, None]) @ loads.probabilities
    return logs, ndtri(np.clip(pf, 1e-30, 1 - 1e-15))


def _rounded(number: float) -> float:
    return float(f"{number:.13g}")


def _at_unit_scale(law: Law) -> tuple[Law, float]:
    """A law of the same shape, and the factor that gives this one. A scaled law then needs no new table."""
    match law:
        case Normal(size, spread) | Gumbel(size, spread) if size > 0:
            return type(law)(1.0, _rounded(spread / size)), size
        case Lognormal(size, shape) | Weibull(size, shape):
            return type(law)(1.0, _rounded(shape)), size
    return law, 1.0


def overload_pf(load: Law, ratio: Law, strength_kn: ArrayLike) -> Floats:
    """P(load > strength x ratio)."""
    (load, load_kn), (ratio, factor) = _at_unit_scale(load), _at_unit_scale(ratio)
    logs = np.log(np.maximum(strength_kn, 1e-300)) + math.log(factor / load_kn)
    return ndtr(np.interp(logs, *_overload_scores(load, ratio)))
