from xml.etree import ElementTree

import numpy as np
import pyagrum as gum
import pytest

from mooring_core import design
from mooring_core.design.compact import MAX_ENTRIES, compact_graph
from mooring_core.networks.export import WRITERS, xdsl
from mooring_core.networks.graph import DecisionGraph, Node

SMALL = {"loads.intact_kn.scale": 2000, "design.diameter_range_mm": [40, 120], "service.life_years": 20}


@pytest.mark.parametrize(
    ("values", "suffix"),
    [
        ({}, ".bifxml"),
        (SMALL, ".bifxml"),
        ({"design.network": "safety_factor"}, ".bifxml"),
        ({"design.network": "progressive"}, ".bifxml"),
        ({"design.resolution": "published"}, ".bifxml"),
    ],
)
def test_pyagrum_loads_the_export_and_finds_our_optimum(semi, tmp_path, values, suffix):
    study = semi.with_values(values)
    compact, path = compact_graph(study), tmp_path / f"graph{suffix}"
    path.write_bytes(WRITERS[suffix](compact.graph))
    solver = gum.ShaferShenoyLIMIDInference(gum.loadID(str(path)))
    solver.makeInference()
    assert -solver.MEU()["mean"] == pytest.approx(compact.optimum.expected_cost, rel=1e-6)
    assert compact.graph["grade"].states[solver.posterior("grade").toarray().argmax()] == compact.optimum.grade
    assert compact.optimum.expected_cost == pytest.approx(design.optimise(study).optimum.expected_cost, rel=0.005)


@pytest.mark.parametrize("network", ["uls", "safety_factor", "progressive"])
def test_the_size_limit_holds_under_heavy_corrosion(semi, network):
    study = semi.with_values({"design.network": network, "service.corrosion_mm_per_year.log_sd": 0.6})
    assert compact_graph(study).graph.entries <= MAX_ENTRIES


def test_xdsl_values_are_in_the_order_of_genies_own_file(samples):
    """The meaning of GeNIe's example fixes its axes: rent matters only to rentals, and a sale brings a fixed sum."""
    theirs, nodes = ElementTree.parse(samples / "Pinball.xdsl").find("nodes"), {}
    for element in theirs:
        name, parents = element.get("id"), tuple(element.findtext("parents", "").split())
        states, kind = tuple(state.get("id") for state in element.iter("state")), element.tag.replace("cpt", "chance")
        shape = [len(nodes[parent].states) for parent in parents] + ([len(states)] if states else [])
        table = np.empty(0) if kind == "decision" else np.array(element[-1].text.split(), float).reshape(shape)
        nodes[name] = Node(name, name, kind, parents, states, -table if kind == "utility" else table)
    vending, rentals, sale = -nodes["TotalRevenue"].table
    assert (vending[0] == vending[1]).all() and (sale == 200).all()
    assert [set(rent.flat) for rent in rentals] == [{490}, {205}]
    np.testing.assert_allclose(nodes["Fun"].table.sum(axis=-1), 1)
    ours = ElementTree.fromstring(xdsl(DecisionGraph("Pinball", tuple(nodes.values())))).find("nodes")
    for mine, original in zip(ours, theirs, strict=True):
        assert [child.tag for child in mine] == [child.tag for child in original]
        if mine.tag != "decision":
            np.testing.assert_allclose(*(np.array(e[-1].text.split(), float) for e in (mine, original)), rtol=1e-6)
