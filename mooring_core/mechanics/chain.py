"""Strength, mass and price of chain."""

import numpy as np
from numpy.typing import ArrayLike

from mooring_core.arrays import Floats
from mooring_core.study import Study
from mooring_core.study.catalogue import coefficient, line_price
from mooring_core.study.sections.mooring import GRADE_NAMES

_INTERCEPT, _SLOPE = 44.0, 0.08
PEAK_DIAMETER_MM = 2 * _INTERCEPT / (3 * _SLOPE)  # beyond it the formula would give less strength


def breaking_strength_kn(diameter_mm: ArrayLike, grade: str) -> Floats:
    """Minimum breaking strength of a chain (Rindal 2018, eq. 5); zero once it has corroded away."""
    diameter = np.clip(diameter_mm, 0.0, PEAK_DIAMETER_MM)
    return coefficient("strength_factor", grade) * diameter**2 * (_INTERCEPT - _SLOPE * diameter)


def breaking_strengths_kn(diameter_mm: ArrayLike) -> Floats:
    """The same for every grade, along a new first axis."""
    return np.stack([breaking_strength_kn(diameter_mm, grade) for grade in GRADE_NAMES])


def diameter_for_strength_mm(strength_kn: ArrayLike, grade: str) -> Floats:
    """The exact inverse, by the cubic's trigonometric root. Stops at the formula's peak."""
    share = np.clip(np.asarray(strength_kn) / breaking_strength_kn(PEAK_DIAMETER_MM, grade), 0, 1)
    return PEAK_DIAMETER_MM * np.maximum(0.5 - np.sin(np.arcsin(1 - 2 * share) / 3), 0.0)


def safety_factor(study: Study, diameter_mm: ArrayLike, grade: str) -> Floats:
    """Breaking strength after the corrosion allowance, over the characteristic load and any pretension."""
    net_mm = np.asarray(diameter_mm) - study.service.corrosion_allowance_mm
    strength_kn = breaking_strength_kn(net_mm, grade)
    return strength_kn / (study.loads.characteristic_kn + study.design.pretension_share * strength_kn)


def diameter_for_factor_mm(study: Study, factor: ArrayLike, grade: str) -> Floats:
    free_share = np.maximum(1 - np.asarray(factor) * study.design.pretension_share, 1e-12)
    strength_kn = np.asarray(factor) * study.loads.characteristic_kn / free_share
    return diameter_for_strength_mm(strength_kn, grade) + study.service.corrosion_allowance_mm


def production_cost(study: Study, diameter_mm: ArrayLike, grade: str) -> Floats:
    """The price of all the lines, in millions."""
    return study.system.lines * line_price(study, diameter_mm, grade)


def production_costs(study: Study, diameter_mm: Floats) -> Floats:
    """Shape (grade, choice), from diameters of shape (choice,), (1, choice) or (grade, choice)."""
    rows = np.broadcast_to(diameter_mm, (len(GRADE_NAMES), diameter_mm.shape[-1]))
    return np.stack([production_cost(study, row, grade) for row, grade in zip(rows, GRADE_NAMES, strict=True)])
