"""Charts of one run, of the sea, and of the two campaigns."""

import numpy as np
import plotly.graph_objects as go

from mooring_core.arrays import Floats
from mooring_core.charts import theme
from mooring_core.sea.analysis import FIT_TITLES, SeaResult
from mooring_core.simulation.analysis import RunResult
from mooring_core.simulation.storm import StormResult
from mooring_core.simulation.year import YearResult
from mooring_core.wording import listed, some

HEIGHT = 340
_MOST_LINES, _MOST_POINTS = 4, 2400


def shown_lines(result: RunResult) -> dict[str, list[int]]:
    """The places of the most loaded, by their title. Twins, which would hide each other, share one and its colour."""
    twins: list[list[int]] = []
    for place in sorted(range(len(result.lines)), key=lambda place: -result.lines[place].max_kn):
        if twins and np.allclose(result.tensions_kn[:, place], result.tensions_kn[:, twins[-1][0]], 1e-3):
            twins[-1].append(place)
        elif result.lines[place].max_kn:
            twins.append([place])
    return {
        some([result.lines[place].name for place in group], 3): group
        for group in sorted(map(sorted, twins[:_MOST_LINES]))
    }


def _thinned(values: Floats) -> Floats:
    """The places of each stretch's lowest and highest, so that no peak is lost."""
    size = -(-2 * len(values) // _MOST_POINTS)
    blocks = np.pad(values, (0, -len(values) % size), "edge").reshape(-1, size)
    return np.unique(size * np.arange(len(blocks)) + np.array([blocks.argmin(axis=1), blocks.argmax(axis=1)]))


def tension_in_time(result: RunResult) -> go.Figure:
    traces = []
    for turn, (title, (place, *_)) in enumerate(shown_lines(result).items()):
        kept = _thinned(tension := result.tensions_kn[:, place])
        traces.append(theme.line(title, result.time_s[kept], tension[kept], theme.colour(turn), 1.5))
    return theme.figure(
        traces, theme.axis("Time (s)"), theme.axis("Tension at the fairlead (kN)"), height=HEIGHT, showlegend=True
    )


def tension_along(result: RunResult) -> go.Figure:
    traces = []
    for turn, (name, (place, *_)) in enumerate(shown_lines(result).items()):
        (along, low, mean, high), colour = result.along_kn[result.lines[place].name].T, theme.colour(turn)
        traces.append(theme.band(f"{name}, range", along, low, high, colour) | {"showlegend": False})
        traces.append(theme.line(name, along, mean, colour))
    return theme.figure(
        traces, theme.axis("From the fairlead (m)"), theme.axis("Tension (kN)"), height=HEIGHT, showlegend=True
    )


def contours(result: SeaResult) -> go.Figure:
    heights, periods, shares = result.cells.T
    traces = [theme.points("The year", periods, heights, theme.PALE, size=1)]
    traces[0]["marker"] |= {"size": theme.numbers(3 + 9 * np.sqrt(shares / shares.max())), "line": {"width": 0}}
    for turn, (years, (hs_m, tp_s)) in enumerate(result.contours.items()):
        traces.append(theme.line(f"{years}-year", tp_s, hs_m, theme.colour(turn), 2))
    storm = [[getattr(state, name) for state in result.storm_states] for name in ("tp_s", "hs_m")]
    traces.append(theme.points("Storms to run", storm[0], storm[1], theme.RED, "diamond", 12))
    x, y = theme.axis("Peak period Tp (s)"), theme.axis("Wave height Hs (m)", rangemode="tozero")
    return theme.figure(traces, x, y, legend_rows=2, height=HEIGHT)


def return_values(result: SeaResult) -> go.Figure:
    years = [float(period) for period in result.hs_m[result.fit]]
    traces = [
        theme.line(FIT_TITLES[fit], years, list(heights.values()), theme.colour(turn), mode="lines+markers")
        for turn, (fit, heights) in enumerate(result.hs_m.items())
    ]
    rules = [theme.rule("y", result.highest_hs_m, "Highest in the file")] if result.highest_hs_m else []
    for rule in rules:
        rule["label"] |= {"textposition": "end", "xanchor": "right", "yanchor": "top"}
    x, y = (
        theme.log_axis("Return period (years)", (0.9, 1.1 * years[-1])),
        theme.axis("Wave height Hs (m)", rangemode="tozero"),
    )
    return theme.figure(traces, x, y, legend_rows=2, height=HEIGHT, shapes=rules, showlegend=True)


def storm_maxima(storm: StormResult) -> go.Figure:
    traces, conditions = [], [condition for condition in (storm.intact, *storm.damaged) if condition.lines]
    names = sorted(line.name for line in storm.intact.lines)
    for turn, condition in enumerate(conditions):
        title, colour = f"{listed(condition.lost)} lost" if condition.lost else "Intact", theme.colour(turn)
        x = np.array([names.index(line.name) + 0.22 * (turn - (len(conditions) - 1) / 2) for line in condition.lines])
        modes, low, high, seeds = (
            np.array([getattr(line, field) for line in condition.lines])
            for field in ("most_probable_kn", "low_kn", "high_kn", "maxima_kn")
        )
        scatter = np.repeat(x, storm.seeds), seeds.ravel(), theme.faded(colour, 0.4)
        traces.append(theme.points(f"{title}, seeds", *scatter, size=7, showlegend=False))
        errors = {"array": theme.numbers(high - modes), "arrayminus": theme.numbers(modes - low), "color": colour}
        traces.append(theme.points(title, x, modes, colour, "diamond", 13, error_y=errors))
    x_axis = theme.axis("Line", (-0.5, len(names) - 0.5), tickvals=list(range(len(names))), ticktext=names)
    figure = theme.figure(traces, x_axis, theme.axis("Highest tension (kN)"), height=HEIGHT, showlegend=True)
    rows = [[listed(c.lost), line.name, *line.maxima_kn] for c in conditions for line in c.lines]
    figure.layout.meta = {"rows": [["Lost", "Line", *(f"Seed {n + 1} (kN)" for n in range(storm.seeds))], *rows]}
    return figure


def damage_by_state(year: YearResult) -> go.Figure:
    shares = np.array([part.damage_share for part in year.states])
    periods, heights = ([getattr(part.state, name) for part in year.states] for name in ("tp_s", "hs_m"))
    texts = [f"{part.damage_share:.1%} of the damage, from {part.runs} runs" for part in year.states]
    trace = theme.points(
        f"Damage of {year.worst}, by area", periods, heights, theme.faded(theme.BLUE, 0.7), hovertext=texts
    )
    trace["marker"]["size"] = theme.numbers(np.maximum(38 * np.sqrt(shares / shares.max()), 4))
    x, y = theme.axis("Peak period Tp (s)"), theme.axis("Wave height Hs (m)", rangemode="tozero")
    rows = [[part.state.hs_m, part.state.tp_s, part.state.share, part.damage_share, part.runs] for part in year.states]
    meta = {"rows": [["Hs (m)", "Tp (s)", "Share of the year", "Share of the damage", "Runs"], *rows]}
    return theme.figure([trace], x, y, height=HEIGHT, showlegend=True, meta=meta)
