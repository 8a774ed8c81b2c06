import math

import numpy as np
import pytest

from mooring_core import Study
from mooring_core.line.fatigue import calibrated_stress_factor, failed_and_intact, level_factors
from tests.independent import quantile


def test_mendoza_table_4():
    found = [4.4 * calibrated_stress_factor(Study().fatigue, life, 1e-5) for life in (20, 25, 30, 35, 40)]
    np.testing.assert_allclose(found, [5.01, 4.65, 4.38, 4.16, 3.98], atol=0.006)


@pytest.mark.parametrize(
    "values",
    [
        {"stress_scale_mpa.mean": 7},
        {"stress_scale_mpa": {"dist": "gumbel", "mean": 6, "cov": 0.3}, "miner_sum.dist": "normal"},
        {"stress_scale_mpa": 9, "sn_log10_scatter": 0, "sn_log10_k.dist": "uniform", "miner_sum.dist": "weibull"},
    ],
)
def test_any_family_against_sampling(values):
    fatigue = Study().with_values({f"fatigue.{key}": value for key, value in values.items()}).fatigue
    u = np.random.default_rng(3).standard_normal((6, 400_000))
    names = ("stress_scale_mpa", "sn_log10_k", "corrosion_exponent", "sn_log10_scatter", "miner_sum")
    stress, log_k, exponent, scatter, miner = (quantile(getattr(fatigue, n))(z) for n, z in zip(names, u, strict=False))
    damage = 1e5 * 30 * stress**3 * math.gamma(1 + 3 / 0.8) * 5.0**-exponent / 10 ** (log_k + scatter * u[5])
    assert failed_and_intact(fatigue, 30 * level_factors(fatigue)[4])[0] == pytest.approx(
        np.mean(damage > miner), rel=0.04
    )
