"""The derivative of a probability with respect to every table entry, from one pass forward and one back."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import opt_einsum

from mooring_core.arrays import Floats
from mooring_core.networks.graph import DecisionGraph, Evidence

Factor = tuple[Floats, tuple[str, ...]]


def _contract(factors: list[Factor], kept: tuple[str, ...]) -> Floats:
    operands: list[Any] = [part for factor in factors for part in factor]
    return np.asarray(opt_einsum.contract(*operands, kept, optimize="greedy"))


def _factors(graph: DecisionGraph, evidence: Evidence) -> dict[str, Factor]:
    factors = {}
    for node in graph.nodes:
        if node.kind == "chance":
            factors[node.name] = (node.table, (*node.parents, node.name))
        elif node.kind == "decision":
            factors[node.name] = (np.full(len(node.states), 1 / len(node.states)), (node.name,))
    return factors | {f"{name} seen": (likelihood, (name,)) for name, likelihood in evidence.items()}


def _elimination_steps(factors: list[Factor]) -> list[tuple[int, int]]:
    """Pairs of factors to multiply; each product takes the next number. The cheapest node goes first."""
    size = {name: length for table, names in factors for name, length in zip(names, table.shape, strict=True)}
    scopes = {number: set(names) for number, (_, names) in enumerate(factors)}
    steps: list[tuple[int, int]] = []

    def volume(names: set[str]) -> float:
        return float(np.prod([size[name] for name in names], dtype=float))

    def holding(name: str) -> list[int]:
        return sorted((number for number in scopes if name in scopes[number]), key=lambda n: volume(scopes[n]))

    while len(scopes) > 1:
        shared = [name for name in size if len(holding(name)) > 1]
        if shared:
            name = min(shared, key=lambda name: volume(set().union(*(scopes[number] for number in holding(name)))))
        first, second, *_ = holding(name) if shared else scopes
        joined = scopes.pop(first) | scopes.pop(second)
        scopes[len(factors) + len(steps)] = {name for name in joined if holding(name)}
        steps.append((first, second))
    return steps


def derivatives(graph: DecisionGraph, evidence: Evidence) -> tuple[float, dict[str, Floats]]:
    """P(evidence), and its derivative by each entry of each node's table, with all choices equally likely."""
    named = _factors(graph, evidence)
    factors = list(named.values())
    steps = _elimination_steps(factors)
    live = set(range(len(factors)))
    for first, second in steps:
        live -= {first, second}
        needed = {name for number in live for name in factors[number][1]}
        kept = tuple(name for name in dict.fromkeys(factors[first][1] + factors[second][1]) if name in needed)
        live.add(len(factors))
        factors.append((_contract([factors[first], factors[second]], kept), kept))

    slopes = {len(factors) - 1: np.ones(())}
    for product, pair in reversed(list(enumerate(steps, start=len(named)))):
        above = (slopes.pop(product), factors[product][1])
        for this, other in (pair, pair[::-1]):
            table, names = factors[this]
            present = tuple(name for name in names if name in above[1] or name in factors[other][1])
            shape = [length if name in present else 1 for name, length in zip(names, table.shape, strict=True)]
            slopes[this] = np.broadcast_to(_contract([above, factors[other]], present).reshape(shape), table.shape)
    return float(factors[-1][0]), {name: slopes[number] for number, name in enumerate(named)}


def posteriors(graph: DecisionGraph, evidence: Evidence) -> Mapping[str, Floats] | None:
    """Every chance node's distribution, or None if the evidence is impossible."""
    total, slopes = derivatives(graph, evidence)
    if total <= 0:
        return None
    return {
        node.name: (node.table * slopes[node.name]).reshape(-1, len(node.states)).sum(axis=0) / total
        for node in graph.of_kind("chance")
    }
