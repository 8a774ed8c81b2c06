from mooring_core import load_study
from mooring_core.readers.examples import MODEL_NAME, example_files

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


def test_an_uploaded_model_takes_the_place_of_the_studys(visit):
    page, raw = visit("data", load_study("floating-wind")), example_files()[MODEL_NAME]
    page.app.session_state["files:model"], page.held["tabs:model"] = (("mine.dat", raw),), "Use in study"
    page.run()
    app = page.click("Use in study")
    assert page.study.simulation.model == raw.decode() and not page.study.sizes.simulated
    assert any("Taken into the study" in note.value for note in app.caption)


def test_lines_that_the_log_would_miss_are_warned_of_first(visit):
    study = load_study(values={"system.clusters": 5, "service.log": [{"year": 3, "place": "E1-top", "level": 2}]})
    page = visit("data", study)
    page.held["tabs:model"] = "Use in study"
    assert "log would no longer fit" in page.run().warning[0].value
