"""Seeded importance sampling, and the mirrored histogram."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from mooring_core.arrays import Floats, Ints
from mooring_core.reliability.form import Search
from mooring_core.reliability.newton import Margin
from mooring_core.reliability.sobol import POINTS, sobol_points

_COPIES, _ROUNDS = 8, 12
_ENOUGH = 0.015  # standard error over Pf


@lru_cache(maxsize=40)
def normal_points(dimension: int, seed: int = 0) -> Floats:
    """Randomly shifted copies of a Sobol sequence, shape (dimension, copy, point)."""
    even = sobol_points(dimension)
    shifts = np.random.default_rng(seed).random((dimension, _COPIES, 1))
    return ndtri(np.clip((even[:, None] + shifts) % 1, 1e-12, 1 - 1e-12))


def drawn(weights: Floats, count: int) -> Ints:
    """Places in proportion to their weights, evenly; none if all are 0."""
    sums = np.cumsum(weights)
    return np.searchsorted(sums, (np.arange(count) + 0.5) / count * sums[-1])[: count * bool(sums[-1])]


def over_sum(logs: Floats) -> Floats:
    """One over the sum of the exponentials of each column. `logs` is overwritten."""
    logs -= (top := logs.max(axis=0))
    return np.exp(-top) / np.exp(logs, out=logs).sum(axis=0)


def sampled_pf(margin: Margin, found: Search) -> tuple[float, float] | None:
    """Pf and its standard error, from unit normals round every design point and other crossing that matters."""
    centres = list(found.points)
    centres += [point for point in found.seen if all(np.linalg.norm(point - other) > 1.5 for other in found.points)]
    if not centres:
        return None
    means = np.array(centres)
    squares = (means**2).sum(axis=1)
    shares = np.maximum(np.exp((squares.min() - squares) / 2), 0.1)
    which = drawn(shares, POINTS)
    shares = np.maximum(np.bincount(which, minlength=len(means)), 1e-9) / POINTS
    estimates: list[float] = []
    for seed in range(_ROUNDS):
        points = (normal_points(means.shape[1], seed) + means[which].T[:, None]).reshape(means.shape[1], -1)
        beyond = (margin(points) < 0) == found.safe_at_median
        weights = over_sum(means @ points + (np.log(shares) - squares / 2)[:, None])
        estimates += list((beyond * weights).reshape(_COPIES, -1).mean(axis=1))
        rare = float(np.mean(estimates))
        error = rare * float(np.std(np.divide(estimates, rare or 1), ddof=1)) / len(estimates) ** 0.5
        if error <= _ENOUGH * rare or 0 < rare < 1e-12:
            break
    return (min(rare, 1.0) if found.safe_at_median else max(1 - rare, 0.0)), error


def density(samples: Floats) -> tuple[Floats, Floats]:
    """A kernel estimate on an even grid."""
    low, quarter, three_quarters, high = np.quantile(np.sort(samples), [0.0005, 0.25, 0.75, 0.9995])
    width = max((three_quarters - quarter) * len(samples) ** -0.2, 1e-6 * abs(high), 1e-9)
    counts, edges = np.histogram(samples, 600, (low - 4 * width, high + 4 * width))
    step = edges[1] - edges[0]
    kernel = np.exp(-0.5 * np.minimum((np.arange(-299, 300) * step / width) ** 2, 600))
    return edges[:-1] + step / 2, np.convolve(counts, kernel / kernel.sum(), "same") / len(samples) / step


def mirrored(samples: Floats, side: int) -> tuple[float, float]:
    """The mode, and the variance of what lies on one side of it."""
    values, heights = density(samples)
    mode = float(values[heights.argmax()])
    beyond = samples[side * (samples - mode) >= 0] - mode
    return mode, float(np.mean(beyond**2)) if len(beyond) else 0.0


def mirrored_pf(tension: tuple[float, float], capacity: tuple[float, float]) -> float:
    """Each histogram's dangerous side is `mirrored` about its mode and taken as normal (Moura Paredes et al.)."""
    return float(ndtr((tension[0] - capacity[0]) / max((tension[1] + capacity[1]) ** 0.5, 1e-300)))
