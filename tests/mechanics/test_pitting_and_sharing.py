import numpy as np
import pytest
from scipy import stats

from mooring_core.mechanics.load_sharing import bundle_cdf, cluster_failure
from mooring_core.mechanics.pitting import FITTED_TEMPERATURES_C, level_given_depth, mean_pit_depth_mm, pit_growth
from mooring_core.probability.laws import Lognormal


def test_mendoza_table_1():
    growth = pit_growth(FITTED_TEMPERATURES_C)
    np.testing.assert_allclose(growth.onset_years, [3.60, 2.79, 2.30, 1.86, 1.53, 1.24], atol=0.006)
    np.testing.assert_allclose(growth.factor, [1.064, 1.100, 1.108, 1.110, 1.111, 1.116], rtol=0.005)
    np.testing.assert_allclose(growth.exponent, [0.616, 0.562, 0.539, 0.526, 0.519, 0.518], rtol=0.006)


@pytest.mark.parametrize("temperature", [-2, 11, 35])
def test_pits_grow_from_zero_without_a_jump(temperature):
    steps = np.diff(mean_pit_depth_mm(np.linspace(0, 20, 20001), temperature), prepend=0)
    assert steps.min() >= 0 and steps.max() < 0.005


def test_the_deepest_pits_are_level_7():
    assert list(level_given_depth(np.array([0.01, 0.7, 40.0])).argmax(axis=1)) == [0, 2, 6]


def test_the_bundle_against_sorted_samples():
    strengths = np.sort(stats.lognorm(0.3).rvs((200_000, 7), random_state=1))
    capacity, loads = (strengths * np.arange(7, 0, -1)).max(axis=1), np.array([4.0, 5, 6])
    np.testing.assert_allclose(bundle_cdf(7, Lognormal(1, 0.3), loads), (capacity < loads[:, None]).mean(1), atol=0.004)


def test_four_lines_in_a_cluster():
    ratio, pfs = cluster_failure(4, 0.15, 0.3, 1e-5)
    assert ratio == pytest.approx(4.493, abs=0.002)
    np.testing.assert_allclose(pfs, [1e-5, 3.131e-4, 1.028e-2, 0.3178, 1], rtol=0.002)
