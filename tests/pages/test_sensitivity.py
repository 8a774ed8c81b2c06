import pytest

from mooring_core import Study


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"design.network": "progressive", "sensitivity.target": "failure_probability", "sensitivity.test_of": "load"},
        {"design.network": "safety_factor", "sensitivity.target": "safety_factor", "design.resolution": "published"},
        {"service.life_years": 30, "service.corrosion_mm_per_year": 0, "loads.intact_kn": 5000},
        {"chain.diameter_mm": 250, "sensitivity.design": "current", "sensitivity.target": "failure_probability"},
    ],
    ids=str,
)
def test_every_tab_opens(visit, semi, values):
    page = visit("sensitivity", semi.with_values(values))
    page.open_everything()
    assert page.study == semi.with_values(values)


def test_evidence_changes_the_decision_and_impossible_evidence_gets_a_message(visit):
    page = visit("sensitivity", Study())
    page.tab("Network")
    page.set("number_input", "at:corrosion_rate", 0.7)
    app = page.click("Add evidence")
    assert any("with this evidence: R4S of 117 mm" in text.value for text in app.markdown)
    page.set("selectbox", "relation", "below")
    app = page.click("Add evidence")
    assert "impossible" in app.error[0].value
