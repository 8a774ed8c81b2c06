"""Charts of the sensitivity analysis."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mooring_core.charts import theme
from mooring_core.charts.theme import GRADE_COLOURS
from mooring_core.sensitivity.analysis import Appraisal, SensitivityResult
from mooring_core.sensitivity.entries import EntryCurves, EntryTornado
from mooring_core.sensitivity.information import LABELS
from mooring_core.sensitivity.tornado import TARGET_TITLES, Bar, Tornado
from mooring_core.wording import amount

_LOWEST_PF = 1e-13


def _tornado(
    labels: Sequence[str],
    base: float,
    ends: np.ndarray,
    texts: Sequence[Sequence[str]],
    title: str,
    log: bool,
    left: int,
    height: int = theme.HEIGHT,
) -> go.Figure:
    """`ends` and `texts` have a row for the lowered inputs and one for the raised."""
    rows: list[list[object]] = [["Input", f"{title}, lowered", f"{title}, raised", "Unchanged"]]
    rows += [[label, low, high, base] for label, low, high in zip(labels, *ends.tolist(), strict=True)]
    if log:
        base, ends = max(base, _LOWEST_PF), np.maximum(ends, _LOWEST_PF)
    names = ["<br>".join(map(theme.plain, textwrap.wrap(label, left // 6))) for label in labels]
    style = {"orientation": "h", "base": base, "hovertemplate": "%{y}: %{customdata:.4g}"}
    traces = [
        theme.bars(name, end - base, names, colour, customdata=end.tolist(), **style)
        for name, end, colour in zip(("Lowered", "Raised"), ends, (theme.SKY, theme.RED), strict=True)
    ]
    if texts:  # as points, since a browser takes long to measure the texts of bars
        text = [f"\u00a0{theme.plain(one)}\u00a0" for row in texts for one in row]
        sides = np.where(ends.ravel() < base, "middle left", "middle right").tolist()
        labelled: dict[str, Any] = {
            "mode": "text",
            "textposition": sides,
            "textfont": {"size": 13},
            "hoverinfo": "skip",
        }
        traces.append(theme.points("", ends.ravel(), names * 2, theme.GREY, text=text, showlegend=False, **labelled))
    low, high = ends.min(initial=base), ends.max(initial=base)
    if log:
        pad = max(high / low, 1.1) ** 0.22
        x = theme.log_axis(title, (low / pad, high * pad), showgrid=True)
    else:
        pad = 0.3 * (high - low) or 0.1 * abs(base) or 1
        x = theme.axis(title, (low - pad, high + pad), showgrid=True, exponentformat="e")
    y = theme.axis("", span=(len(names) - 0.5, -0.5), type="category", dtick=1) | {"tickfont": {"size": 13}}
    rule = theme.rule("x", base, "") | {"line": {"color": theme.GREY, "width": 1.5}}
    height = max(height, 90 + (36 if any("<br>" in name for name in names) else 24) * len(names))
    return theme.figure(traces, x, y, left=left, barmode="overlay", shapes=[rule], meta={"rows": rows}, height=height)


def input_tornado(tornado: Tornado, money: str, count: int = 10) -> go.Figure:
    bars = tornado.bars[:count]
    ends = np.array([[bar.at_low for bar in bars], [bar.at_high for bar in bars]])
    texts = [[f"{amount(getattr(bar, end))} {bar.unit}".strip() for bar in bars] for end in ("low", "high")]
    log = tornado.target == "failure_probability"
    suffix = {"expected_cost": f" ({money})", "failure_probability": " in the design storm"}.get(tornado.target, "")
    title = TARGET_TITLES[tornado.target] + suffix
    return _tornado([bar.label for bar in bars], tornado.base, ends, texts, title, log, 240)


def probability_tornado(base: float, bars: Sequence[Bar], title: str, height: int) -> go.Figure:
    """Narrow, so without the inputs' values."""
    ends = np.array([[bar.at_low for bar in bars], [bar.at_high for bar in bars]])
    labels = [bar.label.removesuffix(", mean") for bar in bars]
    return _tornado(labels, base, ends, (), title, True, 120, height)


def entry_tornado(tornado: EntryTornado) -> go.Figure:
    ends = np.array([[bar.at_low for bar in tornado.bars], [bar.at_high for bar in tornado.bars]])
    labels, title = [bar.label for bar in tornado.bars], f"Probability of {tornado.event.lower()}"
    return _tornado(labels, tornado.base, ends, (), title, True, 440)


def entry_curves(curves: EntryCurves) -> go.Figure:
    traces = [
        theme.line(label, curves.choices, values, colour, mode="lines+markers")
        for (label, values), colour in zip(curves.by_node.items(), theme.SERIES, strict=False)
    ]
    return theme.figure(traces, theme.axis(curves.choice_label), theme.axis("Mean sensitivity, |dPf / d entry|"))


def perfect_values(result: SensitivityResult, consequence_class: str) -> go.Figure:
    values = result.evpi_by_class[consequence_class]
    names = [LABELS[quantity].capitalize() + (" (upper bound)" if quantity == "load" else "") for quantity in values]
    traces = []
    for grade, colour in (GRADE_COLOURS | {"any": theme.GREY}).items():
        heights = [by_grade[grade] for by_grade in values.values()]
        text = [amount(round(height, 4), 2) for height in heights]
        name = "Grade still open" if grade == "any" else grade
        traces.append(theme.bars(name, names, heights, colour, text=text, textposition="outside", cliponaxis=False))
    y = theme.axis(f"Value ({result.money})", rangemode="tozero")
    return theme.figure(traces, theme.axis("Perfect information on"), y)


def value_by_accuracy(appraisal: Appraisal, money: str) -> go.Figure:
    test, errors, values = appraisal.test, appraisal.errors, appraisal.values
    traces = [
        theme.line("Value", 100 * errors, values, theme.BLUE),
        theme.line("Net gain", 100 * errors, values - test.cost, theme.GREEN, dash="dot"),
        theme.points("Your test", [100 * test.error], [test.value], theme.RED, "star", 18),
    ]
    x = theme.axis(f"Test error (% of the mean {LABELS[test.quantity]})")
    y = theme.axis(f"Value ({money})", zeroline=True)
    return theme.figure(traces, x, y, shapes=[theme.rule("y", test.cost, "Price")])
