import re

import pytest
from playwright.sync_api import expect

from mooring_core.study.links import pack
from tests.browser.driving import headline, settle
from tests.simulation.made import QUICK, box_files, turbine

pytestmark = pytest.mark.long


def test_from_the_example_to_a_report_with_simulated_loads(page, url):
    page.goto(f"{url}/simulation?study={pack(turbine().with_values(QUICK))}")
    expect(headline(page)).to_contain_text("A1 peaks at")
    picture = page.get_by_test_id("stImage").first
    first = picture.screenshot()
    page.wait_for_timeout(700)
    assert picture.screenshot() != first
    page.get_by_role("tab", name="Storm and year").click()
    page.get_by_role("button", name=re.compile("Run both")).click()
    expect(headline(page)).to_contain_text("most probably peaks")
    page.get_by_role("button", name="Use in study").click()
    page.get_by_role("button", name="Open the report").click()
    expect(page.get_by_role("cell", name="Simulated loads")).to_be_visible(timeout=180_000)


def test_a_campaign_shows_its_progress_and_stops(page, url):
    page.goto(f"{url}/simulation?study={pack(turbine())}")
    page.get_by_role("tab", name="Storm and year").click()
    page.get_by_role("button", name=re.compile("Storm only")).click()
    expect(page.get_by_text(re.compile(r"Making \d+ runs: about"))).to_be_visible()
    page.get_by_role("button", name="Stop", exact=True).click()
    expect(page.get_by_role("button", name=re.compile("Run both"))).to_be_visible()


def test_a_floaters_files_can_come_one_after_another(page, url):
    page.goto(f"{url}/simulation?study={pack(turbine(duration_s=20))}")
    page.get_by_text("Your files", exact=True).click()
    files = [{"name": name, "mimeType": "text/plain", "buffer": raw} for name, raw in box_files(2e4, 400, 3e5).items()]
    box = page.get_by_test_id("stFileUploader").filter(has_text="WAMIT").locator("input")
    settle(page)
    box.set_input_files([files[0], files[2]])
    expect(page.get_by_test_id("stAlert")).to_contain_text("the .3 file, with the wave forces, is missing")
    settle(page)
    box.set_input_files(files[1])
    expect(page.locator(".warnings")).to_contain_text("no .12d file")
