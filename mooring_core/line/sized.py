"""One line's tables where the load follows the nominal diameter.

A load that is a factor higher is met as by a grade that is that factor weaker. So the tables are made for a ladder of
made-up grades, and each real grade and diameter is interpolated between its rungs, in normal score.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from mooring_core.arrays import Floats
from mooring_core.line.gridded import GriddedLine
from mooring_core.line.tables import Cause
from mooring_core.mechanics.chain import strength_factors
from mooring_core.study.sized import SizeCurve

_STEPS_PER_RUNG, _WIDEST_RUNG, _MOST_RUNGS = 32, 0.1, 60  # of the strength grid, and in the logarithm
_STENCIL = 4
_UNRESOLVED = 1e-15


@dataclass(frozen=True)
class SizedLine(GriddedLine):
    """A resistance here is over its chain's load factor. The grades share their choices, and there is no graph."""

    load_kn: SizeCurve
    stated_mm: float  # the chain that the loads are given for

    def _logs(self, diameters_mm: Floats) -> Floats:
        """Of the grades' factors over the load's, shape (grade, choice)."""
        return np.log(strength_factors()[:, None] * self.load_kn(self.stated_mm) / self.load_kn(diameters_mm))

    @cached_property
    def _factors(self) -> Floats:
        logs = self._logs(np.linspace(*self.span_mm, 200))
        rungs = math.ceil(np.ptp(logs) / min(_STEPS_PER_RUNG * self.mesh.log_step, _WIDEST_RUNG)) + 1
        return np.exp(np.linspace(logs.min(), logs.max(), min(rungs, _MOST_RUNGS)))

    def _places_by_choice(self, diameters_mm: Floats) -> Floats:
        shifts = (self._logs(diameters_mm) - math.log(self._factors[0])) / self.mesh.log_step
        return super()._places_by_choice(diameters_mm)[0] + shifts[..., None]

    def _between(self, by_rung: Floats, diameters_mm: Floats) -> Floats:
        """(..., rung, choice) to (..., grade, choice), by the cubic through the four nearest."""
        count, choices = len(self._factors), np.arange(diameters_mm.shape[-1])
        place = np.interp(self._logs(diameters_mm), np.log(self._factors), np.arange(count))
        first, scores = np.clip(place.astype(int) - 1, 0, count - _STENCIL), np.zeros(())
        by_rung = ndtri(np.clip(by_rung, _UNRESOLVED, 1 - _UNRESOLVED))
        for own in range(_STENCIL):
            weight = np.prod([(place - first - k) / (own - k) for k in range(_STENCIL) if k != own], axis=0)
            scores = scores + weight * by_rung[..., first + own, choices]
        return ndtr(scores)

    def expect(self, functions: Floats, diameters_mm: Floats) -> Floats:
        return self._between(super().expect(functions, diameters_mm), diameters_mm)

    def expect_many(self, functions: Floats, diameters_mm: Floats) -> Floats:
        """Without the rungs, since a step in the resistance would not be interpolated well between them."""
        return np.clip(np.tensordot(functions, self.resistance(diameters_mm), (-1, -1)), 0, 1)

    def expect_given(self, cause: Cause, functions: Floats, diameters_mm: Floats) -> Floats:
        return self._between(super().expect_given(cause, functions, diameters_mm), diameters_mm)
