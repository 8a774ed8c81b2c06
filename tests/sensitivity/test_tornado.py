import pytest

from mooring_core import design
from mooring_core.sensitivity.tornado import input_tornado
from tests import independent


def bars(study, **settings):
    tornado = input_tornado(study.with_values({f"sensitivity.{key}": value for key, value in settings.items()}))
    return tornado, {bar.key: bar for bar in tornado.bars}


def test_a_pf_bar_matches_importance_sampling(semi):
    _, found = bars(semi, target="failure_probability", design="current", spread=0.2)
    raised = semi.with_values({"service.corrosion_mm_per_year.median": 0.6})
    assert found["service.corrosion_mm_per_year"].at_high == pytest.approx(independent.uls_pf(raised, "R4", 143), 0.02)
    assert "chain.price_per_kg" not in found


def test_cost_bars_are_linear_in_the_costs_and_sorted(semi):
    tornado, found = bars(semi, target="expected_cost")
    assert found["chain.price_per_kg"].at_high - tornado.base == pytest.approx(0.1 * tornado.design.production_cost)
    widths = [abs(bar.at_high - bar.at_low) for bar in tornado.bars]
    assert widths == sorted(widths, reverse=True)


def test_the_safety_factor_is_optimised_for_each_bar(semi):
    _, found = bars(semi, target="safety_factor")
    expected = design.optimise(semi.with_values({"loads.intact_kn.scale": 7700})).optimum.safety_factor
    assert found["loads.intact_kn"].at_high == pytest.approx(expected)


def test_a_bar_stops_at_the_inputs_limit_and_a_fixed_input_has_no_scatter(semi):
    _, found = bars(semi.with_values({"service.life_years": 30}), spread=0.5)
    assert found["design.system_failure_given_line"].high == pytest.approx(1)
    assert "service.life_years.sd" not in found
