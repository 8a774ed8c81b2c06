def test_every_tab_opens_with_a_history_and_several_lines(visit, semi):
    page = visit("policy", semi.with_values({"policy.lines": 4}))
    assert "replace if below" in page.headline
    page.tab("A real line")
    app = page.set("text_area", "paste:readings", "year,diameter\n16,128")
    assert any("replace now" in text.value for text in app.markdown)
    page.open_everything()


def test_a_single_year_has_nothing_to_inspect(visit, semi):
    page = visit("policy", semi.with_values({"policy.years": 1}))
    assert page.headline.startswith("Never inspect")
    page.open_everything()
