"""Pf on a kriged surface of one or two variables, summed over a lattice that serves for any capacity.

At each point, the chance that the capacity over the tension's factor lies below the surface comes from a table.
The errors of both are told by how far their coarser parts disagree.
"""

from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from mooring_core.arrays import Floats, Ints
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law
from mooring_core.reliability.kriging import Kriging
from mooring_core.reliability.limit_state import LimitState
from mooring_core.reliability.surrogate import values_at

_STEPS = {1: 0.02, 2: 0.25}  # in normal score at the median, by the number of variables
_RADIUS, _STRETCH = 16, 0.9  # the rim is drawn out by that share, to a score of 30
_TURN = 0.5536  # radians; its tangent is the golden ratio, so that no rows lie along an axis
_PARTS = 4
_NEGLIGIBLE = 1e-7  # of the weight of a point with a higher tension
_LEAST_PF = 1e-150  # what lies beyond the rim is far below it
_FINEST, _ENOUGH = 1e-4, 0.01  # errors over Pf; the first allows for the points left out
Layer = tuple[Floats, Floats, Ints]  # a surface's rising tensions in kN, their weights, and the part that each is in


@lru_cache(maxsize=2)
def _lattice(variables: int) -> tuple[Floats, Floats, Ints]:
    """Scores of shape (variable, point), their weights, and the coarser lattice that each is part of."""
    step, (cos, sin) = _STEPS[variables], (np.cos(_TURN), np.sin(_TURN))
    half = round(_RADIUS / step)
    places = np.indices((2 * half + 1,) * variables).reshape(variables, -1) - half
    places = places[:, (places**2).sum(axis=0) <= half**2]
    parts = places[0] % _PARTS if variables == 1 else places[0] % 2 * 2 + places[1] % 2
    stretch = _STRETCH * (places**2).sum(axis=0) / half**2
    scores = step * (1 + stretch) * (places if variables == 1 else np.array([[cos, -sin], [sin, cos]]) @ places)
    volumes = step**variables * (1 + 3 * stretch) * (1 + stretch) ** (variables - 1)
    return (
        scores,
        volumes * np.exp(-(scores**2).sum(axis=0) / 2) / (2 * np.pi) ** (variables / 2),
        parts.astype(np.int8),
    )


def _layers(fit: Kriging, last_round: int) -> list[Layer]:
    scores, weights, parts = _lattice(len(fit.laws))
    tensions, doubts, earlier = fit.with_doubt(values_at(fit.laws, scores), last_round)
    layers = []
    for surface in (tensions, tensions - doubts, tensions + doubts, earlier):
        falling = np.argsort(-surface)
        kept = falling[weights[falling] > _NEGLIGIBLE * np.maximum.accumulate(weights[falling])][::-1]
        layers.append((surface[kept], weights[kept], parts[kept]))
    return layers


@table_cache
def _fragility(strength: Law, factor: Law) -> tuple[Floats, Floats, Floats]:
    """Rising tensions, the normal score of P(strength < factor x each), and the relative error of that chance."""
    scores = np.arange(-30, 6, 0.05)
    tensions = np.unique(strength.at_score(scores) / np.maximum(factor.at_score(-scores), 1e-9))
    nodes = np.arange(-8, 30, 0.125) if factor.sd else np.zeros(2)
    weights, factors = np.exp(-(nodes**2) / 2), np.maximum(factor.at_score(nodes), 1e-9)
    failing = strength.cdf(tensions[:, None] * factors)
    even, odd = (failing[:, first::2] @ weights[first::2] / weights[first::2].sum() for first in (0, 1))
    chances = np.clip((even + odd) / 2, 1e-300, 1 - 1e-15)
    # A line through every other node errs four times as much as one through them all.
    between = ndtr(np.interp(tensions, tensions[::2], (found := ndtri(chances))[::2]))
    off = np.pad(np.abs(between / chances - 1) / 4, 1)
    return tensions, found, np.abs(even - odd) / 2 / chances + np.max([off[:-2], off[1:-1], off[2:]], axis=0)


def summed_pfs(state: LimitState, fit: Kriging, last_round: int) -> tuple[list[float], float] | None:
    """Pf on the surface, lowered, raised and before the last round, and the first's error; None if unsure."""
    if len(fit.laws) not in _STEPS or not (state.strength and state.strength.sd and state.scale_kn > 0):
        return None
    (nodes, scores, table_errors), by_part, off = _fragility(state.strength, state.factor), [], []
    for tensions, weights, parts in state.kept("lattice", lambda: _layers(fit, last_round), last_round):
        failing = weights * ndtr(np.interp(scaled := tensions / state.scale_kn, nodes, scores))
        by_part.append(_PARTS * np.bincount(parts, failing, _PARTS))
        off.append(failing @ np.interp(scaled, nodes, table_errors, left=1, right=ndtr(-scores[-1]) / ndtr(scores[-1])))
    pfs = np.mean(by_part, axis=1)
    sizes = np.maximum(np.maximum(pfs, pfs[0]), _LEAST_PF)
    errors = np.hypot(np.std(by_part / sizes[:, None], axis=1, ddof=1) / _PARTS**0.5, off / sizes + _FINEST)
    if not (pfs[0] > _LEAST_PF and (errors <= _ENOUGH).all()):
        return None
    return np.minimum(pfs, 1).tolist(), float(errors[0] * pfs[0])
