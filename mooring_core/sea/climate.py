"""A study's joint model of wave height and period."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from mooring_core.arrays import Floats
from mooring_core.study import StudyError
from mooring_core.study.sections.sea import MAX_HS_M, MAX_TP_S, Sea
from mooring_core.wording import amount

HOURS_PER_YEAR = 365.25 * 24
_CALM_M = 1e-3


def _weibull_below(sea: Sea, hs_m: ArrayLike) -> Floats:
    reduced = np.maximum(np.subtract(hs_m, sea.weibull_location_m), 0) / sea.weibull_scale_m
    return (-np.expm1(-(reduced**sea.weibull_shape))) ** sea.weibull_exponent


def height_at(sea: Sea, exceedance: ArrayLike) -> Floats:
    """The Hs that this share of all states passes. A lognormal part is scaled to meet the Weibull."""
    below = np.log1p(-np.clip(exceedance, 1e-15, 1 - 1e-15))
    reduced = -np.log(np.maximum(-np.expm1(below / sea.weibull_exponent), 1e-300))
    heights = sea.weibull_location_m + sea.weibull_scale_m * reduced ** (1 / sea.weibull_shape)
    if sea.lognormal_below_m:
        spread, share = np.sqrt(sea.log_variance), max(float(_weibull_below(sea, sea.lognormal_below_m)), 1e-300)
        within = np.minimum(np.exp(below) / share, 1) * ndtr((np.log(sea.lognormal_below_m) - sea.log_mean) / spread)
        heights = np.where(heights < sea.lognormal_below_m, np.exp(sea.log_mean + spread * ndtri(within)), heights)
    return np.maximum(heights, _CALM_M)


def period_at(sea: Sea, hs_m: ArrayLike, score: ArrayLike = 0) -> Floats:
    """The peak period that lies so many standard deviations of its logarithm above the median."""
    hs_m, (a, b, c, d, e), (floor, size, decay, power) = np.asarray(hs_m), sea.period_log_mean, sea.period_log_variance
    with np.errstate(over="ignore", invalid="ignore"):
        mean = a + b * hs_m**c + d * np.log(np.maximum(hs_m + e, _CALM_M))
        periods = np.exp(mean + np.sqrt(floor + size * np.exp(-decay * hs_m**power)) * score)
    return np.clip(np.nan_to_num(periods, nan=MAX_TP_S), 0.3, MAX_TP_S)


def exceedance_of(years: ArrayLike, state_hours: float) -> Floats:
    """The share of states that comes once in so many years."""
    return state_hours / (HOURS_PER_YEAR * np.asarray(years))


def return_height_m(sea: Sea, years: float) -> float:
    height = float(height_at(sea, exceedance_of(years, sea.state_hours)))
    if height > MAX_HS_M:
        raise StudyError(f"sea.weibull_shape: the {years:g}-year Hs would be {amount(height)} m. Check the law of Hs.")
    if not 0.3 < (period := float(period_at(sea, height))) < MAX_TP_S:
        raise StudyError(f"sea.period_log_mean: it takes the period of Hs {amount(height)} m past {period:g} s.")
    return height


def contour(sea: Sea, years: float, angles_deg: ArrayLike) -> tuple[Floats, Floats]:
    """Hs and Tp by inverse FORM. The angle is 0 at the highest Hs, and periods are longer above it.

    The tests hold it to virocon's, which takes seconds to import and has no law of two parts.
    """
    radius, angles = -ndtri(exceedance_of(years, sea.state_hours)), np.radians(angles_deg)
    heights = height_at(sea, ndtr(-radius * np.cos(angles)))
    return heights, period_at(sea, heights, radius * np.sin(angles))
