"""What any surface that is fitted to a case's runs can tell."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.probability.laws import Law
from mooring_core.study.sections.reliability import Case


@dataclass(frozen=True, eq=False)
class Surrogate(ABC):
    """Of one output."""

    variables: tuple[str, ...]
    laws: tuple[Law, ...]
    method: str
    points: Floats  # the runs, shape (variable, run)
    simulated: Floats
    left_out: Floats  # each run as predicted without it; NaN where the fit cannot do without it
    loo_error: float | None  # their mean squared error, over the variance of the runs
    unchecked: tuple[str, ...]  # variables with so few different values that the fit passes through them all

    @abstractmethod
    def key(self) -> Hashable:
        """Equal only for equal surfaces."""

    @abstractmethod
    def __call__(self, points: Floats) -> Floats:
        """In kN, at points of shape (variable, point)."""

    @abstractmethod
    def moments(self) -> tuple[float, float]:
        """The tension's mean and standard deviation."""

    @abstractmethod
    def sobol(self) -> dict[str, dict[str, float]]:
        """First-order and total shares of the variance."""

    def physical_coefficients(self) -> dict[str, float]:
        """Only a polynomial has any."""
        return {}


def digest(*arrays: Floats) -> bytes:
    """A key that is far smaller than what it stands for."""
    return hashlib.sha256(b"".join(repr(array.shape).encode() + array.tobytes() for array in arrays)).digest()


def points_and_tensions(case: Case) -> tuple[Floats, Floats]:
    """Shapes (variable, run) and (output, run)."""
    table = np.array(case.runs).T
    points, tensions = (table[[case.columns.index(name) for name in names]] for names in (case.variables, case.outputs))
    return points, tensions


def within(values: Floats, limit: float) -> Floats:
    """On the few points that FORM asks for, this is far quicker than `np.clip`."""
    return np.minimum(np.maximum(values, -limit), limit)


def values_at(laws: tuple[Law, ...], scores: Floats) -> Floats:
    """From normal scores of shape (variable, point)."""
    return np.array([law.at_score(row) for law, row in zip(laws, within(scores, 35), strict=True)])
