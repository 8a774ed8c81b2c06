"""What a finding does to the beliefs in a design network, and to the best decision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.networks.derivatives import posteriors
from mooring_core.networks.graph import DecisionGraph, Evidence, Node
from mooring_core.networks.pgmpy_solver import PgmpySolver
from mooring_core.study import StudyError
from mooring_core.wording import amount, listed


@dataclass(frozen=True)
class Finding:
    node: str
    relation: Literal["above", "below", "is"]
    value: float | str

    def text(self, graph: DecisionGraph) -> str:
        node = graph[self.node]
        if isinstance(self.value, str):
            return f"{node.label}: {self.value}"
        return f"{node.label} {self.relation} {amount(self.value, 5)} {node.unit}".strip()


@dataclass(frozen=True)
class Choice:
    index: dict[str, int]
    text: str
    expected_cost: float


@dataclass(frozen=True, eq=False)
class Beliefs:
    """Distributions are for the design that is best without the findings."""

    before: Choice
    after: Choice
    prior: Mapping[str, Floats]
    posterior: Mapping[str, Floats]
    costs: dict[str, float]  # each utility node's expectation, with the findings
    hindsight: bool  # whether a finding concerns something that the design itself affects


def _share_between(node: Node, low: float, high: float) -> Floats:
    """How much of each state's cell lies between two values."""
    values = np.asarray(node.values)
    if len(values) == 1:
        return ((low < values) & (values < high)).astype(float)
    middles = (values[1:] + values[:-1]) / 2
    edges = np.r_[2 * values[0] - middles[0], middles, 2 * values[-1] - middles[-1]]
    return np.clip(np.diff(np.clip(edges, low, max(low, high))) / np.diff(edges), 0, 1)


def likelihoods(graph: DecisionGraph, findings: Sequence[Finding]) -> Evidence:
    evidence = {}
    for name in dict.fromkeys(finding.node for finding in findings):
        node, about = graph[name], [finding for finding in findings if finding.node == name]
        if node.values is None:
            evidence[name] = np.array([all(f.value == state for f in about) for state in node.states], dtype=float)
        else:
            low = max((float(f.value) for f in about if f.relation == "above"), default=-np.inf)
            high = min((float(f.value) for f in about if f.relation == "below"), default=np.inf)
            evidence[name] = _share_between(node, low, high)
    return evidence


def _best(graph: DecisionGraph, evidence: Evidence) -> Choice:
    costs = PgmpySolver(graph, evidence).expected_costs()
    index = dict(zip(graph.decisions, map(int, np.unravel_index(np.nanargmin(costs), costs.shape)), strict=True))
    size = graph[graph.decisions[-1]]
    state = size.states[index[size.name]]
    text = f"{graph['grade'].states[index['grade']]} " + (
        f"of {state} mm" if size.unit else f"at safety factor {state}"
    )
    return Choice(index, text, float(np.nanmin(costs)))


def _affected_by_design(graph: DecisionGraph) -> set[str]:
    affected = set(graph.decisions)
    for node in graph.nodes:
        if affected.intersection(node.parents):
            affected.add(node.name)
    return affected


def beliefs(graph: DecisionGraph, findings: Sequence[Finding] = ()) -> Beliefs:
    """Raises StudyError if the findings cannot all be true."""
    evidence, before = likelihoods(graph, findings), _best(graph, {})
    built = graph.decided(before.index)
    posterior = posteriors(built, evidence)
    if posterior is None:
        raise StudyError(
            f"This evidence is impossible for {before.text}, or less likely than the network can resolve: "
            f"{listed(finding.text(graph) for finding in findings)}."
        )
    costs = {
        node.name: float(np.sum(node.table * posterior.get(node.parents[-1], 1.0))) for node in built.of_kind("utility")
    }
    return Beliefs(
        before=before,
        after=_best(graph, evidence) if evidence else before,
        prior=posteriors(built, {}) or {},
        posterior=posterior,
        costs=costs,
        hindsight=not _affected_by_design(graph).isdisjoint(evidence),
    )
