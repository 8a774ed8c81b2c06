"""From a key press on a slider to the redrawn chart, in Chromium, beside a bare Streamlit page."""

import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.timing import Row
from tests.browser.driving import chart_data, chromium, server, settle, slider

_SLIDERS = [("design", "Storm load"), ("design", "Corrosion rate"), ("design", "System failure cost")]
_BARE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).resolve().with_name("bare_page.py"))),
    *("--browser.gatherUsageStats=false", "--server.address=127.0.0.1", "--runner.postScriptGC=false", "--server.port"),
)
_WATCH = """() => {
    const data = () => JSON.stringify(document.querySelector('.js-plotly-plot')?.data ?? null);
    const before = data();
    window.redrawn = new Promise(resolve => addEventListener('keydown', () => {
        const start = performance.now();
        const look = () => ['null', before].includes(data())
            ? requestAnimationFrame(look)
            : requestAnimationFrame(() => resolve(performance.now() - start));
        look();
    }, {once: true, capture: true}));
}"""


def _milliseconds(page: Any, label: str) -> float:
    page.bring_to_front()
    page.evaluate(_WATCH)
    slider(page, label).press("ArrowRight")
    elapsed = page.evaluate("window.redrawn")
    settle(page)
    return float(elapsed)


def measure() -> Iterator[Row]:
    with server() as ours, server(_BARE) as bare, chromium() as browser:
        page, yardstick = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
        yardstick.goto(bare)
        chart_data(yardstick)
        for path, label in _SLIDERS:
            page.goto(f"{ours}/{path}")
            chart_data(page)
            settle(page)
            pairs = [(_milliseconds(page, label), _milliseconds(yardstick, "Scale")) for _ in range(12)]
            mine, theirs = (statistics.median(times) for times in zip(*pairs[1:], strict=True))
            yield (
                f"`/{path}`, {label.lower()}",
                f"{mine / theirs:.2f} times ({mine:.0f} ms, {theirs:.0f} ms)",
                "2 times",
            )
