import pytest

from tests.browser import driving


@pytest.fixture(scope="module")
def browser():
    if not driving.CHROMIUM:
        pytest.skip("Chromium is not on the PATH; install it or set MOORING_CHROMIUM")
    with driving.chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def url(browser):
    with driving.server() as address:
        yield address


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    yield context.new_page()
    context.close()
