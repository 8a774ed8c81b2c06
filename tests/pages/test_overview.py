def test_six_answers_and_a_comparison(visit):
    page = visit("overview")
    assert len(page.app.get("plotly_chart")) == 6 and "Pf in the 100-year storm" in page.headline
    page.tab("Compare two studies")
    app = page.set("slider", "slider:loads.intact_kn", 9000.0)
    assert list(app.dataframe[0].value["Key"]) == ["loads.intact_kn"]
    table = next(text.value for text in app.markdown if "Question" in text.value)
    assert "110 mm" in table and "123 mm" in table and "The same." in table
    assert not page.tab("Report").error


def test_the_validation_page_shows_each_paper(visit):
    page = visit("validation")
    assert page.headline.startswith("All ")
    page.open_everything()
