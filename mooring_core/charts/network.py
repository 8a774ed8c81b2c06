"""A decision graph drawn with the usual shapes, and each node's distribution inside it."""

import textwrap
from collections.abc import Iterator

import numpy as np
import plotly.graph_objects as go

from mooring_core.arrays import Floats
from mooring_core.charts import theme
from mooring_core.charts.theme import Part
from mooring_core.integrity.network import Network
from mooring_core.networks.graph import DecisionGraph, Node
from mooring_core.sensitivity.evidence import Beliefs
from mooring_core.wording import amount, probability, spoken

_RADIUS = np.array([0.43, 0.44])  # in columns and rows
_POWER = {"chance": 2.0, "decision": 60.0, "utility": 1.0}  # of the outline |x|^p + |y|^p = 1
_SIZE = {"chance": (1.0, 1.0), "decision": (0.9, 0.7), "utility": (1.2, 1.1)}
_FILL = {"chance": "#E8F3FA", "decision": "#FDF0D0", "utility": "#DDF1E8", "seen": "#F9D9C4"}
_INK = "#1F2933"
Shown = Beliefs | Network


def _on_outline(node: Node, directions: Floats) -> Floats:
    """Where rays from a node's centre leave it, shape (ray, 2)."""
    scaled = np.abs(directions) / (_RADIUS * _SIZE[node.kind])
    return node.place + directions / np.linalg.norm(scaled, _POWER[node.kind], axis=-1, keepdims=True)


def _joined(paths: list[Floats]) -> tuple[Floats, Floats]:
    """Several paths as one series with gaps."""
    gap = np.full((1, 2), np.nan)
    x, y = np.concatenate([part for path in paths for part in (path, gap)] or [gap]).T
    return x, y


def _arcs(graph: DecisionGraph) -> Part:
    paths = []
    for node in graph.nodes:
        for parent in map(graph.__getitem__, node.parents):
            direction = np.subtract(node.place, parent.place)[None]
            paths.append(np.r_[_on_outline(parent, direction), _on_outline(node, -direction)])
    heads = {
        "symbol": "arrow",
        "angleref": "previous",
        "size": [0, 10, 0] * len(paths),
        "color": theme.GREY,
        "opacity": 1,
    }
    return theme.line("Arcs", *_joined(paths), theme.PALE, 1.2, mode="lines+markers", marker=heads)


def _shapes(graph: DecisionGraph, seen: set[str]) -> Iterator[Part]:
    angles = np.linspace(0, 2 * np.pi, 97)
    rays = np.c_[np.cos(angles), np.sin(angles)]
    for look, fill in _FILL.items():
        nodes = [node for node in graph.nodes if ("seen" if node.name in seen else node.kind) == look]
        outlines = _joined([_on_outline(node, rays * _RADIUS * _SIZE[node.kind]) for node in nodes])
        yield theme.line(look, *outlines, theme.GREY, 1.2, fill="toself", fillcolor=fill)


def density(node: Node, probabilities: Floats) -> Floats:
    return probabilities / np.gradient(np.asarray(node.values))


def likely_states(beliefs: Shown, node: Node) -> slice:
    """The states that hold nearly all the probability, before or after the findings."""
    both = np.cumsum(beliefs.prior[node.name] + beliefs.posterior[node.name]) / 2
    return slice(max(int(np.searchsorted(both, 0.001)) - 1, 0), int(np.searchsorted(both, 0.999)) + 2)


def _sketch(beliefs: Shown, node: Node, probabilities: Floats) -> Floats:
    """The outline of a density, in the lower part of its node."""
    keep = likely_states(beliefs, node)
    values, heights = np.asarray(node.values)[keep], density(node, probabilities)[keep]
    x = (values - values[0]) / (values[-1] - values[0]) - 0.5
    outline = np.c_[np.r_[x[0], x, x[-1]] * 0.46, 0.35 - 0.23 * np.r_[0, heights / heights.max(), 0]]
    return node.place + outline


def _summary(node: Node, beliefs: Beliefs, money: str) -> str:
    if node.kind == "decision":
        return f"{spoken(node.states[beliefs.before.index[node.name]])[:16]} {node.unit}"
    if node.kind == "utility":
        return f"{amount(round(beliefs.costs[node.name], 4))} {money}"
    belief = beliefs.posterior[node.name]
    if node.values is not None:
        return f"{amount(float(belief @ node.values))} {node.unit}"
    return f"fails: {probability(belief[1])}" if len(belief) == 2 else f"any: {probability(belief[1:].sum())}"


def drawing(graph: DecisionGraph, beliefs: Beliefs, seen: set[str], money: str) -> go.Figure:
    """Rectangles are decisions, ovals chance nodes with their mean and density, and diamonds expected costs."""
    return _drawn(graph, beliefs, seen, [_summary(node, beliefs, money) for node in graph.nodes])


def integrity_drawing(network: Network) -> go.Figure:
    return _drawn(network.graph, network, network.seen, [network.summaries[node.name] for node in network.graph.nodes])


def _drawn(graph: DecisionGraph, beliefs: Shown, seen: set[str], summaries: list[str]) -> go.Figure:
    places = np.array([node.place for node in graph.nodes], dtype=float)
    columns, rows = places.max(axis=0) + 1
    crowded = columns > 7
    spread = [node for node in graph.of_kind("chance") if node.values is not None and len(node.values) > 1]
    prior, posterior = (
        _joined([_sketch(beliefs, node, belief[node.name]) for node in spread])
        for belief in (beliefs.prior, beliefs.posterior)
    )
    titles = [
        "<br>".join(textwrap.wrap(node.label, 14 if crowded and node not in spread else 20)) for node in graph.nodes
    ]
    labels = theme.points("Nodes", places[:, 0], places[:, 1] - [0.1 * (node in spread) for node in graph.nodes], _INK)
    labels |= {
        "mode": "text",
        "text": [f"{title}<br><b>{theme.plain(text)}</b>" for title, text in zip(titles, summaries, strict=True)],
        "textfont": {"color": _INK, "size": 10 if crowded else 13},
    }
    traces = [
        _arcs(graph),
        *_shapes(graph, seen),
        theme.line("Before", *prior, theme.GREY, 1),
        theme.line("After", *posterior, theme.BLUE, 1, fill="toself", fillcolor=theme.faded(theme.BLUE, 0.45)),
        labels,
    ]
    table: list[list[object]] = [["Node", "State", "Before", "After"]]
    for node in (node for node in graph.nodes if node.name in beliefs.prior and node.kind == "chance"):
        beliefs_by_state = zip(node.states, beliefs.prior[node.name], beliefs.posterior[node.name], strict=True)
        table += [[node.label, state, float(before), float(after)] for state, before, after in beliefs_by_state]
    return theme.figure(
        traces,
        theme.axis("", (-0.55, columns - 0.45), visible=False),
        theme.axis("", (rows - 0.45, -0.55), visible=False),
        height=int(rows * (82 if crowded else 92)),
        margin=dict.fromkeys("lrtb", 2),
        showlegend=False,
        hovermode=False,
        meta={"rows": table},
    )


def node_belief(node: Node, beliefs: Beliefs) -> go.Figure:
    """One node's distribution before and after the findings."""
    pairs = [("Before", beliefs.prior[node.name], theme.GREY), ("After", beliefs.posterior[node.name], theme.BLUE)]
    if node.values is None or len(node.values) == 1:
        traces = [theme.bars(name, node.states, belief, colour) for name, belief, colour in pairs]
        y = theme.log_axis("Probability", theme.decades([belief for _, belief, _ in pairs]))
        return theme.figure(traces, theme.axis(node.label, type="category"), y)
    keep = likely_states(beliefs, node)
    traces = [
        theme.line(name, node.values[keep], density(node, belief)[keep], colour, fill="tozeroy")
        for name, belief, colour in pairs
    ]
    y = theme.axis("Probability density", exponentformat="e")
    return theme.figure(traces, theme.axis(f"{node.label} ({node.unit})"), y)
