"""The nearest points of a limit state by Newton's method, from several starts at once."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from mooring_core.arrays import Floats

Margin = Callable[[Floats], Floats]  # of scores of shape (dimension, point); failure is below zero
_DIFFERENCE = 2e-3  # wide enough that a kriged surface's rounding stays out of the curvature
_ITERATIONS, _LONGEST_STEP, _CLOSE = 40, 3.0, 1e-3
_FLATTEST = 0.05  # where the distance has no minimum along the limit state, it is given this curvature
_JOINED, _LOST = 0.2, 45.0  # distances from a point that is found, and from the origin


@lru_cache(maxsize=16)
def _stencil(dimension: int) -> tuple[Floats, Floats, Floats]:
    """Offsets of shape (dimension, point), and the weights that give the gradient and the Hessian from them."""
    unit, (rows, columns) = np.eye(dimension), np.triu_indices(dimension, 1)
    ways = np.r_[unit, unit[rows] + unit[columns]]
    slopes, bends = np.zeros((len(ways), dimension)), np.zeros((len(ways), dimension, dimension))
    slopes[:dimension], pairs = unit / 2, dimension + np.arange(len(rows))
    bends[:dimension] = unit[:, None] * unit[..., None]
    for places, weight in ((pairs, 0.5), (rows, -0.5), (columns, -0.5)):
        bends[places, rows, columns] = bends[places, columns, rows] = weight
    return (
        _DIFFERENCE * np.r_[0 * unit[:1], ways, -ways].T,
        np.r_[slopes, -slopes] / _DIFFERENCE,
        np.r_[bends, bends].reshape(2 * len(ways), -1) / _DIFFERENCE**2,
    )


def local_shape(margin: Margin, points: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """At points of shape (point, dimension), the margin over its slope, and the unit normal.

    Then the Hessian of the Lagrangian of the squared distance, and its part along the limit state. At a design point,
    the eigenvalues of that part are 1 + index x curvature, and 1 for the normal.
    """
    count, dimension = points.shape
    offsets, to_slopes, to_bends = _stencil(dimension)
    values = margin((points.T[..., None] + offsets[:, None]).reshape(dimension, -1)).reshape(count, -1)
    rises = values[:, 1:] - values[:, :1]
    slopes, bends = rises @ to_slopes, (rises @ to_bends).reshape(count, dimension, dimension)
    sizes = np.maximum(np.sqrt((slopes**2).sum(axis=1)), 1e-100)
    normals, unit = slopes / sizes[:, None], np.eye(dimension)
    whole = unit - ((points * normals).sum(axis=1) / sizes)[:, None, None] * bends
    across = normals[:, None] * normals[..., None]
    return values[:, 0] / sizes, normals, whole, (unit - across) @ whole @ (unit - across) + across


def _steps(margin: Margin, points: Floats) -> Floats:
    """On to the limit state, and along it to where the distance is least."""
    heights, normals, whole, along = local_shape(margin, points)
    onto = -np.clip(heights, -_LONGEST_STEP, _LONGEST_STEP)[:, None] * normals
    pull = points + np.matvec(whole, onto)
    pull -= normals * np.vecdot(normals, pull)[:, None]
    curvatures, axes = np.linalg.eigh(along)
    return onto - np.matvec(axes, np.vecmat(pull, axes) / np.maximum(np.abs(curvatures), _FLATTEST))


def nearest_points(margin: Margin, starts: list[Floats]) -> Floats:
    """Where each start leads, shape (start, dimension). One that does not converge is left where it got to."""
    points, moving = np.array(starts), np.arange(len(starts))
    last, reach, arrived = np.zeros_like(points), np.full(len(points), _LONGEST_STEP), list[Floats]()
    for _ in range(_ITERATIONS):
        steps = _steps(margin, points[moving])
        lengths = np.sqrt(np.vecdot(steps, steps))
        # A step that would undo the last has overshot, so those from there on are kept shorter.
        before = np.sqrt(np.vecdot(last, last))
        overshot = (np.vecdot(steps, last) < 0) & (lengths > 0.7 * before)
        reach = np.where(overshot, np.minimum(reach, before) / 2, np.minimum(1.2 * reach, _LONGEST_STEP))
        last = steps * np.minimum(reach / np.maximum(lengths, 1e-100), 1)[:, None]
        points[moving] += last
        going = (np.minimum(lengths, 10 * reach) > _CLOSE) & (np.vecdot(points, points)[moving] < _LOST**2)
        arrived.extend(points[moving[lengths <= _CLOSE]])
        for found in arrived:
            joined = ((points[moving] - found) ** 2).sum(axis=1) < _JOINED**2
            points[moving[joined]], going = found, going & ~joined
        if not going.any():
            break
        moving, last, reach = moving[going], last[going], reach[going]
    return points
