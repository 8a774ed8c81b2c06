"""A small chart for each answer."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go

from mooring_core.charts import cracks, policy, theme
from mooring_core.cracks.analysis import CracksResult
from mooring_core.design.results import DesignResult
from mooring_core.inspection.analysis import InspectionResult
from mooring_core.policy.analysis import PolicyResult
from mooring_core.sensitivity.analysis import SensitivityResult
from mooring_core.sensitivity.tornado import TARGET_TITLES
from mooring_core.study import Study
from mooring_core.whole_life.analysis import WholeLifeResult
from mooring_core.whole_life.messages import TITLES
from mooring_core.wording import amount

_FONT = {"size": 12}


def _small(figure: go.Figure, left: int = 52, **more: Any) -> go.Figure:
    data = figure.to_dict()
    layout = data["layout"] | {"height": 168, "showlegend": False, "font": _FONT} | more
    layout["margin"] = {"l": left, "r": 8, "t": 20 if layout["showlegend"] else 6, "b": 38, "autoexpand": False}
    layout["legend"] = layout["legend"] | {"font": {"size": 11}, "x": -0.15}
    for name in ("xaxis", "yaxis"):
        axis = layout[name] | {"tickfont": _FONT, "fixedrange": True}
        layout[name] = axis | {"title": {"text": axis["title"]["text"], "font": _FONT, "standoff": 4}}
        if len(axis.get("tickvals", ())) > 5:
            layout[name] |= {key: axis[key][::2] for key in ("tickvals", "ticktext")}
    layout["shapes"] = [
        shape | {"label": shape["label"] | {"font": shape["label"]["font"] | _FONT}}
        for shape in layout.get("shapes", ())
    ]
    return go.Figure({"data": data["data"], "layout": layout}, _validate=False)


def _ranked(labels: list[str], values: list[float], title: str, left: int, texts: list[str] | None = None) -> go.Figure:
    texts = texts or [amount(round(value, 6), 2) for value in values]
    bars = theme.bars(title, values, list(map(theme.plain, labels)), theme.BLUE, orientation="h", text=texts)
    y = theme.axis("", autorange="reversed", type="category", dtick=1)
    return _small(theme.figure([bars], theme.axis(title, rangemode="tozero"), y), left)


def _design(study: Study, result: DesignResult) -> go.Figure:
    best, code = result.optimum, result.code_optimum or result.optimum
    curve = result.curves[best.grade]
    traces = [
        theme.line(best.grade, curve.safety_factor[::3], curve.expected_cost[::3], theme.GRADE_COLOURS[best.grade]),
        theme.points(
            "Cheapest to code",
            [code.safety_factor],
            [code.expected_cost],
            theme.GRADE_COLOURS[code.grade],
            "diamond",
            11,
        ),
        theme.points("Cheapest", [best.safety_factor], [best.expected_cost], theme.RED, "star", 16),
    ]
    x = theme.axis(
        "Safety factor", (0.75 * best.safety_factor, 1.2 * max(code.safety_factor, result.code_safety_factor))
    )
    y = theme.axis(f"Cost ({result.money})", (0.85 * best.expected_cost, 1.2 * code.expected_cost or 1))
    return _small(theme.figure(traces, x, y, shapes=[theme.rule("x", result.code_safety_factor, "Code")]))


def _sensitivity(study: Study, result: SensitivityResult) -> go.Figure:
    bars, target = result.tornado.bars[:4], result.tornado.target
    labels = [bar.label.removesuffix(", mean")[:22] for bar in bars]
    unit = f" ({result.money})" if target == "expected_cost" else ""
    return _ranked(
        labels, [abs(bar.at_high - bar.at_low) for bar in bars], f"{TARGET_TITLES[target]}, swing{unit}", 120
    )


def _whole_life(study: Study, result: WholeLifeResult) -> go.Figure:
    designs = result.compared
    texts = [f"{design.grade}, {design.diameter_mm:.0f} mm" for design in designs.values()]
    costs = [design.expected_cost for design in designs.values()]
    return _ranked([TITLES[name] for name in designs], costs, f"Whole-life cost ({result.money})", 100, texts)


def _inspection(study: Study, result: InspectionResult) -> go.Figure:
    """The best segment of each zone."""
    best = list({row.segment.partition("-")[2]: row for row in reversed(result.ranking)}.values())
    best.sort(key=result.ranking.index)
    labels, valued = [row.segment[:16] for row in best], any(row.voi for row in best)
    title = "Value of inspecting" if valued else "Moves the risk by"
    return _ranked(labels, [row.voi if valued else row.risk_sd for row in best], f"{title} ({result.money})", 84)


def _policy(study: Study, result: PolicyResult) -> go.Figure:
    shown = ("do_nothing", "to_target" if result.prefers_target else "optimal")
    return _small(policy.annual_pf(study, result, shown, "Annual Pf"), showlegend=True)


def _cracks(study: Study, result: CracksResult) -> go.Figure:
    return _small(cracks.sawtooth(study, result, result.best_plan, "Segment Pf"))


SMALL_CHARTS: dict[str, Callable[[Study, Any], go.Figure]] = {
    "design": _design,
    "sensitivity": _sensitivity,
    "whole-life": _whole_life,
    "inspection": _inspection,
    "policy": _policy,
    "cracks": _cracks,
}
