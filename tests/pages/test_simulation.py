import pytest

from mooring_core.study.files import EXAMPLE, load_preset
from tests.simulation.made import QUICK, turbine


def test_the_one_run_follows_its_sliders_and_every_tab_opens(visit):
    page = visit("simulation", turbine(refinement=0.4))
    before = page.headline
    page.set("slider", "slider:simulation.hs_m", 9.0)
    assert "Hs 9 m" in page.headline != before
    page.set("selectbox", "lost line", "2")
    assert "with B1 lost" in page.headline
    page.open_everything()


def test_a_study_without_a_model_is_shown_the_examples_and_stays_as_it_is(visit):
    page = visit("simulation")
    assert page.headline.startswith("Example floater.") and page.study == load_preset(EXAMPLE)
    page.tab("Storm and year")
    assert "no mooring model" in page.headline


def test_a_floater_that_capsizes_gets_a_message_and_keeps_its_inputs(visit):
    page = visit("simulation", turbine().with_values({"floater.centre_of_gravity_m": [0, 0, 20]}))
    assert "capsizes" in page.app.error[0].value
    page.expand("Floater")
    page.set("text_area", "field:floater.linear_damping", "1 2 3 4 5 6")
    page.set("text_input", "field:floater.centre_of_gravity_m", "0, 0, -2")
    assert not page.app.error and page.study.floater.linear_damping[4] == (0, 0, 0, 0, 5, 0)


@pytest.mark.long
def test_campaigns_are_run_used_and_put_away_when_out_of_date(visit):
    page = visit("simulation", turbine().with_values(QUICK))
    page.tab("Storm and year")
    assert "not simulated yet" in page.headline
    waited(page, "Run both")
    page.click("Use in study")
    assert page.study.simulated.storm and page.study.simulated.year and "most probably peaks" in page.headline
    page.set("slider", "slider:sea.storm_wind_m_s", 40.0)
    assert "out of date, since the sea changed" in page.answer
    assert "Use in study" not in [button.label for button in page.app.button]


def test_lines_without_a_floater_can_borrow_the_examples(visit):
    page = visit("simulation", turbine(duration_s=20).with_values({"floater": {}}))
    assert "no floater" in page.headline
    page.click("Borrow the example's floater")
    assert "A1 peaks at" in page.headline


def waited(page, button):
    page.app.button(key=button).click()
    page.run()
    assert "ticket" not in page.app.session_state or page.app.session_state["ticket"].over.wait(120)
    page.run()


@pytest.mark.long
def test_one_click_makes_the_loads_follow_the_chain(visit):
    page = visit("simulation", turbine(sizes=3).with_values(QUICK))
    page.tab("Chain sizes")
    assert "same tensions so far" in page.headline
    waited(page, "Simulate the sizes")
    assert len(page.study.sizes.simulated) == 3 and "predicted its storm load within" in page.headline


@pytest.mark.long
def test_one_click_makes_the_reliability_runs(visit):
    page = visit("reliability", turbine().with_values(QUICK))
    page.tab("Plan the runs")
    waited(page, "Run them with our solver")
    assert (
        "line A1 in weather towards 0°" in page.headline
        and "settled after" in page.answer
        and "not settled" not in page.answer
    )
