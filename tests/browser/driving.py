"""Starting a server and driving Chromium, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from mooring_core.cli.health import healthy

CHROMIUM = os.environ.get("MOORING_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
SERVE = (sys.executable, "-m", "mooring_core", "serve", "--port")
expect.set_options(timeout=60_000)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def server(command=SERVE, settings=None):
    """A fresh server, started from an empty folder. The port is added to the command."""
    port = free_port()
    environment = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true", "STREAMLIT_BROWSER_SERVER_ADDRESS": "127.0.0.1"}
    environment |= settings or {}
    with tempfile.TemporaryDirectory() as folder:
        process = subprocess.Popen([*command, str(port)], cwd=folder, env=environment, stdout=subprocess.DEVNULL)
        try:
            deadline = time.monotonic() + 60
            while not healthy(port, environment.get("STREAMLIT_SERVER_BASE_URL_PATH", "")):
                assert process.poll() is None and time.monotonic() < deadline, "the server did not start"
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()
            process.wait()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])
        yield browser
        browser.close()


def settle(page):
    page.wait_for_timeout(300)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def upload(page, name, content):
    settle(page)
    field = page.locator("input[type=file]")
    expect(field).to_have_count(1)  # the last view's field stays until the script has finished
    field.set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def headline(page):
    return page.get_by_test_id("stMain").locator("h4").first


def slider(page, label):
    return page.get_by_test_id("stSlider").filter(has_text=label).get_by_role("slider").first


def chart_data(page):
    page.wait_for_function("document.querySelector('.js-plotly-plot')?.data")
    return page.evaluate("JSON.stringify(document.querySelector('.js-plotly-plot').data)")


def go_to(page, group, title):
    page.get_by_test_id("stHeader").get_by_text(group, exact=True).first.click()
    page.get_by_role("menuitem", name=title, exact=True).click()
    settle(page)


def foreign_requests(page, url):
    """A list that gathers whatever the page asks of any other address."""
    asked, own = [], (url, url.replace("http", "ws"), "data:", "blob:")
    for event in ("request", "websocket"):
        page.on(event, lambda request: request.url.startswith(own) or asked.append(request.url))
    return asked
