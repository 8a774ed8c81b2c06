"""The design networks."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import Any

import numpy as np
import pyagrum as gum

from benchmarks.timing import Row, duration, seconds
from mooring_core import Study, design, load_study
from mooring_core.design.choices import line_tables, storm_loads
from mooring_core.design.failures import break_functions, failures_given
from mooring_core.design.graphs import decision_graph
from mooring_core.networks.graph import DecisionGraph
from mooring_core.probability.grids import coarse_mesh


def influence_diagram(graph: DecisionGraph) -> Any:
    diagram = gum.InfluenceDiagram()
    add = {"chance": diagram.addChanceNode, "decision": diagram.addDecisionNode, "utility": diagram.addUtilityNode}
    for node in graph.nodes:
        add[node.kind](gum.LabelizedVariable(node.name, "", max(len(node.states), 1)))
        for parent in reversed(node.parents):
            diagram.addArc(parent, node.name)
        if node.kind == "chance":
            diagram.cpt(node.name).fillWith(node.table.ravel().tolist())
        elif node.kind == "utility":
            diagram.utility(node.name).fillWith((-node.table).ravel().tolist())
    return diagram


def _against_pyagrum(study: Study) -> Row:
    span, choices = study.design.diameter_range_mm, np.linspace(80, 180, 41)
    line = line_tables(study, span, coarse_mesh(130))
    graph = decision_graph(study, line, choices)
    diagram, line_cost = influence_diagram(graph), np.array(study.consequence.line_failure)

    def ours() -> float:
        breaks = line.expect(break_functions(line, storm_loads(study)), choices[None])
        return float(
            (failures_given(study, breaks, breaks).risk(study, line_cost) + graph["production_cost"].table).min()
        )

    def theirs() -> float:
        solver = gum.ShaferShenoyLIMIDInference(diagram)
        solver.addNoForgettingAssumption(list(graph.decisions))
        solver.makeInference()
        return float(-solver.MEU()["mean"])

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-9)
    fast, slow = seconds(ours, cold=False), seconds(theirs, 3, cold=False)
    case = f"ULS graph of {graph.entries:,} entries, against pyAgrum on the same tables"
    return case, f"{slow / fast:.0f} times faster ({duration(fast)}, {duration(slow)})", "30 times"


def _changing(study: Study, key: str, start: float) -> float:
    values = count(start)
    return seconds(lambda: design.optimise(study.with_values({key: next(values)})), 21, cold=False)


def measure() -> Iterator[Row]:
    semi = load_study("north-sea-semi")
    for network, aim in (("uls", "150 ms"), ("progressive", "400 ms")):
        study = semi.with_values({"design.network": network})
        yield f"`{network}`, every table rebuilt", duration(seconds(partial(design.optimise, study))), aim
        yield f"`{network}`, after a load change", duration(_changing(study, "loads.intact_kn.scale", 7001)), ""
        cost = _changing(study, "consequences.class3.system_failure", 5001)
        yield f"`{network}`, after a cost change", duration(cost), "10 ms"
    yield _against_pyagrum(semi)
