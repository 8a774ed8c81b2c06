import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mooring_core import design, load_study
from mooring_core.design.choices import search_tables
from mooring_core.sensitivity.information import QUANTITIES, Information


@settings(max_examples=15)
@given(
    quantity=st.sampled_from(QUANTITIES),
    network=st.sampled_from(["uls", "safety_factor", "progressive"]),
    resolution=st.sampled_from(["converged", "published"]),
    scale=st.floats(4000, 12000),
    error=st.floats(0.01, 2),
)
def test_a_test_is_worth_between_nothing_and_perfect_information(quantity, network, resolution, scale, error):
    values = {"design.network": network, "design.resolution": resolution, "loads.intact_kn.scale": scale}
    known = Information(load_study(values=values), quantity)
    assert 0 <= known.of_test(2 * error) <= known.of_test(error) + 1e-3 * known.perfect <= known.perfect * 1.002
    assert known.of_test(0) == pytest.approx(known.perfect)
    assert known.of_test(1e6) == pytest.approx(0, abs=1e-9)


def test_a_noisy_test_matches_the_conjugate_normal_update(semi):
    """After a reading, a normal life is normal again, so each posterior is a study of its own."""
    sd, noise = 6.0, 4.5
    study = semi.with_values({"service.life_years.sd": sd})
    shift = sd**2 / np.hypot(sd, noise)
    scores, weights = np.polynomial.hermite_e.hermegauss(9)
    after = [
        design.optimise(
            study.with_values({"service.life_years.mean": 30 + shift * u, "service.life_years.sd": shift * noise / sd})
        ).optimum.expected_cost
        for u in scores
    ]
    expected = design.optimise(study).optimum.expected_cost - np.average(after, weights=weights)
    known = Information(study, "service_life")
    assert known.of_test(noise / 30) == pytest.approx(expected, rel=0.01)
    middle = known.outcomes(noise / 30)[3]
    assert (middle.reading, middle.expected_cost) == pytest.approx((30, after[4]), rel=0.002)


def test_what_is_fixed_is_worth_nothing(semi):
    known = Information(semi.with_values({"service.life_years": 30}), "service_life")
    assert (known.perfect, known.of_test(0.1), known.outcomes(0.1)) == (0, 0, ())


@settings(max_examples=8)
@given(scale=st.floats(4000, 12000), rate=st.floats(0.05, 1), cov=st.floats(0, 0.03))
def test_many_expectations_at_once_are_those_of_the_resistance_table(scale, rate, cov):
    values = {"loads.intact_kn.scale": scale, "service.corrosion_mm_per_year.median": rate, "chain.diameter_cov": cov}
    study, sizes = load_study(values=values), np.array([[90.0, 111.3, 150.0]])
    line = search_tables(study)
    functions = line.overload_given(study.loads.intact_kn.law)[1]
    written_out = np.tensordot(functions, line.resistance(sizes), (-1, -1))
    assert line.expect_many(functions, sizes) == pytest.approx(written_out, abs=1e-13)
