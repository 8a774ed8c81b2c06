import psutil
import pytest
from playwright.sync_api import expect

from mooring_core import load_study
from mooring_core.study.links import pack
from tests.browser.driving import headline, server

pytestmark = pytest.mark.long

LONG_RUN = load_study("floating-wind", {"simulation.duration_s": 30_000})


@pytest.fixture
def busy(page):
    """A server of its own, whose one worker is at a long simulation for the page."""
    with server(settings={"MOORING_WORKERS": "1"}) as url:
        own = next(child for child in psutil.Process().children() if url.rpartition(":")[2] in child.cmdline())
        page.goto(f"{url}/simulation?study={pack(LONG_RUN)}")
        bar = page.get_by_role("progressbar")
        expect(bar).to_be_visible()
        expect(bar).not_to_have_attribute("aria-valuenow", "0")
        yield url, own


def test_design_answers_meanwhile_and_a_dead_worker_costs_one_message(browser, page, busy):
    url, own = busy
    with browser.new_context() as context:
        (worker,), other = own.children(), context.new_page()
        other.goto(f"{url}/design")
        expect(headline(other)).to_contain_text("112 mm")
        worker.kill()
        expect(page.get_by_test_id("stAlert")).to_have_count(1)
        expect(page.get_by_test_id("stAlert")).to_contain_text("has stopped")
        expect(other.locator(".aside")).to_contain_text("recommends R3 of 165.1 mm")
    page.get_by_role("button", name="Try again").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_test_id("stAlert")).to_have_count(0)


def test_a_newer_input_drops_the_work(page, busy):
    (worker,) = busy[1].children()
    worker.suspend()  # so that its run can never end
    page.get_by_role("tab", name="Sea").click()
    expect(headline(page)).to_contain_text("100-year storm has Hs")
    worker.wait(60)
    assert not worker.is_running()
