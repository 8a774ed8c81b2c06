"""The effect of each probability-table entry (Kjærulff and van der Gaag 2000; Rindal 2018, section 6.1).

When an entry changes and the rest of its column follows in proportion, the target probability is linear in
the entry. Fine states are grouped into ranges. A range of parent states spans several columns, whose effects
add, since no term of the target holds two columns of one table. So every bar is exact.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.design.compact import coarse_tables
from mooring_core.design.graphs import decision_graph
from mooring_core.design.results import ChainDesign
from mooring_core.mechanics.chain import safety_factor
from mooring_core.networks.derivatives import derivatives, posteriors
from mooring_core.networks.graph import DecisionGraph, Node
from mooring_core.sensitivity.tornado import held_design
from mooring_core.study import Study
from mooring_core.study.sections.mooring import GRADE_NAMES
from mooring_core.wording import amount, listed, round_step

_FAILS = np.array([0.0, 1.0])
_CERTAIN = 1 - 1e-9
_CHOICES = 11


@dataclass(frozen=True)
class Ranges:
    """A node's states in groups: each group's first state, and its name."""

    starts: Ints
    names: tuple[str, ...]


@dataclass(frozen=True)
class EntryBar:
    node: str
    index: tuple[int, ...]  # the group of each parent, then of the node
    label: str
    at_low: float
    at_high: float


@dataclass(frozen=True)
class EntryTornado:
    event: str
    base: float
    bars: tuple[EntryBar, ...]


@dataclass(frozen=True, eq=False)
class EntryCurves:
    """The mean absolute derivative of the target by a node's entries, at each choice."""

    event: str
    choice_label: str
    choices: Floats
    by_node: dict[str, Floats]


def ranges_of(node: Node, probabilities: Floats | None) -> Ranges:
    """About six ranges between round numbers, open at both ends."""
    values, unit = node.values, f" {node.unit}" if node.unit else ""
    if values is None or probabilities is None or len(values) == 1:
        return Ranges(np.arange(len(node.states)), tuple(state + unit for state in node.states))
    if len(values) <= 12 and np.allclose(np.diff(values), values[1] - values[0]):  # already bins
        edges = (values[1:] + values[:-1]) / 2
    else:
        low, high = np.interp([0.001, 0.999], np.cumsum(probabilities), values)
        step = round_step(max(high - low, 1e-3 * high, 1e-9) / 4)
        edges = step * np.arange(np.floor(low / step) + 1, np.floor(high / step) + 2)
    starts, first = np.unique(np.searchsorted(values, edges), return_index=True)
    inside = (starts > 0) & (starts < len(values))
    texts = [amount(edge, 4) for edge in edges[first][inside]]
    names = [f"below {texts[0]}", *(f"{a}–{b}" for a, b in pairwise(texts)), f"above {texts[-1]}"] if texts else ["any"]
    return Ranges(np.r_[0, starts[inside]], tuple(name + unit for name in names))


def column_slopes(table: Floats, derivative: Floats, starts: Ints) -> tuple[Floats, Floats]:
    """Each group's probability in each column, and the target's slope as the rest of the column co-varies."""
    mass, part = np.add.reduceat(table, starts, axis=-1), np.add.reduceat(table * derivative, starts, axis=-1)
    others = 1 - np.eye(len(starts))
    free = (mass > 0) & (mass < _CERTAIN)
    slope = part / np.where(free, mass, 1) - (part @ others) / np.where(free, mass @ others, 1)
    return mass, np.where(free, slope, 0.0)


def _own_table(node: Node) -> tuple[Floats, tuple[str, ...]]:
    """A decision stands in as a chance node without parents."""
    if node.kind == "decision":
        return np.full(len(node.states), 1 / len(node.states)), ()
    return node.table, node.parents


def _is_root(graph: DecisionGraph, node: Node) -> bool:
    """A load that follows the chain counts as one."""
    return set(node.parents) <= set(graph.decisions)


def _all_ranges(graph: DecisionGraph) -> dict[str, Ranges]:
    prior = posteriors(graph, {}) or {}
    return {node.name: ranges_of(node, prior.get(node.name)) for node in graph.nodes if node.kind != "utility"}


def _label(graph: DecisionGraph, ranges: dict[str, Ranges], names: tuple[str, ...], index: tuple[int, ...]) -> str:
    *given, own = (
        f"{graph[name].label} {ranges[name].names[group]}" if len(ranges[name].names) > 1 else ""
        for name, group in zip(names, index, strict=True)
    )
    conditions = listed(text[0].lower() + text[1:] for text in given if text)
    return f"{own}, given {conditions}" if conditions else own


def _target(graph: DecisionGraph) -> Node:
    return graph["failure" if any(node.name == "failure" for node in graph.nodes) else "system_failure"]


def entry_tornado(graph: DecisionGraph, spread: float, roots_only: bool = False, count: int = 12) -> EntryTornado:
    """The entries that move the failure probability most when changed by a share `spread` of themselves."""
    target = _target(graph)
    base, derivative = derivatives(graph, {target.name: _FAILS})
    ranges = _all_ranges(graph)

    def bars(node: Node) -> Iterator[EntryBar]:
        table, parents = _own_table(node)
        mass, slope = column_slopes(table, derivative[node.name], ranges[node.name].starts)
        effects = np.stack([-spread * mass * slope, np.minimum(spread * mass, 1 - mass) * slope])
        for axis, parent in enumerate(parents, start=1):
            effects = np.add.reduceat(effects, ranges[parent].starts, axis=axis)
        width = np.abs(effects[1] - effects[0])
        for flat in np.argsort(-width, axis=None, kind="stable")[:count]:
            index = tuple(map(int, np.unravel_index(flat, width.shape)))
            if width[index] > 1e-9 * base:
                label = _label(graph, ranges, (*parents, node.name), index)
                yield EntryBar(node.name, index, label, *(max(base + effect[index], 0.0) for effect in effects))

    nodes = [node for node in graph.nodes if node.kind != "utility" and (not roots_only or _is_root(graph, node))]
    found = sorted((bar for node in nodes for bar in bars(node)), key=lambda bar: -abs(bar.at_high - bar.at_low))
    return EntryTornado(target.label, base, tuple(found[:count]))


def design_graph(study: Study, design: ChainDesign) -> DecisionGraph:
    """The network with its decisions made."""
    choice = np.array([design.safety_factor if study.design.network == "safety_factor" else design.diameter_mm])
    low, high = study.design.diameter_range_mm
    span = [min(low, design.diameter_mm), max(high, design.diameter_mm)]
    study = study.with_values({"design.diameter_range_mm": span})
    graph = decision_graph(study, coarse_tables(study, choice, design.diameter_mm, fine_causes=True), choice)
    return graph.decided({"grade": GRADE_NAMES.index(design.grade)})


def open_graph(study: Study) -> DecisionGraph:
    """The network with choices evenly over the whole range, as in the thesis."""
    low, high = study.design.diameter_range_mm
    choices = np.linspace(low, high, _CHOICES)
    if study.design.network == "safety_factor":
        least, most = safety_factor(study, low, GRADE_NAMES[-1]), safety_factor(study, high, GRADE_NAMES[0])
        choices = np.linspace(min(least, most), max(least, most), _CHOICES).round(2)
    return decision_graph(study, coarse_tables(study, choices, (low + high) / 2, fine_causes=True), choices)


def entry_curves(graph: DecisionGraph) -> EntryCurves:
    """Rindal's Figures 39 and 41, with every grade equally likely. Line A stands for the three."""
    target, size, ranges = _target(graph), graph[graph.decisions[-1]], _all_ranges(graph)
    roots = [graph["grade"], *(node for node in graph.of_kind("chance") if _is_root(graph, node))]
    roots = [node for node in roots if "_B" not in node.name and "_C" not in node.name]
    by_node = {node.label: np.zeros(len(size.states)) for node in roots}
    for choice in range(len(size.states)):
        _, derivative = derivatives(graph.decided({size.name: choice}), {target.name: _FAILS})
        for node in roots:
            _, slope = column_slopes(_own_table(node)[0], derivative[node.name], ranges[node.name].starts)
            by_node[node.label][choice] = np.abs(slope.reshape(-1, slope.shape[-1]).sum(axis=0)).mean()
    label = f"{size.label} ({size.unit})" if size.unit else size.label
    return EntryCurves(target.label, label, np.asarray(size.values), by_node)


def tornado_of(study: Study, all_designs: bool, roots_only: bool) -> EntryTornado:
    """For the study's held design, or with `all_designs` equally likely."""
    graph = open_graph(study) if all_designs else design_graph(study, held_design(study))
    return entry_tornado(graph, study.sensitivity.spread, roots_only)


def curves_of(study: Study, network: str) -> EntryCurves:
    return entry_curves(open_graph(study.with_values({"design.network": network})))
