import pytest

from mooring_core import StudyError, design
from mooring_core.probability.cache import table_cache


def rebuilt(study, values):
    table_cache.clear()
    design.optimise(study)
    table_cache.builds.clear()
    design.optimise(study.with_values(values))
    return set(table_cache.builds)


@pytest.mark.parametrize("network", ["uls", "safety_factor", "progressive"])
def test_a_cost_change_rebuilds_no_table(semi, network):
    costs = {"consequence_class": "class1", "chain.price_per_kg.R4": 40, "system.line_length_m": 700}
    assert rebuilt(semi.with_values({"design.network": network}), costs) == set()


def test_a_load_change_rebuilds_only_what_depends_on_the_load(semi):
    assert rebuilt(semi, {"loads.intact_kn.scale": 9000}) == {
        "overload_by_resistance",
        "expect_by_made",
        "break_probabilities",
    }


def test_the_headline_sets_the_code_beside_the_optimum(semi):
    assert design.optimise(semi).headline == (
        "R4S chain of 110 mm is cheapest: 192 MNOK at safety factor 1.45. "
        "The code asks for 2.2, which costs 85 MNOK more."
    )


def test_an_optimum_that_meets_the_code_is_the_code_optimum(semi):
    result = design.optimise(semi.with_values({"consequences.class3.code_safety_factor": 1.2}))
    assert result.code_optimum == result.optimum
    assert "meets the code" in result.headline


def test_a_code_factor_out_of_reach_names_the_diameter_that_it_takes(semi):
    study = semi.with_values({"design.diameter_range_mm": [80, 125]})
    result = design.optimise(study)
    assert result.code_optimum is None
    assert "R5 of 132 mm" in result.warnings[0]
    assert result.current.failure_probability == pytest.approx(design.optimise(semi).current.failure_probability, 0.01)


def test_an_optimum_on_the_edge_is_flagged(semi):
    result = design.optimise(semi.with_values({"design.diameter_range_mm": [130, 180]}))
    assert result.optimum.diameter_mm == 130
    assert "edge" in result.warnings[0]


def test_a_chain_that_corrodes_away_fails_and_says_why(semi):
    result = design.optimise(semi.with_values({"service.corrosion_mm_per_year": 15}))
    assert result.current.failure_probability == pytest.approx(1)
    assert "corrodes away" in result.warnings[0]


def test_no_safety_factor_can_be_chosen_within_the_allowance(semi):
    with pytest.raises(StudyError, match="corrosion_allowance_mm"):
        design.optimise(semi.with_values({"design.network": "safety_factor", "service.corrosion_allowance_mm": 90}))


@pytest.mark.parametrize(
    ("network", "consequences", "cost", "diameter"),
    [
        ("uls", "class1", 185, 105.5),
        ("uls", "class3", 255, 126),
        ("progressive", "class1", 216, 109),
        ("progressive", "class3", 251, 126),
    ],
)
def test_the_thesis_bins_give_the_separately_computed_optima(semi, network, consequences, cost, diameter):
    values = {"design.resolution": "published", "design.network": network, "consequence_class": consequences}
    best = design.optimise(semi.with_values(values)).optimum
    assert best.expected_cost == pytest.approx(cost, rel=0.01)
    assert best.diameter_mm == pytest.approx(diameter, abs=0.5)
