def test_four_answers_stand_side_by_side_and_the_series_effect_raises_them(visit):
    page = visit("whole-life")
    before = page.answer
    assert all(title in page.answer for title in ("Recommended:", "Cheapest:", "To code:", "Under the target:"))
    page.set("toggle", "series", True)
    assert page.study.design.links_in_series == 1812 and page.answer != before
    page.open_everything()
