"""Seeded importance sampling, and the mirrored histogram."""

from functools import lru_cache

import numpy as np
from scipy.special import logsumexp, ndtr, ndtri

from mooring_core.arrays import Floats
from mooring_core.reliability.form import Margin, Search

_POINTS, _COPIES, _ROUNDS = 1024, 8, 12
_ENOUGH = 0.015  # standard error over Pf


@lru_cache(maxsize=40)
def normal_points(dimension: int, seed: int = 0) -> Floats:
    """Randomly shifted copies of a Sobol sequence, shape (dimension, copy, point).

    The shifts come from NumPy, since OpenTURNS has one random generator for all threads.
    """
    import openturns as ot

    even = np.array(ot.SobolSequence(dimension).generate(_POINTS)).T
    shifts = np.random.default_rng(seed).random((dimension, _COPIES, 1))
    return ndtri(np.clip((even[:, None] + shifts) % 1, 1e-12, 1 - 1e-12))


def sampled_pf(margin: Margin, found: Search) -> tuple[float, float] | None:
    """Pf and its standard error, from unit normals round every design point and other crossing that matters."""
    centres = list(found.points)
    centres += [point for point in found.seen if all(np.linalg.norm(point - other) > 1.5 for other in found.points)]
    if not centres:
        return None
    means = np.array(centres)
    squares = (means**2).sum(axis=1)
    shares = np.maximum(np.exp((squares.min() - squares) / 2), 0.1)
    which = np.searchsorted(np.cumsum(shares / shares.sum()), (np.arange(_POINTS) + 0.5) / _POINTS)
    shares = np.maximum(np.bincount(which, minlength=len(means)), 1e-9) / _POINTS
    estimates: list[float] = []
    for seed in range(_ROUNDS):
        points = (normal_points(means.shape[1], seed) + means[which].T[:, None]).reshape(means.shape[1], -1)
        beyond = (margin(points) < 0) == found.safe_at_median
        weights = np.exp(-logsumexp(means @ points + (np.log(shares) - squares / 2)[:, None], axis=0))
        estimates += list((beyond * weights).reshape(_COPIES, -1).mean(axis=1))
        rare = float(np.mean(estimates))
        error = rare * float(np.std(np.divide(estimates, rare or 1), ddof=1)) / len(estimates) ** 0.5
        if error <= _ENOUGH * rare or 0 < rare < 1e-12:
            break
    return (min(rare, 1.0) if found.safe_at_median else max(1 - rare, 0.0)), error


def density(samples: Floats) -> tuple[Floats, Floats]:
    """A kernel estimate on an even grid."""
    low, quarter, three_quarters, high = np.quantile(samples, [0.0005, 0.25, 0.75, 0.9995])
    width = max((three_quarters - quarter) * len(samples) ** -0.2, 1e-6 * abs(high), 1e-9)
    counts, edges = np.histogram(samples, 600, (low - 4 * width, high + 4 * width))
    step = edges[1] - edges[0]
    kernel = np.exp(-0.5 * np.minimum((np.arange(-299, 300) * step / width) ** 2, 600))
    return edges[:-1] + step / 2, np.convolve(counts, kernel / kernel.sum(), "same") / len(samples) / step


def mirrored_pf(tensions: Floats, capacities: Floats) -> float:
    """Each histogram's dangerous side is mirrored about its mode and taken as normal (Moura Paredes et al.)."""
    modes, variance = [], 0.0
    for samples, side in ((tensions, 1), (capacities, -1)):
        values, heights = density(samples)
        modes.append(float(values[heights.argmax()]))
        beyond = samples[side * (samples - modes[-1]) >= 0] - modes[-1]
        variance += float(np.mean(beyond**2)) if len(beyond) else 0.0
    return float(ndtr((modes[0] - modes[1]) / max(variance**0.5, 1e-300)))
