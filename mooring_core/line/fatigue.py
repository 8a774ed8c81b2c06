"""The probability of fatigue failure (Mendoza et al., eqs. 10 to 16).

A segment fails when its margin, ln(Miner sum x intercept x scatter / stress scale ^ slope), is below the logarithm
of its exposure: years x level ^ -exponent, times a constant. The margin's distribution is tabulated once.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from mooring_core.arrays import Floats
from mooring_core.mechanics.fatigue import sn_damage
from mooring_core.probability.cache import table_cache
from mooring_core.probability.grids import Grid
from mooring_core.probability.laws import Law, Lognormal, Normal, weibull_moment
from mooring_core.probability.quadrature import States, positive_states, project, states_of
from mooring_core.study.sections.inspection import Fatigue
from mooring_core.study.sections.integrity import LEVELS

_LN_10 = math.log(10)


@table_cache
def margin_scores(miner: Law, log10_k: Law, stress: Law, scatter: Law, slope: float) -> tuple[Floats, Floats]:
    """Margins, and the normal score of P(margin below each). Terms that are not normal are convolved in."""
    centre, variance, others = 0.0, 0.0, []
    for law, weight, logged in ((miner, 1.0, True), (log10_k, _LN_10, False), (stress, -slope, True)):
        if logged and isinstance(law, Lognormal):
            centre, variance = centre + weight * math.log(law.median), variance + (weight * law.log_sd) ** 2
        elif not logged and isinstance(law, Normal):
            centre, variance = centre + weight * law.centre, variance + (weight * law.spread) ** 2
        else:
            states = states_of(law, 0.01, 7.5)
            values = np.log(np.maximum(states.values, 1e-4 * law.mean)) if logged else states.values
            others.append(States(weight * values, states.probabilities))
    scatters = positive_states(scatter, 0.25, 7)
    sd = np.sqrt(variance + (_LN_10 * scatters.values) ** 2 + 1e-8)
    reach = 9 * min(sd.max(), 3 * sd @ scatters.probabilities)
    step = (2 * reach + sum(np.ptp(term.values) for term in others)) / 3000
    mass = np.ones(1)
    for term in others:
        grid = Grid.covering(0, np.ptp(term.values), step)
        centre += term.values.min()
        mass = np.convolve(mass, project(grid.position(term.values - term.values.min()), term.probabilities, grid.size))
    half = math.ceil(reach / step)
    offsets = np.arange(-half - len(mass) + 1, half + len(mass)) * step
    below, above = (
        np.convolve(ndtr(side * offsets[:, None] / sd) @ scatters.probabilities, mass, "valid") for side in (1, -1)
    )
    scores = np.where(below < 0.5, ndtri(np.clip(below, 1e-300, 0.5)), -ndtri(np.clip(above, 1e-300, 0.5)))
    return centre + offsets[len(mass) - 1 :], scores


def own_margin_scores(fatigue: Fatigue, blur: float) -> tuple[Floats, Floats]:
    """The same under a known stress scale of 1 MPa, with a normal term of sd `blur` added."""
    stress = Lognormal(1, blur / fatigue.sn_slope)
    laws = (fatigue.miner_sum.law, fatigue.sn_log10_k.law, stress, fatigue.sn_log10_scatter.law)
    return margin_scores(*laws, fatigue.sn_slope)


def yearly_demand(fatigue: Fatigue) -> float:
    """What one year of exposure sets against the margin."""
    return sn_damage(fatigue.cycles_per_year, weibull_moment(1, fatigue.stress_shape, fatigue.sn_slope), 1)


def exponent_states(fatigue: Fatigue) -> States:
    return states_of(fatigue.corrosion_exponent.law, 0.25, 7)


def factors_at(exponents: Floats) -> Floats:
    """Damage over that of uncorroded chain, shape (level, exponent)."""
    return np.arange(1, LEVELS + 1)[:, None] ** -np.clip(exponents, -50, 50)


def level_factors(fatigue: Fatigue) -> Floats:
    return factors_at(exponent_states(fatigue).values)


def failed_and_intact(fatigue: Fatigue, exposure_years: ArrayLike) -> tuple[Floats, Floats]:
    """Pf and its complement, from exposures in years of uncorroded chain. Their last axis is the exponent's."""
    laws = (fatigue.miner_sum.law, fatigue.sn_log10_k.law, fatigue.stress_scale_mpa.law, fatigue.sn_log10_scatter.law)
    margins, scores = margin_scores(*laws, fatigue.sn_slope)
    demand = yearly_demand(fatigue) * np.asarray(exposure_years)
    score = np.interp(np.log(np.maximum(demand, 1e-300)), margins, scores, left=-np.inf)
    weights = exponent_states(fatigue).probabilities
    return np.minimum(ndtr(score) @ weights, 1.0), np.minimum(ndtr(-score) @ weights, 1.0)


def pf_between(fatigue: Fatigue, start: ArrayLike, end: ArrayLike) -> Floats:
    """Pf between two exposures, given survival to the first."""
    (failed, intact), (later, left) = failed_and_intact(fatigue, start), failed_and_intact(fatigue, end)
    added = np.where(later < 0.5, later - failed, intact - left)
    return np.where(intact > 1e-15, np.clip(added / np.maximum(intact, 1e-15), 0, 1), 1.0)


def calibrated_stress_factor(fatigue: Fatigue, life_years: float, target_pf: float) -> float:
    """The factor on the stress that gives an uncorroded segment a target Pf over its life (the paper's Table 4)."""
    from scipy.optimize import brentq

    def excess(log_factor: float) -> float:
        exposure = life_years * math.exp(log_factor) * level_factors(fatigue)[0]
        return float(failed_and_intact(fatigue, exposure)[0]) - target_pf

    return math.exp(brentq(excess, -300, 300) / fatigue.sn_slope)
