from dataclasses import replace

import numpy as np
import pytest

from mooring_core import design
from mooring_core.networks.derivatives import derivatives, posteriors
from mooring_core.networks.graph import DecisionGraph
from mooring_core.networks.pgmpy_solver import PgmpySolver
from mooring_core.sensitivity import entries


def with_table(graph, name, table):
    return DecisionGraph(graph.name, tuple(replace(n, table=table) if n.name == name else n for n in graph.nodes))


@pytest.mark.parametrize("network", ["uls", "safety_factor", "progressive"])
def test_derivatives_match_finite_differences(semi, network):
    graph = entries.open_graph(semi.with_values({"design.network": network, "design.resolution": "published"}))
    target, random = {"system_failure": np.array([0.0, 1])}, np.random.default_rng(0)
    base, slopes = derivatives(graph, target)
    assert base == pytest.approx(PgmpySolver(graph).joint(["system_failure"])[1])
    for node in graph.of_kind("chance"):
        step = random.random(node.table.shape) * 1e-3
        moved, _ = derivatives(with_table(graph, node.name, node.table + step), target)
        assert moved - base == pytest.approx((slopes[node.name] * step).sum(), rel=1e-7), node.name


def test_each_bar_is_what_pgmpy_finds_after_co_varying_the_entry(semi):
    graph = entries.design_graph(semi, design.optimise(semi).optimum)
    prior, tornado = posteriors(graph, {}), entries.entry_tornado(graph, 0.1)
    assert any(graph[bar.node].parents for bar in tornado.bars)
    for bar in tornado.bars:
        node = graph[bar.node]
        starts = [entries.ranges_of(graph[name], prior.get(name)).starts for name in (*node.parents, node.name)]
        *columns, rows = (
            slice(s[i], s[i + 1] if i + 1 < len(s) else None) for s, i in zip(starts, bar.index, strict=True)
        )
        table = node.table.copy()
        block = table[tuple(columns)]
        inside = np.zeros(len(node.states), bool)
        inside[rows] = True
        mass, rest = block[..., inside].sum(-1, keepdims=True), block[..., ~inside].sum(-1, keepdims=True)
        free = rest > 1e-9
        block *= np.where(free, np.where(inside, 0.9, 1 + 0.1 * mass / np.where(free, rest, 1)), 1)
        assert bar.at_low == pytest.approx(PgmpySolver(with_table(graph, bar.node, table)).joint(["failure"])[1], 1e-6)


def test_sensitivity_peaks_at_small_diameters_as_in_figure_39(semi):
    curves = entries.entry_curves(entries.open_graph(semi))
    assert set(curves.by_node) == {"Grade", "Service life", "Corrosion rate", "Storm load"}
    for values in curves.by_node.values():
        assert curves.choices[values.argmax()] <= 100
        assert values[-1] < 1e-3 * values.max()
