"""A fresh server's first page, with nothing compiled."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from benchmarks.timing import Row, duration
from tests.browser.driving import chromium, server

_WHOLE = "document.querySelector('.card') && document.querySelectorAll('.js-plotly-plot .main-svg').length > 3"


def _seconds(browser: Any, path: str, shown: str) -> tuple[float, float]:
    """Until the port answers, and from the first request. The browser has no file of the server's yet."""
    with tempfile.TemporaryDirectory() as empty, browser.new_context() as context:
        page, start = context.new_page(), time.perf_counter()
        with server(settings={"NUMBA_CACHE_DIR": empty}) as url:
            asked = time.perf_counter()
            page.goto(f"{url}/{path}")
            page.wait_for_function(shown)
            return asked - start, time.perf_counter() - asked


def measure() -> Iterator[Row]:
    with chromium() as browser:
        opens, shows = map(statistics.median, zip(*(_seconds(browser, "", _WHOLE) for _ in range(3)), strict=True))
        yield "From the command until the port answers", duration(opens), ""
        yield "From the first request to the whole Overview", duration(shows), "5 s"
        policy = _seconds(browser, "policy", "document.querySelector('.js-plotly-plot')?.data")[1]
        yield "To Policy instead, which compiles its solver", duration(policy), ""
