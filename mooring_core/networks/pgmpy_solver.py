"""Decision graphs solved by pgmpy, with each decision as a chance node whose choices are equally likely."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.networks.graph import DecisionGraph, Evidence, Node


def _seen(name: str) -> str:
    return f"{name}_seen"


def _bayesian_network(graph: DecisionGraph, evidence: Evidence) -> Any:
    # pgmpy takes seconds to import, and most requests never need it.
    from pgmpy.factors.discrete import TabularCPD
    from pgmpy.models import DiscreteBayesianNetwork

    network = DiscreteBayesianNetwork()

    def add(name: str, parents: Sequence[str], table: Floats) -> None:
        if not np.allclose(table.sum(axis=-1), 1, rtol=0, atol=1e-9):  # pgmpy itself checks only to 0.01
            raise ValueError(f"The probabilities of {name} do not sum to 1.")
        network.add_node(name)
        network.add_edges_from((parent, name) for parent in parents)
        columns = table.reshape(-1, table.shape[-1]).T
        network.add_cpds(TabularCPD(name, len(columns), columns, list(parents), list(table.shape[:-1])))

    for node in graph.nodes:
        if node.kind == "chance":
            add(node.name, node.parents, node.table)
        elif node.kind == "decision":
            add(node.name, (), _uniform(node))
    for name, likelihood in evidence.items():
        add(_seen(name), (name,), np.stack([likelihood, 1 - likelihood], axis=-1))
    return network


def _uniform(node: Node) -> Floats:
    return np.full(len(node.states), 1 / len(node.states))


class PgmpySolver:
    """Exact inference by variable elimination."""

    def __init__(self, graph: DecisionGraph, evidence: Evidence | None = None) -> None:
        from pgmpy.inference import VariableElimination

        self._graph = graph
        self._observed = {_seen(name): 0 for name in evidence or {}}
        self._engine = VariableElimination(_bayesian_network(graph, evidence or {}))

    def joint(self, names: Sequence[str], order: str | list[str] = "greedy") -> Floats:
        """The posterior over some nodes, with an axis for each as listed. `order` is pgmpy's for elimination."""
        factor = self._engine.query(list(names), self._observed, elimination_order=order, show_progress=False)
        return factor.values.transpose([factor.variables.index(name) for name in names])

    def expected_costs(self) -> Floats:
        """For every combination of decisions, from one joint query: far faster than a query for each."""
        return self._graph.expected_costs(self.joint((*self._graph.decisions, *self._graph.utility_parents)))
