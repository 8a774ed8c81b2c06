"""A decision graph as plain data."""

from dataclasses import dataclass, field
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
