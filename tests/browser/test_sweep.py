"""Every page with every preset, and every slider at both ends.

Each preset takes the next screen and theme, and sliders move on the example. MOORING_FULL_SWEEP=1 moves them on
every preset, and tries every screen.
"""

import os
import re

import pytest
from playwright.sync_api import expect

from mooring_core import load_study
from mooring_core.study.files import EXAMPLE, preset_names
from mooring_core.study.links import pack
from pages.components.navigation import PAGES
from tests.browser.driving import foreign_requests, headline, settle

pytestmark = pytest.mark.long

FULL = bool(os.environ.get("MOORING_FULL_SWEEP"))
SCREENS = [(1366, 768, "light"), (1920, 1080, "dark"), (1366, 768, "dark"), (1920, 1080, "light")]
STUDIES = [EXAMPLE, None, *(name for name in preset_names() if name != EXAMPLE)]


def assert_readable(page, where):
    settle(page)
    main = page.get_by_test_id("stMain")
    assert not page.get_by_test_id("stException").count(), where
    assert not re.search(r"\b(nan|inf|None)\b", main.inner_text()), where
    assert main.evaluate("main => main.scrollWidth <= main.clientWidth"), where
    assert headline(page).count() or page.get_by_test_id("stAlert").count(), where


def assert_fits(page, name, where, whole):
    charts = page.locator(".js-plotly-plot")
    if name != "validation":
        expect(charts.nth(1 if name == "overview" else 0)).to_be_visible()
        box = (page.locator(".st-key-cards") if name == "overview" and whole else charts.first).bounding_box()
        # A study about something else gets several warnings, which may push the chart down.
        warnings = 0 if whole else sum(one.bounding_box()["height"] for one in page.locator(".warnings").all())
        assert box["y"] + box["height"] - warnings <= page.viewport_size["height"], where


def move_every_slider(page, where):
    for place in range(page.get_by_role("slider").count()):
        for end in ("Home", "End"):
            page.get_by_role("slider").nth(place).press(end)
            assert_readable(page, f"{where}: slider {place + 1} at {end}")
        for _ in range(5):  # back to mid-range for the next slider
            page.get_by_role("slider").nth(place).press("PageDown")
        settle(page)


@pytest.mark.parametrize("name", PAGES)
def test_the_sweep(browser, url, name):
    for turn, preset in enumerate(STUDIES[:1] if name in ("validation", "data") else STUDIES):
        for place, (width, height, theme) in enumerate(SCREENS if FULL else [SCREENS[turn % len(SCREENS)]]):
            with browser.new_context(viewport={"width": width, "height": height}, color_scheme=theme) as context:
                page, where = context.new_page(), f"{preset or 'default'} at {width} in {theme}"
                foreign = foreign_requests(page, url)
                page.goto(f"{url}/{name}?study={pack(load_study(preset))}")
                expect(headline(page)).to_be_visible()
                assert_readable(page, where)
                assert_fits(page, name, where, whole=preset == EXAMPLE)
                assert not page.get_by_test_id("stAlert").count(), where
                if not place and (FULL or preset == EXAMPLE):
                    for tab in page.get_by_role("tab").all()[::-1]:
                        tab.click()
                        settle(page)
                        assert not page.get_by_test_id("stException").count(), f"{where}: {tab.inner_text()}"
                    move_every_slider(page, where)
                assert not foreign
