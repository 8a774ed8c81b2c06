import json

import pytest

from mooring_core import Study, load_study
from mooring_core.study.cautions import cautions

ANALYSES = ["design", "whole-life", "inspection", "policy", "cracks", "reliability"]
OWN = {
    "north-sea-semi": ["design", "policy"],
    "north-sea-inspection": ["inspection"],
    "turret-ship-cracks": ["cracks"],
    "spm-buoy": ["reliability"],
    "wave-energy-p60": ["reliability"],
    "north-sea-platform": ANALYSES,
    None: ANALYSES,
}


@pytest.mark.parametrize("preset", OWN)
def test_a_preset_is_spared_on_its_own_pages_and_warns_of_defaults_on_the_rest(preset):
    for analysis in ANALYSES:
        found = " ".join(cautions(load_study(preset), analysis))
        assert not found if analysis in OWN[preset] else found, analysis


@pytest.mark.parametrize("command", ["design", "sensitivity", "inspection", "policy", "cracks"])
def test_the_command_line_says_when_it_answers_for_the_defaults(mooring, command):
    assert "for the defaults" in " ".join(json.loads(mooring(command, "spm-buoy", "--json")[1])["warnings"])


def test_inputs_of_its_own_end_that_warning_and_the_default_platform_never_has_it():
    assert "defaults" not in " ".join(cautions(load_study("spm-buoy", {"loads.intact_kn": 900}), "design"))
    assert not cautions(load_study(values={"chain.diameter_mm": 120}), "design")
    assert "no fatigue stress" in cautions(load_study(values={"name": "Mine", "loads.intact_kn": 900}), "whole-life")[0]


def test_a_published_case_is_spared_only_until_it_is_changed(semi):
    assert not cautions(semi.with_values({"consequence_class": "class1", "design.network": "progressive"}), "design")
    stormy = semi.with_values({"loads.intact_kn.scale": 12000})
    assert all(
        "characteristic_kn is 6,889 kN where it would be 11,559" in cautions(stormy, a)[0]
        for a in OWN["north-sea-semi"]
    )


def test_a_set_key_warns_beyond_a_tenth_and_only_where_it_is_read():
    near, far = (Study().with_values({"policy.years": years}) for years in (27, 26))
    assert not cautions(near, "policy") and not cautions(far, "design")
    assert "policy.years is 26 years where it would be 30" in cautions(far, "policy")[0]


def test_a_life_longer_than_a_policy_can_cover_says_so():
    assert (
        "limit of 60, short of the study's 80" in cautions(load_study(values={"service.life_years": 80}), "policy")[0]
    )


@pytest.mark.parametrize(
    ("values", "analysis", "warning"),
    [
        ({"loads.intact_kn.cov": 0.3}, "whole-life", "the annual Pf is too low"),
        ({"service.corrosion_mm_per_year.median": 0.8}, "design", "Corrosion takes 20.9 mm"),
        ({"service.life_years.mean": 35}, "whole-life", "flatters the chain"),
        ({"service.now_years": 25}, "cracks", "at the end of its life"),
    ],
)
def test_an_input_that_would_flatter_the_answer_gets_a_warning(values, analysis, warning):
    assert warning in cautions(load_study("north-sea-platform", values), analysis)[0]
