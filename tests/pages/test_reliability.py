import pytest


@pytest.mark.parametrize("preset", [None, "Buoy", "Platform"])
def test_every_tab_opens(visit, preset):
    page = visit("reliability")
    if preset:
        page.click(preset)
    assert "reliability index" in page.headline
    page.open_everything()


def test_too_few_runs_leave_the_way_back_open(visit):
    page = visit("reliability")
    page.tab("Bring them back")
    app = page.set("text_area", "paste:runs", "wave height;wind;T\n10;30;4000\n12;33;5000")
    assert "too few" in app.error[0].value
    assert [tab.label for tab in app.tabs] == ["Plan the runs", "Bring them back"]
