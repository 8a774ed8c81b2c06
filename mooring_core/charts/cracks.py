"""Charts of the crack analysis."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mooring_core.arrays import Floats
from mooring_core.charts import theme
from mooring_core.cracks.analysis import CracksResult
from mooring_core.cracks.growth import detection_probability
from mooring_core.cracks.plans import Plan
from mooring_core.cracks.segment import Segment, Years
from mooring_core.study import Study
from mooring_core.wording import probability

_YEARS = "Years in service"
_FLOOR = 1e-14


def _teeth(result: CracksResult, years: Years, annual: bool) -> tuple[Floats, Floats]:
    stretches = result.sawteeth[years]
    along = np.concatenate([np.array(span, dtype=float)[annual:] for span, _ in stretches])
    return along, np.maximum(np.concatenate([np.diff(pf) if annual else pf for _, pf in stretches]), _FLOOR)


def sawtooth(study: Study, result: CracksResult, plan: Plan, title: str = "") -> go.Figure:
    annual = study.cracks.target_kind == "annual"
    idle, (years, pf) = _teeth(result, (), annual), _teeth(result, plan.years, annual)
    traces = [theme.line("No more inspection", *idle, theme.GREY, dash="dot")]
    if plan.years:
        peaks = pf[np.searchsorted(years, plan.years)]
        traces += [
            theme.line("With the plan", years, pf, theme.BLUE),
            theme.points("Inspection", plan.years, peaks, theme.ORANGE, "diamond", 13),
        ]
    target = plan.target or 1
    span = theme.decades([idle[1].max(initial=_FLOOR), target, min(target, idle[1].max(initial=_FLOOR)) / 300])
    y = theme.log_axis(title or f"{'Annual' if annual else 'Accumulated'} Pf of the segment", span, hoverformat=".2e")
    rule = theme.rule("y", target, "This plan's target", theme.RED)
    return theme.figure(traces, theme.axis(_YEARS), y, shapes=[rule], showlegend=True)


def link_and_segment(result: CracksResult, annual: bool) -> go.Figure:
    years = np.arange(1, len(result.link_pf_by_year))
    curves = {"Segment": (result.segment_pf_by_year, theme.BLUE), "One link": (result.link_pf_by_year, theme.ORANGE)}
    traces = [
        theme.line(name, years, np.maximum(np.diff(pf) if annual else pf[1:], _FLOOR), colour)
        for name, (pf, colour) in curves.items()
    ]
    return theme.pf_figure(traces, theme.axis(_YEARS), f"{'Annual' if annual else 'Accumulated'} Pf", None)


def crack_depths(study: Study) -> go.Figure:
    """A crack of mean initial depth, at a few growth rates."""
    segment, levels = Segment(study), {"Median link": 0.5, "1 in 100": 0.99, "1 in 10,000": 0.9999}
    growth, years = segment.growth, np.linspace(0, 2 * segment.life, 201)
    start, critical = growth.reserve(growth.initial_depth_mm), float(growth.depths_mm[-1])
    traces = []
    for place, (name, rate) in enumerate(zip(levels, segment.rate_percentiles(levels.values()), strict=True)):
        until = years[: np.searchsorted(rate * years, start) + 1]
        traces.append(theme.line(name, until, growth.depth_mm(start - rate * until), theme.colour(place)))
    rules = [theme.rule("y", critical, "Critical depth", theme.RED), theme.rule("x", segment.life, "Design life")]
    y = theme.log_axis("Crack depth (mm)", (growth.initial_depth_mm / 3, critical * 3))
    return theme.figure(traces, theme.axis(_YEARS), y, shapes=rules)


def detection(study: Study) -> go.Figure:
    curve = study.cracks.detection
    depths = np.union1d(
        np.linspace(0, 10 * max(curve.median_mm, curve.floor_mm), 200), [curve.floor_mm * (1 - 1e-9), curve.floor_mm]
    )
    traces = [theme.line("Detection", depths, detection_probability(depths, curve), theme.BLUE)]
    return theme.figure(traces, theme.axis("Crack depth (mm)"), theme.axis("Probability of detection", (0, 1)))


def cost_elements(result: CracksResult) -> go.Figure:
    plans = sorted({plan.target: plan for plan in result.plans}.values(), key=lambda plan: -(plan.target or 0))
    targets = [probability(plan.target or 0) + " (not met)" * (not plan.meets_target) for plan in plans]
    traces = [
        theme.bars("Inspections", targets, [plan.inspection_cost for plan in plans], theme.SKY),
        theme.bars("Failure", targets, [plan.failure_cost for plan in plans], theme.RED),
        theme.points(
            "Best",
            [targets[[plan.target for plan in plans].index(result.best_plan.target)]],
            [result.best_plan.cost],
            theme.BLUE,
            "star",
            20,
        ),
    ]
    x, y = theme.axis("Target Pf", type="category"), theme.axis(f"Discounted cost ({result.money})")
    return theme.figure(traces, x, y, barmode="stack", height=300)


def plans_by_ratio(ratios: Floats, plans: Sequence[tuple[Years, Years]], now: float | None) -> go.Figure:
    traces = []
    for place, (name, colour, symbol, size) in enumerate(
        [("Best target plan", theme.ORANGE, "square", 13), ("Searched", theme.BLUE, "circle", 8)]
    ):
        marks = np.array(
            [(ratio, year) for ratio, pair in zip(ratios, plans, strict=True) for year in pair[place]]
        ).reshape(-1, 2)
        traces.append(theme.points(name, marks[:, 0], marks[:, 1], colour, symbol, size))
    x = theme.log_axis("Failure cost over inspection cost", (ratios[0] / 1.3, ratios[-1] * 1.3))
    rules = [theme.rule("x", now, "This study")] if now else []
    return theme.figure(traces, x, theme.axis("Years of inspection", rangemode="tozero"), shapes=rules)
