import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from mooring_core import design, load_study
from mooring_core.design.optimum import evaluate
from tests import independent

LIFE, RATE = "service.life_years", "service.corrosion_mm_per_year"
LOAD, RATIO = "loads.intact_kn", "chain.strength_ratio"
SMALL = {"design.diameter_range_mm": [40, 130], "loads.characteristic_kn": 3000, f"{LOAD}.scale": 2000}
STUDIES = {
    "preset": {},
    "small chain": SMALL,
    "very small chain": {"design.diameter_range_mm": [15, 70], f"{LOAD}.scale": 300, f"{RATE}.median": 0.1},
    "wide range": {"design.diameter_range_mm": [20, 300]},
    "large chain": {"design.diameter_range_mm": [150, 290], f"{LOAD}.scale": 21000},
    "gumbel load": {LOAD: {"dist": "gumbel", "mode": 5000, "cov": 0.15}},
    "fixed load": {LOAD: 8000},
    "narrow load": {LOAD: {"dist": "normal", "mean": 8000, "cov": 0.004}},
    "fixed corrosion and load": {LOAD: 8000, LIFE: 25, RATE: 0.37},
    "only the diameter scatters": {LOAD: 8000, LIFE: 25, RATE: 0.37, RATIO: 1.1},
    "only the rate scatters": {LOAD: 8000, LIFE: 25, RATIO: 1.1, "chain.diameter_cov": 0},
    "only the load scatters": {LIFE: 25, RATE: 0.4, RATIO: 1.1, "chain.diameter_cov": 0},
    "only life and rate scatter": {LOAD: 8000, RATIO: 1.1, "chain.diameter_cov": 0},
    "no corrosion": {RATE: 0},
    "heavy corrosion": {f"{RATE}.median": 0.8, f"{RATE}.log_sd": 0.3, "design.diameter_range_mm": [80, 280]},
    "other families": {
        LIFE: {"dist": "uniform", "low": 15, "high": 40},
        RATE: {"dist": "weibull", "mean": 0.4, "cov": 0.5},
        RATIO: {"dist": "lognormal", "mean": 1.2, "cov": 0.08},
        LOAD: {"dist": "lognormal", "mean": 5000, "cov": 0.15},
    },
    "normal rate that can be negative": {RATE: {"dist": "normal", "mean": 0.3, "sd": 0.25}},
}


@pytest.mark.parametrize("name", STUDIES)
@pytest.mark.parametrize("level", [1e-3, 1e-7])
def test_pf_is_within_two_percent_of_importance_sampling(name, level):
    study = load_study(values=STUDIES[name])
    curve = design.optimise(study).curves["R4"]
    place = np.abs(np.log(curve.failure_probability + 1e-300) - np.log(level)).argmin()
    assert level / 10 < curve.failure_probability[place] < level * 10
    expected = independent.uls_pf(study, "R4", curve.diameter_mm[place])
    assert curve.failure_probability[place] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("name", ["small chain", "fixed load", "other families"])
def test_optimum_is_within_half_a_millimetre(name):
    study = load_study(values=STUDIES[name])
    best = design.optimise(study).by_grade["R4"]

    def cost(diameter):
        return 0.0219 * diameter**2 * 12000 * 54.72e-6 + 4670 * independent.uls_pf(study, "R4", diameter, 15)

    diameters = best.diameter_mm + np.linspace(-1.5, 1.5, 7)
    fit = np.polynomial.Polynomial.fit(diameters, [cost(d) for d in diameters], 3)
    expected = optimize.minimize_scalar(fit, bounds=diameters[[0, -1]])
    assert best.diameter_mm == pytest.approx(expected.x, abs=0.3)
    assert best.expected_cost == pytest.approx(expected.fun, rel=0.002)


def test_normal_load_and_resistance_have_a_closed_form():
    values = {RATE: 0, "chain.diameter_cov": 0, LOAD: {"dist": "normal", "mean": 7000, "sd": 600}}
    strength = independent.mbs(100, "R4")
    expected = stats.norm.cdf((7000 - 1.1 * strength) / np.hypot(600, 0.044 * strength))
    assert evaluate(load_study(values=values), "R4", 100).failure_probability == pytest.approx(expected, rel=0.003)


def test_with_nothing_uncertain_the_optimum_just_carries_the_load():
    study = load_study(values={LOAD: 8000, LIFE: 20, RATE: 0.5, RATIO: 1, "chain.diameter_cov": 0})
    best = design.optimise(study).by_grade["R4"]
    needed = 10 + optimize.brentq(lambda d: independent.mbs(d, "R4") - 8000, 50, 150)
    assert needed <= best.diameter_mm < needed + 0.5
    assert best.failure_probability < 1e-9


@pytest.mark.parametrize(("values", "diameter"), [({}, 100), ({**SMALL, "loads.one_lost_kn": 2600}, 62)])
def test_progressive_failure_matches_simulated_storms(values, diameter):
    study = load_study(values={**values, "design.network": "progressive"})
    lost = independent.progressive_losses(study, "R4", diameter)
    found = evaluate(study, "R4", diameter)
    risk = (0.0219 * diameter**2 * 54.72e-3 + 5.5) * lost + 150 * (lost > 0) + 5000 * (lost == 3)
    for ours, sample in [
        (found.failure_probability, lost > 0),
        (found.system_failure_probability, lost == 3),
        (found.risk, risk),
    ]:
        assert ours == pytest.approx(sample.mean(), abs=4 * stats.sem(sample))


@given(
    scale=st.floats(500, 20000),
    rate=st.floats(0.01, 2),
    cov=st.floats(0, 0.05),
    network=st.sampled_from(["uls", "safety_factor", "progressive"]),
)
def test_curves_are_ordered_and_the_optimum_is_their_least(scale, rate, cov, network):
    values = {f"{LOAD}.scale": scale, f"{RATE}.median": rate, "chain.diameter_cov": cov, "design.network": network}
    result = design.optimise(load_study(values=values | {"loads.characteristic_kn": 6900}))
    pf = np.array([curve.failure_probability for curve in result.curves.values()])
    assert ((pf >= 0) & (pf <= 1)).all()
    assert (np.diff(pf, axis=0) <= 1e-10).all()
    assert (np.diff(pf, axis=1) <= 1e-10).all()
    assert result.optimum.expected_cost <= min(c.expected_cost.min() for c in result.curves.values()) * (1 + 1e-9)
    assert result.code_optimum.safety_factor >= 2.2
    assert result.code_optimum.expected_cost >= result.optimum.expected_cost * (1 - 1e-6)
