def test_three_answers_stand_side_by_side_and_the_series_effect_raises_them(visit):
    page = visit("whole-life")
    before = page.headline
    assert all(title in page.answer for title in ("Cheapest:", "To code:", "Under the target:"))
    page.set("toggle", "series", True)
    assert page.study.design.links_in_series == 2273 and page.headline != before
    page.open_everything()
