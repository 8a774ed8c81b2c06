from mooring_core import load_study

EXAMPLE = load_study("north-sea-platform")


def test_a_model_and_a_record_go_into_the_study_and_out_again(visit):
    page = visit("data")
    assert page.headline.startswith("Synthetic example. 12 lines")
    page.held["tabs:model"] = "Use in study"
    page.run()
    page.click("Use in study")
    assert page.study.chain.diameter_mm == 130 and not page.study.shares.load  # they were the example's lines
    page.set("button_group", "page:view:0", "Tensions")
    page.open_everything()
    page.tab("Use in study")
    page.click("Use in study")
    assert page.study.loads.intact_kn.dist == "gumbel"
    assert page.study.fatigue == EXAMPLE.fatigue  # one storm is not the year's fatigue
    page.click("Undo")
    page.click("Undo")
    assert page.study == EXAMPLE


def test_a_study_with_a_model_shows_its_own(visit):
    page = visit("data", load_study("floating-wind"))
    assert page.headline.startswith("The study's own model. 3 lines in 200 m")
    page.held["study_menu"] = True
    page.run()
    page.click("New")
    assert page.headline == visit("data").headline
