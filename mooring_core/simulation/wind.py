"""Gusty wind by the NPD profile and spectrum, and a turbine's thrust in it."""

import math

import numpy as np
from scipy import fft

from mooring_core.arrays import Floats
from mooring_core.study.sections.floater import Floater

AIR_DENSITY = 1.225


def mean_at(wind_m_s: Floats | float, height_m: float) -> Floats:
    """From an hour's mean at 10 m."""
    return wind_m_s * np.maximum(1 + 0.0573 * np.sqrt(1 + 0.15 * wind_m_s) * math.log(height_m / 10), 0.1)


def gust_spectrum(hertz: Floats, wind_m_s: float, height_m: float) -> Floats:
    """In (m/s)² per Hz."""
    reduced = 172 * hertz * (height_m / 10) ** (2 / 3) * (wind_m_s / 10) ** -0.75
    return 320 * (wind_m_s / 10) ** 2 * (height_m / 10) ** 0.45 / (1 + reduced**0.468) ** (5 / (3 * 0.468))


def hardest_wind_m_s(floater: Floater) -> float | None:
    """At 10 m, for the turbine's highest thrust."""
    if not floater.thrust_curve:
        return None
    speeds, (at_hub, _) = np.linspace(0, 100, 401), max(floater.thrust_curve, key=lambda row: row[1])
    return float(np.interp(at_hub, mean_at(speeds, floater.hub_height_m), speeds))


def wind_loads(floater: Floater, wind_m_s: float, span_s: float, steps: int, seed: int) -> Floats:
    """Shape (step, 3): the wind where the drag acts, that over the rotor, and the thrust of a rotor that stands still.

    The rotor evens out gusts over the time that the wind takes to travel one hub height.
    """
    columns = np.zeros((steps, 3))
    if wind_m_s < 1e-3:
        return columns
    hertz = np.arange(1, steps // 4) / span_s
    phases = np.exp(2j * np.pi * np.random.default_rng([seed, 1]).random(len(hertz)))

    def speeds(height_m: float, lag_s: float) -> Floats:
        sizes = np.sqrt(gust_spectrum(hertz, wind_m_s, height_m) / (2 * span_s)) / (1 + 2j * np.pi * hertz * lag_s)
        return fft.irfft(np.r_[mean_at(wind_m_s, height_m), sizes * phases], steps, norm="forward")

    columns[:, 0], at_hub = speeds(floater.wind_height_m, 0), float(mean_at(wind_m_s, floater.hub_height_m))
    if (
        floater.thrust_curve
        and floater.thrust_curve[0][0] <= at_hub * (1 + 1e-3)
        and at_hub * (1 - 1e-3) <= floater.thrust_curve[-1][0]
    ):
        columns[:, 1] = speeds(floater.hub_height_m, floater.hub_height_m / at_hub)
        columns[:, 2] = 1000 * np.interp(columns[:, 1], *np.transpose(floater.thrust_curve))
    return columns
