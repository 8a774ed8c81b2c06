import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mooring_core.study.distributions import Distribution
from tests import independent

FAMILIES = ["normal", "lognormal", "gumbel", "weibull", "uniform"]
WRITTEN = [
    *({"dist": family, "mean": 30, "cov": 0.2} for family in FAMILIES),
    {"dist": "lognormal", "median": 0.5, "log_sd": 0.2},
    {"dist": "gumbel", "mode": 6888.906, "cov": 0.1},
    {"dist": "weibull", "scale": 7000, "shape": 5.43},
    {"dist": "uniform", "low": 1, "high": 4},
]


@pytest.mark.parametrize("table", WRITTEN, ids=str)
def test_laws_match_scipy_in_both_tails(table):
    written, scores = Distribution(**table), np.linspace(-5.5, 5.5, 23)
    values, reference = written.law.at_score(scores), independent.frozen(written)
    np.testing.assert_allclose(values, independent.quantile(written)(scores), rtol=1e-8, atol=1e-12)
    np.testing.assert_allclose(written.law.exceedance(values), reference.sf(values), rtol=1e-6)
    assert written.law.moments() == pytest.approx((reference.mean(), reference.std()))


@given(st.sampled_from(FAMILIES), st.floats(0.01, 1e4), st.floats(0.001, 1.5), st.floats(0.1, 10))
def test_moments_are_as_written_and_scale(family, mean, cov, factor):
    written = Distribution(dist=family, mean=mean, sd=cov * mean)
    assert written.scaled(factor).law.moments() == pytest.approx((factor * mean, factor * cov * mean), rel=1e-6)


def test_refitting_the_thesis_weibull_gives_back_its_gumbel(semi):
    gumbel = semi.loads.intact_kn.with_tail_of("gumbel")
    assert gumbel.parameters == pytest.approx({"mode": 6888.9, "cov": 0.1}, rel=0.005)
    assert gumbel.with_tail_of("weibull").parameters == pytest.approx({"scale": 7000, "shape": 5.43}, rel=1e-5)
