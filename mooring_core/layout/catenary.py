"""One segment between two points, by MoorPy's elastic catenary."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from mooring_core.arrays import Floats


class NoSolution(Exception):
    """The catenary or the equilibrium could not be found."""


@cache
def _moorpy_catenary() -> Callable[..., Any]:
    """MoorPy prints, and stops in the debugger, when a solve fails. Names in its modules shadow those built-ins."""
    from moorpy import Catenary, helpers

    def stop() -> None:
        raise NoSolution

    for module in (Catenary, helpers):
        vars(module).update(breakpoint=stop, print=lambda *words, **options: None)
    return Catenary.catenary


@dataclass(frozen=True, eq=False)
class Hanging:
    forces_n: Floats  # on each end, shape (2, 3)
    stiffness: Floats  # shape (6, 6)
    shape_m: Floats | None


def hang(
    ends_m: Floats, length_m: float, stiffness_n: float, weight_n_per_m: float, depth_m: float, nodes: int = 0
) -> Hanging:
    """The seabed is flat and smooth. With `nodes`, the shape is worked out too."""
    order = [0, 1] if ends_m[0, 2] <= ends_m[1, 2] else [1, 0]
    low, high = ends_m[order]
    reach = max(math.hypot(*(high - low)[:2]), 1e-9)
    along = np.r_[(high - low)[:2] / reach, 0] if reach > 1e-9 else np.array([1.0, 0, 0])
    plane, across = np.array([along, [0, 0, 1]]), np.array([-along[1], along[0], 0])
    weight = weight_n_per_m if abs(weight_n_per_m) > 0.01 else 0.01
    clearance = low[2] + depth_m if low[2] + depth_m > 1e-6 else 0.0
    solve = _moorpy_catenary()
    try:
        with np.errstate(all="ignore"):
            *forces, info = solve(
                reach,
                high[2] - low[2],
                length_m,
                stiffness_n,
                weight,
                -clearance,
                nNodes=nodes or 2,
                plots=int(nodes > 0),
                Tol=1e-7,
            )
    except Exception as error:  # MoorPy raises its own errors, and whatever NumPy does
        raise NoSolution from error
    if not np.isfinite(forces).all():
        raise NoSolution
    sideways = abs(forces[2]) / reach * np.outer(across, across)
    at_low, at_high, between = (plane.T @ np.nan_to_num(info[f"stiffness{end}"]) @ plane for end in ("A", "B", "BA"))
    blocks = [[at_low + sideways, between.T - sideways], [between - sideways, at_high + sideways]]
    stiffness = np.block([[blocks[row][column] for column in order] for row in order])
    shape = low + np.c_[info["X"], info["Z"]] @ plane if nodes else None
    return Hanging((np.reshape(forces, (2, 2)) @ plane)[order], stiffness, shape)
