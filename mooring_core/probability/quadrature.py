"""States placed as quadrature nodes, and their projection on to even grids."""

import math
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.probability.laws import Law


@dataclass(frozen=True)
class States:
    """The states of a chance node without parents."""

    values: Floats
    probabilities: Floats


def normal_scores(step: float, reach: float) -> States:
    """The trapezoid rule for a standard normal. For a smooth integrand its error falls as exp(-20 / step^2)."""
    count = math.ceil(reach / step)
    scores = np.arange(-count, count + 1) * step
    weights = np.exp(-(scores**2) / 2)
    return States(scores, weights / weights.sum())


def states_of(law: Law, step: float, reach: float) -> States:
    """Nodes of any law, evenly spaced in normal score. A fixed value has one."""
    if law.sd == 0:
        return States(np.array([law.mean]), np.ones(1))
    rule = normal_scores(step, reach)
    return States(law.at_score(rule.values), rule.probabilities)


def positive_states(law: Law, step: float, reach: float) -> States:
    """The same for a quantity that cannot be negative: what falls below zero counts as zero."""
    states = states_of(law, step, reach)
    values, index = np.unique(np.maximum(states.values, 0.0), return_inverse=True)
    return States(values, np.bincount(index, states.probabilities))


def normalised(logs: Floats) -> Floats:
    """Weights that sum to 1 along the last axis, from their logarithms."""
    weights = np.exp(logs - logs.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)


def neighbours(position: Floats, size: int) -> tuple[Ints, Floats]:
    """The grid index below each position, and the share of its mass that goes to the index above."""
    inside = np.clip(position, 0, size - 1)
    below = np.minimum(inside.astype(np.intp), size - 2)
    return below, inside - below


def project(position: Floats, weights: Floats, size: int) -> Floats:
    """Share weights between the two nearest grid points. Shape (..., n) gives (..., size).

    This keeps the mean, and adds on average PROJECTION_VARIANCE squared steps to the variance.
    """
    below, share = neighbours(position, size)
    rows = math.prod(position.shape[:-1])
    flat = (below.reshape(rows, -1) + size * np.arange(rows)[:, None]).ravel()
    total = np.bincount(flat, (weights * (1 - share)).ravel(), rows * size)
    total += np.bincount(flat + 1, (weights * share).ravel(), rows * size)
    return total.reshape(*position.shape[:-1], size)


PROJECTION_VARIANCE = 1 / 6
