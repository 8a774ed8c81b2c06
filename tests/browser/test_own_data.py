from playwright.sync_api import expect

from mooring_core import Study
from mooring_core.study.links import pack
from tests.browser.driving import headline, settle, upload


def open_tab(page, title):
    page.get_by_role("tab", name=title, exact=True).click()
    settle(page)


def select_first_cell(page):
    cell = page.get_by_test_id("glide-cell-1-0")
    expect(cell).to_be_attached()
    page.get_by_test_id("stDataFrame").click(position={"x": 70, "y": 52})
    expect(cell).to_have_attribute("aria-selected", "true")


def type_in(page, text):
    page.keyboard.press("Enter")
    page.locator("#portal input").fill(text)
    page.wait_for_timeout(1000)  # the grid takes a moment to notice what was typed
    page.keyboard.press("Enter")
    settle(page)


def test_a_table_keeps_its_focus_and_its_rejected_value(page, url):
    readings = [{"year": 5, "diameter_mm": 108}, {"year": 9, "diameter_mm": 107}]
    page.goto(f"{url}/policy?study={pack(Study().with_values({'policy.readings': readings}))}")
    expect(headline(page)).to_contain_text("in year 9:")
    open_tab(page, "A real line")
    select_first_cell(page)
    type_in(page, "10")
    expect(headline(page)).to_contain_text("in year 10:")
    type_in(page, "12")
    expect(headline(page)).to_contain_text("in year 12:")

    select_first_cell(page)
    type_in(page, "99")
    expect(page.get_by_test_id("stAlert")).to_contain_text("99")
    open_tab(page, "Costs")
    open_tab(page, "A real line")
    expect(page.get_by_test_id("stAlert")).to_contain_text("99")

    page.get_by_role("button", name="Undo").click()
    expect(headline(page)).to_contain_text("in year 10:")
    expect(page.get_by_test_id("stAlert")).to_have_count(0)


def test_records_add_up_and_a_bad_one_displaces_nothing(page, url):
    page.goto(f"{url}/data")
    page.get_by_text("Tensions", exact=True).click()
    expect(headline(page)).to_contain_text("three-hour storm")
    upload(page, "seed.csv", b"time,tension\n0,1\n1,5\n2,2")
    expect(page.get_by_text("MN", exact=True)).to_be_visible()
    settle(page)
    page.get_by_text("MN", exact=True).click()
    expect(headline(page)).to_contain_text("reaches 5,000 kN")
    upload(page, "seed.csv", b"time,tension\n0,1\n1,7\n2,2")
    expect(headline(page)).to_contain_text("reaches 7,000 kN")
    upload(page, "other.csv", b"time,line_2 [kN]\n0,1\n1,9\n2,2")
    expect(page.get_by_test_id("stAlert")).to_contain_text("no tension channel in common")
    expect(headline(page)).to_contain_text("reaches 7,000 kN")
    settle(page)
    page.get_by_test_id("stMultiSelect").locator("input").press("Backspace")
    expect(headline(page)).to_contain_text("reaches 5,000 kN")
