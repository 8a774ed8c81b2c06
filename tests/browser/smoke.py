"""`python -m tests.browser.smoke URL` checks that an installed server draws the Design page."""

import sys

from playwright.sync_api import expect

from tests.browser.driving import chart_data, chromium, headline

if __name__ == "__main__":
    with chromium() as browser:
        page = browser.new_page()
        page.goto(f"{sys.argv[1]}/design")
        expect(headline(page)).to_contain_text("R4S chain of 112 mm")
        assert "R4S" in chart_data(page)
        expect(page.get_by_test_id("stAppDeployButton")).to_have_count(0)
    print("The installed dashboard works.")
