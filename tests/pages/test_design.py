import pytest


@pytest.mark.parametrize("network", ["uls", "safety_factor", "progressive"])
def test_every_tab_and_input_opens_without_changing_the_study(visit, semi, network):
    study = semi.with_values({"design.network": network})
    page = visit("design", study)
    page.open_everything()
    assert page.study == study


def test_a_slider_moves_the_answer_and_reset_undoes_it(visit):
    page = visit("design")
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
    page = visit("design")
    page.click("Pin these curves")
    page.set("slider", "slider:loads.intact_kn", 9000.0)
    assert "Pinned" in page.chart
    assert page.app.session_state["pinned"].optimum.diameter_mm == pytest.approx(110.1, abs=0.1)
    page.click("Unpin curves")
    assert "Pinned" not in page.chart


def test_the_gumbel_is_one_click(visit):
    page = visit("design")
    page.set("button_group", "load_tail", "gumbel")
    assert "197 MNOK" in page.headline


def test_bad_input_gets_a_message_and_the_study_stays(visit):
    page = visit("design")
    before = page.study
    page.expand("All inputs")
    page.expand("Corrosion")
    app = page.set("number_input", "field:service.life_years.sd", -1.0)
    assert "a spread cannot be negative" in app.sidebar.error[0].value
    assert page.study == before


def test_a_loaded_value_is_never_clipped(visit, semi):
    values = {"loads.intact_kn.scale": 123.456, "service.life_years": {"dist": "uniform", "low": 90, "high": 110}}
    app = visit("design", semi.with_values(values)).app
    assert app.slider(key="slider:loads.intact_kn").value == 123.456
    assert app.slider(key="slider:service.life_years").value == 100


def test_a_damaged_link_says_so(visit):
    page = visit("design", link="abc")
    assert "cut short" in page.app.sidebar.error[0].value
    assert "110 mm" in page.headline


def test_undo_brings_back_a_study_that_a_published_case_replaced(visit):
    page = visit("design")
    page.set("slider", "slider:service.corrosion_mm_per_year", 0.5)
    mine = page.study
    page.click("Published case")
    assert page.study != mine
    page.click("Undo")
    assert page.study == mine
