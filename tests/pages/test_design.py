import pytest

from mooring_core import Study, load_study


@pytest.mark.parametrize("network", ["uls", "safety_factor", "progressive"])
def test_every_tab_and_input_opens_without_changing_the_study(visit, semi, network):
    study = semi.with_values({"design.network": network})
    page = visit("design", study)
    page.open_everything()
    assert page.study == study


def test_a_slider_moves_the_answer_and_reset_undoes_it(visit):
    page = visit("design", Study())
    before = page.headline, page.chart
    page.set("slider", "slider:loads.intact_kn", 9000.0)
    assert "123 mm" in page.headline
    assert page.chart != before[1]
    page.held["study_menu"] = True
    page.run()
    page.click("Reset")
    assert (page.headline, page.chart) == before
    assert page.app.slider(key="slider:loads.intact_kn").value == 7000


def test_pinned_curves_stay(visit):
    page = visit("design", Study())
    page.click("Pin these curves")
    page.set("slider", "slider:loads.intact_kn", 9000.0)
    assert "Pinned" in page.chart
    assert page.app.session_state["pinned"].optimum.diameter_mm == pytest.approx(110.1, abs=0.1)
    page.click("Unpin curves")
    assert "Pinned" not in page.chart


def test_the_gumbel_is_one_switch(visit):
    page = visit("design", Study())
    page.expand("All inputs")
    page.set("button_group", "load_tail", "gumbel")
    assert "197 MNOK" in page.headline


def test_bad_input_gets_a_message_and_the_study_stays(visit):
    page = visit("design")
    before = page.study
    page.expand("All inputs")
    page.expand("Corrosion")
    app = page.set("number_input", "field:service.life_years.sd", -1.0)
    assert app.sidebar.error[0].value.startswith("Service life, standard deviation: a spread cannot be negative")
    assert page.study == before


def test_a_loaded_value_is_never_clipped(visit, semi):
    values = {"loads.intact_kn.scale": 123.456, "service.life_years": {"dist": "uniform", "low": 90, "high": 110}}
    app = visit("design", semi.with_values(values)).app
    assert app.slider(key="slider:loads.intact_kn").value == 123.456
    assert app.slider(key="slider:service.life_years").value == 100


def test_a_damaged_link_says_so(visit):
    page = visit("design", link="abc")
    assert "cut short" in page.app.sidebar.error[0].value
    assert page.study.name == "Example North Sea platform"


def test_undo_brings_back_a_study_that_a_published_case_replaced(visit):
    page = visit("design")
    page.set("slider", "slider:service.corrosion_mm_per_year", 0.5)
    mine = page.study
    page.click("Published case")
    assert page.study != mine
    page.click("Undo")
    assert page.study == mine


def test_the_storm_slider_takes_a_published_cases_loads_along(visit, semi):
    page = visit("design", semi)
    page.set("slider", "slider:loads.intact_kn", 10500.0)
    assert page.study.loads.characteristic_kn == pytest.approx(1.5 * 6888.906)
    assert "safety factor 1.47" in page.answer and "Characteristic" not in page.answer


def test_the_diameter_slider_leaves_the_stress_with_the_chain_that_it_was_for(visit):
    page = visit("design", Study())
    page.set("slider", "slider:chain.diameter_mm", 130.0)
    assert (page.study.chain.diameter_mm, page.study.fatigue.stress_diameter_mm) == (130, 110)


def test_an_input_shows_what_it_follows_and_can_be_set_and_released(visit):
    page = visit("design", Study())
    page.expand("All inputs")
    app, key = page.expand("Loads"), "field:loads.characteristic_kn"
    assert app.number_input(key=key).value == 6742 and "storm load" in app.checkbox(key=f"auto:{key}").label
    assert not page.set("number_input", key, 9000.0).checkbox(key=f"auto:{key}").value
    assert "“Characteristic load” is 9,000 kN where it would be 6,742" in page.answer
    page.set("checkbox", f"auto:{key}", True)
    assert page.study == Study()


def test_shares_are_typed_and_go_with_their_lines(visit):
    page = visit("design")
    for title in ("All inputs", "How lines differ", "Chain"):
        page.expand(title)
    page.set("text_area", "field:shares.load", "b2 = 1.2; D=0.5")
    assert page.study.shares.load == {"b2": 1.2, "D": 0.5}
    for text, message in (("Z = 1", "there is no cluster"), ("A = 1,2", "cannot read '2'")):
        assert (
            page.set("text_area", "field:shares.load", text)
            .sidebar.error[0]
            .value.startswith(f"Load shares: {message}")
        )
    assert page.app.text_area(key="field:shares.load").value == "A = 1,2"
    assert page.set("number_input", "field:system.clusters", 3).toast
    assert page.study.shares.load == {"b2": 1.2}


def test_it_says_what_whole_life_recommends_and_whole_life_what_it_does(visit):
    assert "Whole-life charges all lines for life, and recommends R3 of 165.1 mm" in visit("design").answer
    assert "finds R4S of 112 mm cheapest" in visit("whole-life").answer


@pytest.mark.parametrize("name", ["design", "whole-life"])
def test_the_checks_show_as_bars_and_a_named_set_stays_editable(visit, name):
    page = visit(name, load_study("floating-wind"))
    assert all(title in page.answer for title in ("Intact", "One line lost", "Fatigue", "Offset", ", governs"))
    assert "same loads for all" in page.chart
    page.tab("Code checks")
    page.set("selectbox", "factor_set", "API RP 2SK, dynamic analysis")
    assert page.study.consequence.code_safety_factor == 1.67
    assert any("Second" in caption.value and "CableDyn" in caption.value for caption in page.app.caption)
    page.set("number_input", "checks:consequences.turbine.code_safety_factor", 9.0)
    assert page.app.selectbox(key="factor_set").value is None and "No diameter in range meets" in page.answer
    page.expand("All inputs")
    page.expand("Costs and code")
