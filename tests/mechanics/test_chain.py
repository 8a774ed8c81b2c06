import pytest
from hypothesis import given
from hypothesis import strategies as st

from mooring_core.mechanics import chain


def test_rindal_characteristic_load_is_r4_of_128_mm_over_2_2():
    assert chain.breaking_strength_kn(128, "R4") / 2.2 == pytest.approx(6888.906, rel=1e-6)


@given(st.floats(1, 350), st.sampled_from(["R3", "R4S", "R5"]))
def test_strength_inverts_exactly(diameter, grade):
    strength = chain.breaking_strength_kn(diameter, grade)
    assert chain.diameter_for_strength_mm(strength, grade) == pytest.approx(diameter, rel=1e-9)


@pytest.mark.parametrize(("link", "kg_per_m"), [("studlink", 219), ("studless", 199)])
def test_production_is_mass_times_length_times_price(semi, link, kg_per_m):
    study = semi.with_values({"chain.link": link})
    assert chain.production_cost(study, 100, "R4") == pytest.approx(kg_per_m * 12_000 * 54.72 / 1e6)
