"""Draws the picture of each page in docs/models, from the product's own chart for that page's worked example.

python scripts/pictures.py [PAGE ...]

It needs Chromium on the PATH or in MOORING_CHROMIUM, and no network.
"""

import io
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import plotly.graph_objects as go
from PIL import Image
from playwright.sync_api import Page, sync_playwright
from plotly.offline import get_plotlyjs

from mooring_core import (
    cracks,
    design,
    inspection,
    integrity,
    load_study,
    policy,
    reliability,
    sea,
    sensitivity,
    simulation,
    tensions,
    whole_life,
)
from mooring_core.charts import checks as check_charts
from mooring_core.charts import cracks as crack_charts
from mooring_core.charts import data as data_charts
from mooring_core.charts import design as design_charts
from mooring_core.charts import inspection as inspection_charts
from mooring_core.charts import integrity as integrity_charts
from mooring_core.charts import policy as policy_charts
from mooring_core.charts import reliability as reliability_charts
from mooring_core.charts import sensitivity as sensitivity_charts
from mooring_core.charts import simulation as simulation_charts
from mooring_core.charts import whole_life as whole_life_charts
from mooring_core.readers.examples import RECORD_NAME, example_files

FOLDER = Path(__file__).parents[1] / "docs" / "models" / "pictures"
WIDTH, HEIGHT = 900, 420
_PADDING = 10
_AXIS = {"gridcolor": "#E6E9EF", "zeroline": False, "ticklabelstandoff": 4, "title": {"standoff": 14}}
# What the charts leave to Streamlit's theme.
_TEMPLATE = {
    "layout": {
        "font": {"family": "Source Sans Pro, Liberation Sans, Arial, sans-serif", "color": "#31333F"},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "xaxis": _AXIS | {"showgrid": False, "showline": True, "linecolor": "#BFC5D0"},
        "yaxis": _AXIS,
    }
}


def _checks() -> go.Figure:
    return check_charts.uses(design.optimise(load_study("floating-wind")).titled_checks)


def _cracks() -> go.Figure:
    result = cracks.analyse(study := load_study("turret-ship-cracks"), search=False)
    return crack_charts.sawtooth(study, result, next(plan for plan in result.plans if plan.target == 1e-3))


def _data() -> go.Figure:
    with tempfile.TemporaryDirectory() as folder:
        (record := Path(folder, RECORD_NAME)).write_bytes(example_files()[RECORD_NAME])
        result = tensions.analyse([record], skip_s=200)
    extreme = result.channels[result.governing].extreme
    assert extreme
    return data_charts.probability_plot(extreme)


def _design() -> go.Figure:
    return design_charts.cost_curves(design.optimise(load_study("north-sea-semi")))


def _inspection() -> go.Figure:
    result = inspection.analyse(study := load_study("north-sea-platform"), search=False)
    return inspection_charts.plan_of_pf(study, result).update_layout(margin={"l": 160, "r": 240})


def _integrity() -> go.Figure:
    return integrity_charts.planned_pf(study := load_study("north-sea-platform"), integrity.analyse(study))


def _policy() -> go.Figure:
    return policy_charts.regions(study := load_study("north-sea-semi"), policy.analyse(study))


def _reliability() -> go.Figure:
    result = reliability.analyse(study := load_study("spm-buoy"))
    return reliability_charts.densities(study, result, "from_180", "line_1")


def _sea() -> go.Figure:
    return simulation_charts.contours(sea.analyse(study=load_study("floating-wind")))


def _sensitivity() -> go.Figure:
    result = sensitivity.analyse(load_study("north-sea-semi"))
    return sensitivity_charts.input_tornado(result.tornado, result.money)


def _simulation() -> go.Figure:
    return simulation_charts.tension_in_time(simulation.analyse(load_study("floating-wind")))


def _whole_life() -> go.Figure:
    return whole_life_charts.cost_curves(study := load_study("north-sea-platform"), whole_life.optimise(study))


CHARTS: dict[str, Callable[[], go.Figure]] = {
    "checks": _checks,
    "cracks": _cracks,
    "data": _data,
    "design": _design,
    "inspection": _inspection,
    "integrity": _integrity,
    "policy": _policy,
    "reliability": _reliability,
    "sea": _sea,
    "sensitivity": _sensitivity,
    "simulation": _simulation,
    "whole-life": _whole_life,
}


def draw(page: Page, figure: go.Figure, path: Path) -> None:
    """With wider margins than on a page, which grow if the legend wraps. A palette keeps the file small."""
    margin = {side: figure.layout.margin[side] + _PADDING for side in "lrtb"} | {"autoexpand": True}
    figure.update_layout(template=_TEMPLATE, width=WIDTH, height=HEIGHT, margin=margin)
    page.evaluate("text => Plotly.newPlot('chart', JSON.parse(text)).then(() => null)", figure.to_json())
    picture = Image.open(io.BytesIO(page.locator("#chart").screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path, optimize=True)


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in CHARTS]:
        sys.exit(f"There is no page {unknown[0]}. Choose from {', '.join(CHARTS)}.")
    FOLDER.mkdir(exist_ok=True)
    chromium = os.environ.get("MOORING_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    flags = ["--disable-background-networking", "--disable-lcd-text"]
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium, args=flags) as browser:
        page = browser.new_page(offline=True)
        page.set_content(f'<div id="chart" style="width: {WIDTH}px; height: {HEIGHT}px"></div>')
        page.add_script_tag(content=get_plotlyjs())
        for name in names or CHARTS:
            draw(page, CHARTS[name](), path := FOLDER / f"{name}.png")
            print(f"Wrote {path}.")


if __name__ == "__main__":
    main(sys.argv[1:])
