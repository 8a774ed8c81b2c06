def test_it_opens_on_a_study_where_inspection_has_a_value(visit):
    page = visit("inspection")
    assert page.headline.startswith("Inspect ")
    page.open_everything()


def test_the_published_case_says_why_the_value_is_zero(visit):
    page = visit("inspection")
    page.click("Published case")
    assert "less than one repair" in page.headline
    page.open_everything()


def test_pasted_findings_update_the_answer_and_bad_ones_change_nothing(visit):
    page = visit("inspection")
    page.tab("Findings")
    page.set("text_area", "paste:findings", "Segment\tLevel\nB2-bottom\t7")
    assert "repair B2-bottom" in page.headline
    app = page.set("text_area", "paste:findings", "Segment\tLevel\nB2-bottom\t9")
    assert "row 2" in app.error[0].value
    assert page.study.inspection.observations[0].level == 7
