import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mooring_core import design
from mooring_core.design.refinements import illustrative, waterfall
from mooring_core.line.strength import LineRatio
from mooring_core.probability.laws import Normal
from mooring_core.sensitivity.information import Information
from tests.independent import mbs, quantile


def refined(study, **values):
    return study.with_values({"chain.diameter_mm": 108} | {f"design.{key}": value for key, value in values.items()})


@given(st.integers(2, 5000), st.floats(0, 0.999), st.floats(-5, 0))
def test_the_series_effect_lies_within_rindals_eq_8(links, correlation, score):
    one = stats.norm.cdf(score)
    line = LineRatio(Normal(1.1, 0.044), links, correlation, 0).cdf(1.1 + 0.044 * score)
    assert one * 0.999 <= line <= -np.expm1(links * np.log1p(-one)) * 1.005


def storms(study, count=400_000):
    """Lines lost in the progressive network with every refinement drawn, and the first line's rate."""
    random, settings = np.random.default_rng(3), study.design

    def scores(correlation, shared, shape):
        return np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * random.standard_normal(shape)

    shape, storm = (3, count), random.standard_normal(count)
    rate = quantile(study.service.corrosion_mm_per_year)(
        scores(settings.rate_correlation, random.standard_normal(count), shape)
    )
    diameter = random.normal(108, 0.015 * 108, shape) - rate * random.normal(30, 3.0398, shape)
    links = scores(settings.link_correlation, random.standard_normal(shape), (settings.links_in_series, *shape))
    strength, failed = mbs(diameter, "R4"), np.zeros(shape, bool)
    for _ in range(3):
        scale = np.array([7000, 12600, 15000, 15000])[failed.sum(axis=0)]
        load = scale * stats.weibull_min.ppf(stats.norm.cdf(scores(settings.load_correlation, storm, shape)), 5.43)
        failed |= load + settings.pretension_share * strength > strength * (1.1 + 0.044 * links.min(axis=0))
    return failed.sum(axis=0)


@pytest.mark.parametrize(
    "values",
    [
        {
            "links_in_series": 6,
            "link_correlation": 0.4,
            "pretension_share": 0.1,
            "rate_correlation": 0.6,
            "load_correlation": 0.7,
        },
        {"rate_correlation": 1, "load_correlation": 1},
        {"rate_correlation": 0.8, "risk_tolerance": 2000, "lives_lost": 10, "cost_per_life": 30},
    ],
)
def test_the_refinements_against_simulated_storms(semi, values):
    study = refined(semi, network="progressive", **values)
    ours, lost = design.optimise(study).current, storms(study)
    assert ours.failure_probability == pytest.approx(np.mean(lost > 0), rel=0.02)
    assert ours.system_failure_probability == pytest.approx(np.mean(lost == 3), rel=0.025)
    costs = 20 * lost + 150 * (lost > 0) + (5000 + 30 * values.get("lives_lost", 0)) * (lost == 3)
    expected = 2000 * np.log(np.exp(costs / 2000).mean()) if "risk_tolerance" in values else costs.mean()
    assert ours.risk == pytest.approx(expected, rel=0.025)


def test_risk_aversion_in_closed_form_and_in_the_limit(semi):
    pf = design.optimise(refined(semi)).current.failure_probability
    expected = 1000 * np.log(1 - pf + 0.1 * pf * np.exp(0.17) + 0.9 * pf * np.exp(5.17))
    assert design.optimise(refined(semi, risk_tolerance=1000)).current.risk == pytest.approx(expected)
    values = [Information(refined(semi, risk_tolerance=t), "corrosion_rate").perfect for t in (0, 1e8, 1000)]
    assert values[0] == pytest.approx(values[1], rel=1e-3) and values[2] > values[0]


@pytest.mark.parametrize(("key", "quantity"), [("rate_correlation", "corrosion_rate"), ("load_correlation", "load")])
def test_information_on_one_line_is_worth_more_when_lines_are_alike(semi, key, quantity):
    studies = [refined(semi, network="progressive", **{key: rho}) for rho in (0, 1e-4, 0.5, 0.95)]
    known = [Information(study, quantity) for study in studies]
    values = [information.perfect for information in known]
    assert values[1] == pytest.approx(values[0], rel=0.03) and values[0] < values[2] < values[3]
    assert known[2].blind_cost == pytest.approx(design.optimise(studies[2]).optimum.expected_cost, rel=0.003)


def test_the_waterfall_runs_from_the_plain_optimum_to_the_refined_one(semi):
    study = semi.with_values(illustrative(semi))
    first, *_, last = steps = waterfall(study)
    assert (first.optimum, last.optimum) == (design.optimise(semi).optimum, design.optimise(study).optimum)
    assert (np.diff([step.optimum.expected_cost for step in steps]) > 0).all()
