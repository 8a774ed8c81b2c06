"""Laws fitted to sea states, with virocon, as values for a study's `sea`."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.sea.climate import HOURS_PER_YEAR
from mooring_core.study.sections.sea import MAX_HS_M
from mooring_core.wording import round_step, significant

_CALM_HOURS, _STORMY_SHARE, _FEWEST_STORMS = 48, 0.01, 20
_WILDEST = 3  # times the highest Hs; a tail that goes further comes of too few storms
_LEAST_VARIANCE = 0.05**2  # of ln Tp, so that no contour ends in a needle
FAILURES = (RuntimeError, ValueError, TypeError, ArithmeticError)  # how SciPy and virocon say that a fit failed


@contextmanager
def _quietly() -> Iterator[None]:
    """The optimisers overflow on their way."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def height_laws(hs_m: Floats) -> dict[str, dict[str, float]]:
    """Those that could be fitted, by name."""
    laws = {}
    with _quietly():
        from virocon import ExponentiatedWeibullDistribution, WeibullDistribution

        with suppress(*FAILURES):
            (law := WeibullDistribution()).fit(hs_m, method="MoM")
            laws["weibull"] = law.alpha, law.beta, law.gamma, 1
        with suppress(*FAILURES):
            (law := ExponentiatedWeibullDistribution()).fit(hs_m, method="wlsq", weights="quadratic")
            laws["exponentiated_weibull"] = law.alpha, law.beta, 0, law.delta
    keys = ("weibull_scale_m", "weibull_shape", "weibull_location_m", "weibull_exponent")
    return {name: {key: significant(x, 6) for key, x in zip(keys, found, strict=True)} for name, found in laws.items()}


def period_law(hs_m: Floats, tp_s: Floats) -> dict[str, Any]:
    """Lognormal in classes of Hs, with smooth functions through their means and spreads."""

    def mean(x: Floats, a: float = 1, b: float = 1, c: float = 0.3) -> Floats:
        return a + b * x**c

    def spread(x: Floats, a: float = 0.01, b: float = 0.05, c: float = 0.3) -> Floats:
        return np.sqrt(a + b * np.exp(-c * x))

    with _quietly():
        import virocon

        means = virocon.DependenceFunction(mean, [(-20, 20), (0, 20), (0.05, 1)])
        spreads = virocon.DependenceFunction(spread, [(_LEAST_VARIANCE, 1), (0, 1), (0, 50)])
        classes = virocon.WidthOfIntervalSlicer(round_step(np.quantile(hs_m, 0.999) / 8), min_n_points=20)
        given = {"distribution": virocon.LogNormalDistribution(), "parameters": {"mu": means, "sigma": spreads}}
        heights = {"distribution": virocon.LogNormalDistribution(), "intervals": classes}
        virocon.GlobalHierarchicalModel([heights, given | {"conditional_on": 0}]).fit(np.c_[hs_m, tp_s])
    centre, scatter = ([significant(x, 5) for x in found.parameters.values()] for found in (means, spreads))
    return {"period_log_mean": [*centre, 0, 0], "period_log_variance": [*scatter, 1]}


def from_storm_peaks(hs_m: Floats, state_hours: float, years: Floats) -> Floats | None:
    """Return values by a generalised Pareto law for the highest Hs of each storm. The states are in order of time."""
    from scipy.stats import genpareto

    threshold = np.quantile(hs_m, 1 - _STORMY_SHARE)
    stormy = np.flatnonzero(hs_m > threshold)
    starts = np.flatnonzero(np.diff(stormy, prepend=-np.inf) * state_hours > _CALM_HOURS)
    if len(starts) < _FEWEST_STORMS:
        return None
    storms = len(starts) / (len(hs_m) * state_hours / HOURS_PER_YEAR) * years
    with _quietly():
        shape, _, scale = genpareto.fit(np.maximum.reduceat(hs_m[stormy], starts) - threshold, floc=0)
        heights = threshold + genpareto.isf(np.minimum(1 / storms, 1), shape, scale=scale)
    return heights if heights.max() < min(_WILDEST * hs_m.max(), MAX_HS_M) else None
