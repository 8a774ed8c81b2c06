"""From a key press on a slider to the redrawn chart, in Chromium, beside a bare Streamlit page."""

import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.timing import Row
from mooring_core import load_study
from mooring_core.study.links import pack
from tests.browser.driving import chart_data, chromium, server, settle, slider

_PLATFORM, _TURBINE = "north-sea-platform", "floating-wind"
_SLIDERS = [  # the page, its slider, the aim and the study
    ("design", "Storm load", 1.5, _PLATFORM),
    ("design", "Corrosion rate", 1.5, _PLATFORM),
    ("design", "Storm load", 1.5, _TURBINE),
    ("sensitivity", "Storm load", 1.5, _PLATFORM),
    ("inspection", "Stress scale", 1.5, _PLATFORM),
    ("cracks", "Stress scale", 1.5, _PLATFORM),
    ("reliability", "diameter", 1.5, _PLATFORM),
    ("policy", "Corrosion rate", 2, _PLATFORM),
    ("integrity", "Stress scale", 2, _PLATFORM),
    ("whole-life", "Storm load", 4, _PLATFORM),
    ("whole-life", "Stress scale", 4, _TURBINE),
    ("overview", "Stress scale", 5, _PLATFORM),
    ("overview", "Storm load", 5, _TURBINE),
]
_FIRST_CARD_AIM, _PRESSES = 2, 14
_SCREEN = {"width": 1366, "height": 768}
_BARE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).resolve().with_name("bare_page.py"))),
    *("--browser.gatherUsageStats=false", "--server.address=127.0.0.1"),
)
_COMPLETE = """() => [...document.querySelectorAll('.aside, .second')].every(({innerText: text}) =>
    !text.startsWith('Working out') && (!/Whole-life|Integrity/.test(text) || text.includes(', and '))
)"""
# Streamlit hides a chart that has been replaced, and keeps it until the page's script ends.
_WATCH = """hasCard => {
    const charts = () => [...document.querySelectorAll('.js-plotly-plot')]
        .filter(chart => chart.checkVisibility()).map(chart => JSON.stringify(chart.data));
    const card = () => document.querySelector('.answer')?.textContent;
    const [before, cardBefore] = [charts(), card()];
    const redrawn = (now = charts()) => now.filter(Boolean).length == before.length && now.at(-1) != before.at(-1);
    const over = () => document.querySelector('[data-testid=stApp]').dataset.testScriptState == 'notRunning';
    const when = (start, done) => new Promise(resolve => {
        const look = () => requestAnimationFrame(done() ? () => resolve(performance.now() - start) : look);
        look();
    });
    window.redrawn = new Promise(resolve => addEventListener('keydown', () => {
        const start = performance.now();
        const first = when(start, hasCard ? () => card() != cardBefore : redrawn);
        resolve(Promise.all([first, when(start, () => over() && redrawn())]));
    }, {once: true, capture: true}));
}"""


def _rest(page: Any) -> None:
    """A page goes on to fetch another answer or its plan, which must not slow the page that is timed next."""
    settle(page)
    page.wait_for_function(_COMPLETE)
    settle(page)


def _milliseconds(page: Any, label: str, has_card: bool = False) -> list[float]:
    """Until every chart is drawn, or else the first card; and until the end of the page."""
    page.bring_to_front()
    page.evaluate(_WATCH, has_card)
    slider(page, label).press("ArrowRight")
    elapsed = page.evaluate("window.redrawn")
    _rest(page)
    return list(elapsed)


def _medians(browser: Any, yardstick: Any, path: str, label: str, preset: str) -> list[float]:
    """On a server of its own, since one page works out answers that another would find ready."""
    with server() as url, browser.new_page(viewport=_SCREEN) as page:
        page.goto(f"{url}/{path}?study={pack(load_study(preset))}")
        chart_data(page)
        _rest(page)
        rounds = [
            [*_milliseconds(page, label, path == "overview"), _milliseconds(yardstick, "Scale")[0]]
            for _ in range(_PRESSES)
        ]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def measure() -> Iterator[Row]:
    with server((*_BARE, "--server.port")) as bare, chromium() as browser:
        yardstick = browser.new_page(viewport=_SCREEN)
        yardstick.goto(bare)
        chart_data(yardstick)
        for path, label, aim, preset in _SLIDERS:
            first, whole, plain = _medians(browser, yardstick, path, label, preset)
            case = f"`/{path}`, {label.lower()}" + f", `{preset}`" * (preset != _PLATFORM)
            soon, late = (f"{time / plain:.1f} times ({time:.0f} ms)" for time in (first, whole))
            if path == "overview":
                yield case, f"first card {soon}; whole page {late}", f"{_FIRST_CARD_AIM} times; {aim} times"
            else:
                yield case, f"{soon}; whole page {whole / plain:.1f} times", f"{aim:g} times"
