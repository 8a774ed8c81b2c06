"""FORM and SORM in standard normal space, from several starts and with every answer checked.

Newton's method comes first. OpenTURNS' solvers try where that leaves the limit state without a design point.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Bools, Floats
from mooring_core.reliability.newton import Margin, local_shape, nearest_points

MAX_BETA = 30.0
_RADII = np.r_[0, 0.5:9, 10, 12, 15, 20, MAX_BETA]
_MAX_STARTS = 4
_SOLVERS = ("AbdoRackwitz", "SQP", "Cobyla")


@dataclass(frozen=True, eq=False)
class Search:
    points: list[Floats]  # the design points that passed their checks, nearest first
    seen: list[Floats]  # other points near the limit state, from the scan
    safe_at_median: bool
    converged: bool


def _with_gradient(margin: Margin, points: Floats) -> tuple[Floats, Floats]:
    """At points of shape (point, dimension)."""
    count, dimension = points.shape
    steps = 1e-5 * np.eye(dimension)
    offsets = np.concatenate([steps, -steps, 0 * steps[:1]])
    values = margin((points[:, None] + offsets).reshape(-1, dimension).T).reshape(count, -1)
    return values[:, -1], (values[:, :dimension] - values[:, dimension:-1]) / 2e-5


def _gradient(margin: Margin, point: Floats) -> Floats:
    return _with_gradient(margin, point[None])[1][0]


@lru_cache(maxsize=16)
def _directions(dimension: int) -> Floats:
    random = np.random.default_rng(0).standard_normal((dimension, 60 * (dimension - 1)))
    return np.hstack([np.eye(dimension), -np.eye(dimension), random / np.linalg.norm(random, axis=0)])


@lru_cache(maxsize=16)
def scan_points(dimension: int) -> Floats:
    """Along the rays that are the same for every limit state, shape (dimension, point)."""
    return (_directions(dimension)[..., None] * _RADII).reshape(dimension, -1)


def crossings(margin: Margin, dimension: int, scanned: Floats | None = None) -> list[Floats]:
    """Where rays from the origin first cross the limit state: the nearest in each separate direction.

    `scanned` is the margin at the `scan_points`, if that is known.
    """
    values = (margin(scan_points(dimension)) if scanned is None else scanned).reshape(-1, len(_RADII))
    sign, rays = 1 if values[0, 0] >= 0 else -1, _directions(dimension)
    if (slope := -sign * _gradient(margin, np.zeros(dimension))).any():
        steepest = slope[:, None] / np.linalg.norm(slope)
        rays, values = np.hstack([steepest, rays]), np.vstack([margin(steepest * _RADII), values])
    values = sign * values
    hit = np.flatnonzero((values[:, 1:] < 0).any(axis=1))
    step = (values[hit, 1:] < 0).argmax(axis=1)
    inside, outside = values[hit, step], values[hit, step + 1]
    distances = _RADII[step] + np.diff(_RADII)[step] * inside / (inside - outside)
    left, chosen = np.argsort(distances), list[Floats]()
    left = left[distances[left] < 1.5 * distances.min(initial=np.inf) + 1]
    while len(left) and len(chosen) < _MAX_STARTS:
        ray = rays[:, hit[left[0]]]
        chosen.append(ray * distances[left[0]])
        left = left[ray @ rays[:, hit[left]] < 0.7]
    return chosen


def _event(margin: Margin, start: Floats) -> Any:
    import openturns as ot

    ot.Log.Show(ot.Log.NONE)
    scale = float(np.linalg.norm(_gradient(margin, start))) or 1.0
    function = ot.PythonFunction(
        len(start),
        1,
        func_sample=lambda points: margin(np.array(points).T)[:, None] / scale,
        gradient=lambda point: _gradient(margin, np.array(point))[:, None] / scale,
    )
    vector = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(len(start))))
    return ot.ThresholdEvent(vector, ot.Less(), 0.0)


def _run(solver_name: str, margin: Margin, start: Floats) -> Any:
    import openturns as ot

    solver = getattr(ot, solver_name)()
    solver.setStartingPoint(start)
    solver.setMaximumIterationNumber(60)
    solver.setMaximumCallsNumber(600)
    algorithm = ot.FORM(solver, _event(margin, start))
    algorithm.run()
    return algorithm.getResult()


def _are_design_points(margin: Margin, points: Floats) -> Bools:
    """On the limit state, and with the gradient along the line to the origin."""
    values, slopes = _with_gradient(margin, points)
    sizes, distances = np.linalg.norm(slopes, axis=1), np.linalg.norm(points, axis=1)
    aside = np.linalg.norm(points * sizes[:, None] ** 2 - np.vecdot(points, slopes)[:, None] * slopes, axis=1)
    return (distances <= MAX_BETA) & (abs(values) < 1e-3 * sizes) & (aside < 0.02 * sizes**2 * np.maximum(distances, 1))


def _design_point(margin: Margin, start: Floats) -> Floats | None:
    for solver in _SOLVERS:
        try:
            point = np.array(_run(solver, margin, start).getStandardSpaceDesignPoint())
        except (RuntimeError, TypeError, ValueError):  # how OpenTURNS says that it did not converge
            continue
        if np.linalg.norm(point) <= MAX_BETA and _are_design_points(margin, point[None])[0]:
            return point
    return None


def _is_nearest(margin: Margin, point: Floats, starts: list[Floats], safe: bool) -> bool:
    """Not if the scan crossed the limit state well inside it."""
    distance = np.linalg.norm(point)
    ways = [start / length for start in starts if (length := np.linalg.norm(start)) > 1e-3 < distance]
    return not (ways and ((margin(0.97 * distance * np.transpose(ways)) < 0) == safe).any())


def search(
    margin: Margin,
    dimension: int,
    physical: Callable[[Floats], bool] = lambda point: True,
    crossed: list[Floats] | None = None,
) -> Search:
    """`physical` tells whether a point can exist at all. `crossed` are the `crossings`, if those are known."""
    safe = bool(margin(np.zeros((dimension, 1)))[0] >= 0)
    starts = [start for start in (crossings(margin, dimension) if crossed is None else crossed) if physical(start)]
    points: list[Floats] = []

    def add(point: Floats | None) -> None:
        if point is not None and all(np.linalg.norm(point - other) > 0.2 for other in points) and physical(point):
            points.append(point)
            points.sort(key=lambda point: float(point @ point))

    ends = nearest_points(margin, starts or [np.zeros(dimension)])
    passed = _are_design_points(margin, ends)
    for end in ends[passed]:
        add(end)
    for place, start in enumerate(starts):
        if not passed[place] and not (place and points):
            add(_design_point(margin, start))
    return Search(points, starts, safe, bool(points) and _is_nearest(margin, points[0], starts, safe))


def sorm_pf(margin: Margin, point: Floats) -> float | None:
    """By Breitung's formula at a design point; None where the curvature is too strong for it."""
    _, normals, _, along = local_shape(margin, point[None])
    factors = np.linalg.eigvalsh(along[0])
    if not factors[0] > 0:
        return None
    beyond = float(ndtr(-np.linalg.norm(point)) / np.sqrt(factors).prod())
    return None if beyond > 1 else beyond if normals[0] @ point <= 0 else 1 - beyond


def importance(margin: Margin, point: Floats) -> Floats:
    slope = _gradient(margin, point)
    return slope**2 / (slope @ slope)
