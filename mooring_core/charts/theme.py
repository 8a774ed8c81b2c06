"""The look that all charts share, and the parts they are made of.

Figures are put together from plain dictionaries, because Plotly's own checking takes longer than solving
a network. The tests run that check on every chart instead.
"""

import html
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

Part = dict[str, Any]

# Okabe and Ito's colour-blind-safe palette.
ORANGE, SKY, GREEN, BLUE, PURPLE, RED = "#E69F00", "#56B4E9", "#009E73", "#0072B2", "#CC79A7", "#D55E00"
GREY, PALE = "#7F858C", "rgba(127,133,140,0.45)"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, GREY)
GRADE_COLOURS = {"R3": ORANGE, "R3S": SKY, "R4": GREEN, "R4S": BLUE, "R5": PURPLE}
HEIGHT = 380


def plain(text: str) -> str:
    """Users' text, safe from Plotly's reading of tags."""
    return html.escape(text, quote=False)


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def numbers(values: ArrayLike) -> Any:
    """Long numeric series stay arrays, which Plotly copies and sends far quicker. NaN is a gap."""
    array = np.asarray(values)
    if array.dtype.kind == "f" and array.size > 30:
        return np.array(array)
    return [None if item != item else item for item in array.tolist()]


def axis(title: str, span: Sequence[float] | None = None, **more: Any) -> Part:
    framed = {"range": [float(end) for end in span]} if span is not None else {}
    return {"title": {"text": plain(title), "font": {"size": 15}}, "tickfont": {"size": 14}, **framed, **more}


def log_axis(title: str, span: Sequence[float] | None = None, **more: Any) -> Part:
    decades = None if span is None else [math.log10(end) for end in span]
    ticks = {"dtick": 1} if decades and 1.5 < decades[1] - decades[0] < 10 else {}
    return axis(title, decades, type="log", exponentformat="e", **ticks, **more)


def line(
    name: str, x: ArrayLike, y: ArrayLike, colour: str, width: float = 2.5, dash: str = "solid", **more: Any
) -> Part:
    style = {"color": colour, "width": width, "dash": dash}
    return {
        "type": "scatter",
        "mode": "lines",
        "name": plain(name),
        "x": numbers(x),
        "y": numbers(y),
        "line": style,
    } | more


def points(
    name: str, x: ArrayLike, y: ArrayLike, colour: str, symbol: str = "circle", size: float = 9, **more: Any
) -> Part:
    style = {"color": colour, "symbol": symbol, "size": size, "line": {"color": "white", "width": 1}}
    trace = {"type": "scatter", "mode": "markers", "name": plain(name), "x": numbers(x), "y": numbers(y)}
    return trace | {"marker": style, "cliponaxis": False} | more


def bars(name: str, x: ArrayLike, y: ArrayLike, colour: str | Sequence[str], **more: Any) -> Part:
    return {"type": "bar", "name": plain(name), "x": numbers(x), "y": numbers(y), "marker": {"color": colour}} | more


def rule(along: str, at: float, label: str, colour: str = GREY) -> Part:
    """A labelled dashed line across the chart at a value on the `x` or `y` axis."""
    across = "y" if along == "x" else "x"
    text = {"text": plain(label), "textangle": 0, "font": {"size": 14, "color": colour}, "textposition": "start"}
    text |= {"xanchor": "left", "yanchor": "bottom"}
    return {
        "type": "line",
        f"{along}ref": along,
        f"{across}ref": "paper",
        f"{along}0": float(at),
        f"{along}1": float(at),
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": colour, "width": 1.5, "dash": "dash"},
        "label": text,
    }


def figure(traces: Iterable[Part], x: Part, y: Part, left: int = 76, **layout: Any) -> go.Figure:
    base = {
        "template": {},
        "height": HEIGHT,
        "margin": {"l": left, "r": 20, "t": 36, "b": 56, "autoexpand": False},
        "font": {"size": 14},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "font": {"size": 14},
            "traceorder": "normal",
        },
        "hoverlabel": {"namelength": -1},
        "xaxis": {"automargin": False, **x},
        "yaxis": {"automargin": False, **y},
    }
    return go.Figure({"data": list(traces), "layout": base | layout}, _validate=False)
