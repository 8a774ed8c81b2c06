"""A cluster of lines as Daniels' brittle bundle (Mendoza et al., eq. 17)."""

import math
from functools import lru_cache

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.probability.laws import Law, from_moments


def bundle_cdf(lines: int, capacity: Law, loads: Floats) -> Floats:
    """P(the bundle breaks under each load): for every k, k lines or more are weaker than load / (lines - k + 1).

    Counting lines between those limits adds only positive terms, where Daniels' recursion would cancel.
    """
    weights = np.zeros((lines + 1, len(loads)))
    weights[0], before = 1.0, np.zeros(len(loads))
    for weakest in range(1, lines + 1):
        limit = capacity.cdf(loads / (lines - weakest + 1))
        grown, term = weights.copy(), np.ones(len(loads))
        for more in range(1, lines + 1):
            term = term * (limit - before) / more
            grown[more:] += weights[:-more] * term
        grown[:weakest] = 0
        weights, before = grown, limit
    return math.factorial(lines) * weights[lines]


@lru_cache(maxsize=256)
def cluster_failure(
    lines: int, capacity_cov: float, load_cov: float, intact_pf: float, load_share: float = 1.0
) -> tuple[float, tuple[float, ...]]:
    """The mean capacity over the mean load that gives `intact_pf`, and the Pf with 0 to all lines lost.

    The second is under `load_share` times that load.
    """
    from scipy.optimize import brentq

    capacity, load = from_moments("lognormal", 1, capacity_cov), from_moments("gumbel", 1, load_cov)
    edges = np.geomspace(capacity.at_score(-8.0), lines * capacity.at_score(8.0), 1500)
    middles = np.sqrt(edges[1:] * edges[:-1])
    strengths = [np.diff(bundle_cdf(left, capacity, edges)) for left in range(lines, 0, -1)]

    def failure(ratio: float, lost: int) -> float:
        return float(np.clip(strengths[lost] @ load.exceedance(middles * ratio / lines), 1e-300, 1))

    ratio = math.exp(brentq(lambda log: math.log(failure(math.exp(log), 0) / intact_pf), -3, 12, xtol=1e-10))
    return ratio, (*(failure(ratio / load_share, lost) for lost in range(lines)), 1.0)
