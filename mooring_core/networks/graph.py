"""A decision graph as plain data."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from mooring_core.arrays import Floats

Evidence = dict[str, Floats]  # for a chance node, the likelihood of what was seen in each of its states


@dataclass(frozen=True, eq=False)
class Node:
    """`table` has an axis per parent and, for a chance node, a last one for its own states.

    A utility node's table holds costs. A decision's parents are the decisions made before it.
    """

    name: str
    label: str
    kind: Literal["chance", "decision", "utility"]
    parents: tuple[str, ...] = ()
    states: tuple[str, ...] = ()
    table: Floats = field(default_factory=lambda: np.empty(0))
    values: Floats | None = None  # of the states, where they are numbers
    unit: str = ""
    place: tuple[float, float] = (0, 0)  # column and row in a drawing


@dataclass(frozen=True, eq=False)
class DecisionGraph:
    """Nodes with parents before children. Every decision is made before any chance node is seen."""

    name: str
    nodes: tuple[Node, ...]

    def __getitem__(self, name: str) -> Node:
        return {node.name: node for node in self.nodes}[name]

    def of_kind(self, kind: str) -> list[Node]:
        return [node for node in self.nodes if node.kind == kind]

    @property
    def decisions(self) -> tuple[str, ...]:
        return tuple(node.name for node in self.of_kind("decision"))

    @property
    def utility_parents(self) -> tuple[str, ...]:
        """The chance nodes on which some cost depends."""
        wanted = {parent for node in self.of_kind("utility") for parent in node.parents}
        return tuple(node.name for node in self.of_kind("chance") if node.name in wanted)

    @property
    def entries(self) -> int:
        return sum(node.table.size for node in self.nodes)

    def decided(self, choices: dict[str, int]) -> "DecisionGraph":
        """The graph with some decisions reduced to one choice each."""
        kept = {name: slice(choice, choice + 1) for name, choice in choices.items()}

        def reduced(node: Node) -> Node:
            if node.name in kept:
                values = None if node.values is None else node.values[kept[node.name]]
                return replace(node, states=node.states[kept[node.name]], values=values)
            if node.kind == "decision":
                return node
            return replace(node, table=node.table[tuple(kept.get(parent, slice(None)) for parent in node.parents)])

        return DecisionGraph(self.name, tuple(map(reduced, self.nodes)))

    def without_certain_nodes(self) -> "DecisionGraph":
        """The same problem without the nodes that have one state."""
        certain = {node.name for node in self.nodes if len(node.states) == 1}

        def folded(node: Node) -> Node:
            parents = tuple(parent for parent in node.parents if parent not in certain)
            return replace(node, parents=parents, table=np.squeeze(node.table))

        return DecisionGraph(self.name, tuple(folded(node) for node in self.nodes if node.name not in certain))

    def expected_costs(self, joint: Floats) -> Floats:
        """Cost by decision, from weights over (*decisions, *utility_parents). NaN where all weights are zero."""
        axis = {name: number for number, name in enumerate((*self.decisions, *self.utility_parents))}
        every: Any = list(axis.values())
        kept: Any = list(range(len(self.decisions)))
        total = sum(
            np.einsum(joint, every, node.table, [axis[parent] for parent in node.parents], kept)
            for node in self.of_kind("utility")
        )
        mass = np.einsum(joint, every, kept)
        return np.divide(total, mass, out=np.full(mass.shape, np.nan), where=mass > 0)
