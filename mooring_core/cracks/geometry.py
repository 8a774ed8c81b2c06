"""Geometry functions Y, in a stress intensity of Y x stress x sqrt(pi x depth)."""

import numpy as np

from mooring_core.arrays import Floats


def semicircular(depth_ratio: Floats, membrane: float, bending: float) -> Floats:
    """A surface crack in a round bar, by depth over diameter."""
    angle = np.pi * depth_ratio / 2
    rest = 1 - np.sin(angle)
    in_tension, in_bending = 0.752 + 2.02 * depth_ratio + 0.37 * rest**3, 0.923 + 0.199 * rest**4
    return (
        1.84 / np.pi * np.sqrt(np.tan(angle) / angle) / np.cos(angle) * (membrane * in_tension + bending * in_bending)
    )


def semi_elliptical(depth_ratio: float, aspect: Floats, membrane: float, bending: float) -> tuple[Floats, Floats]:
    """At the deepest point and at the surface, by Newman and Raju's equations for a wide plate.

    They hold for depth over half length from 0.2 to 2, and for depth over thickness up to 0.8.
    """
    x, long = depth_ratio, aspect <= 1
    r = np.where(long, aspect, 1 / aspect)
    fourth = 0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24
    boundary = np.where(
        long,
        1.13 - 0.09 * r + (0.89 / (0.2 + r) - 0.54) * x**2 + fourth * x**4,
        np.sqrt(r) * (1 + 0.04 * r) + r**4 * (0.2 * x**2 - 0.11 * x**4),
    ) / np.sqrt(1 + 1.464 * r**1.65)
    root = r**0.75
    deep_bending = 1 + np.where(
        long,
        (-1.22 - 0.12 * r) * x + (0.55 - 1.05 * root + 0.47 * root**2) * x**2,
        (-2.11 + 0.77 * r) * x + (0.55 - 0.72 * root + 0.14 * root**2) * x**2,
    )
    surface_bending = 1 + np.where(
        long, (-0.34 - 0.11 * r) * x, (-0.04 - 0.41 * r) * x + (0.55 - 1.93 * root + 1.38 * root**2) * x**2
    )
    deep = boundary * np.where(long, 1, np.sqrt(r)) * (membrane + bending * deep_bending)
    surface = boundary * np.where(long, np.sqrt(r) * (1.1 + 0.35 * x**2), 1.1 + 0.35 * r * x**2)
    return np.maximum(deep, 0.02 * (membrane + bending)), surface * (membrane + bending * surface_bending)
