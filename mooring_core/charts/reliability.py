"""Charts of the reliability analysis."""

import numpy as np
import plotly.graph_objects as go
from scipy.special import ndtri

from mooring_core.charts import theme
from mooring_core.reliability.analysis import ReliabilityResult
from mooring_core.reliability.chaos import Chaos
from mooring_core.reliability.limit_state import LimitState
from mooring_core.reliability.sampling import density
from mooring_core.reliability.surrogate import Surrogate
from mooring_core.study import Study
from mooring_core.wording import capitalised, spoken

_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "cross", "x")


def _said(name: str) -> str:
    return capitalised(spoken(name))


def indices(result: ReliabilityResult) -> go.Figure:
    """Every line in every case. An open mark has its design point outside the runs."""
    target, traces = float(-ndtri(result.target_pf)), []
    betas = [line.beta for lines in result.cases.values() for line in lines.values() if line.beta is not None]
    for place, (case, lines) in enumerate(result.cases.items()):
        values = np.array([line.beta for line in lines.values()], dtype=float)
        colour, shape = theme.colour(place), _SYMBOLS[place // len(theme.SERIES)]
        symbols = [shape + "-open" * line.extrapolated for line in lines.values()]
        marker = {"color": colour, "symbol": symbols, "size": 14, "line": {"color": colour, "width": 2.5}}
        traces.append(
            theme.points(
                _said(case),
                [theme.plain(_said(name)) for name in lines],
                values,
                colour,
                marker=marker,
                showlegend=True,
            )
        )
    y = theme.axis("Reliability index", (min([0, *betas]) * 1.1, 1.15 * max([target, 1, *betas])), hoverformat=".2f")
    rules = [theme.rule("y", target, "Target", theme.RED)]
    return theme.figure(
        traces,
        theme.axis("Line", type="category"),
        y,
        scattermode="group",
        scattergap=0.5,
        legend_rows=1 + len(traces) // 7,
        shapes=rules,
    )


def densities(study: Study, result: ReliabilityResult, case: str, output: str) -> go.Figure:
    known, factor = study.reliability.cases[case].tension_kn, study.reliability.cases[case].tension_factor.law
    tension = known.law if known else result.cases[case][output].surrogate
    traces = []
    if tension:
        sides = zip(
            ("Tension", "Capacity"), LimitState(study, tension, factor).samples(), (theme.RED, theme.BLUE), strict=True
        )
        for name, samples, colour in sides:
            values, heights = (array[::3] for array in density(samples))
            fill = {"fill": "tozeroy", "fillcolor": theme.faded(colour, 0.15)}
            traces.append(theme.line(name, values, heights / heights.max(), colour) | fill)
    return theme.figure(traces, theme.axis("Force (kN)"), theme.axis("Density, over its peak"))


def predicted(surrogate: Surrogate) -> go.Figure:
    ends = [surrogate.simulated.min(), surrogate.simulated.max()]
    traces = [
        theme.line("Exact", ends, ends, theme.GREY, 1.2, "dash"),
        theme.points("Left out", surrogate.simulated, surrogate.left_out, theme.ORANGE, "diamond"),
        theme.points("Fitted", surrogate.simulated, surrogate(surrogate.points), theme.BLUE),
    ]
    return theme.figure(traces, theme.axis("Simulated (kN)"), theme.axis("Predicted (kN)"), legend_rows=2)


def decay(surrogate: Chaos) -> go.Figure:
    sizes = np.abs(surrogate.coefficients)
    top = float(sizes.max())
    sizes = np.maximum(sizes, top * 1e-8)
    traces = [theme.points("Coefficient", surrogate.degrees.sum(axis=1), sizes, theme.BLUE)]
    y = theme.log_axis("Orthonormal coefficient (kN)", (sizes.min() / 3, top * 3))
    return theme.figure(traces, theme.axis("Degree of the term", dtick=1), y, showlegend=False)


def sobol(surrogate: Surrogate) -> go.Figure:
    shares = surrogate.sobol()
    names = [theme.plain(_said(name)) for name in shares]
    traces = [
        theme.bars(title, names, [share[kind] for share in shares.values()], colour)
        for kind, title, colour in (("first", "Alone", theme.SKY), ("total", "Total", theme.BLUE))
    ]
    return theme.figure(traces, theme.axis("Variable", type="category"), theme.axis("Share of the variance", (0, 1)))
