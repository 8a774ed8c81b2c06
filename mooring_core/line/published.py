"""One line's tables on the coarse bins of Rindal (2018).

A parent is uniform inside its bin, and mass outside the bins goes to the end bins. The bins of the corroded
diameter are inferred from the thesis's figures, and those of the resistance are assumed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats
from mooring_core.line.tables import Cause
from mooring_core.mechanics.chain import breaking_strengths_kn, diameter_for_strength_mm
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States
from mooring_core.study.sections.mooring import GRADE_NAMES

LIFE_EDGES = np.linspace(10, 50, 6)
RATE_EDGES = np.linspace(0, 1.4, 8)
CORRODED_EDGES = np.linspace(0, 210, 11)
STRENGTH_EDGES = np.linspace(0, 40000, 11)
RESISTANCE_EDGES = np.linspace(0, 44000, 12)
LOAD_EDGES = np.linspace(1000, 25000, 13)


def _inside(edges: Floats, count: int) -> Floats:
    """The midpoints of `count` equal parts of each bin, shape (bin, count)."""
    return edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(count) + 0.5) / count


def _middles(edges: Floats) -> Floats:
    return _inside(edges, 1)[:, 0]


def _masses(cdf_at_inner_edges: Floats) -> Floats:
    return np.maximum(np.diff(cdf_at_inner_edges, prepend=0.0, append=1.0), 0.0)


@table_cache
def binned(law: Law, edges: Floats) -> States:
    return States(_middles(edges), _masses(law.cdf(edges[1:-1])))


@table_cache
def binned_corroded(diameters_mm: Floats, cov: float) -> Floats:
    """The integral over a bin of rates has a closed form; that over a bin of lives is by midpoints."""
    nominal = diameters_mm[..., None, None, None, None]
    sd = np.maximum(cov * nominal, 1e-3)
    lives = _inside(LIFE_EDGES, 8)[:, :, None, None]
    score = (CORRODED_EDGES[1:-1] - nominal + lives * RATE_EDGES[:, None]) / sd
    antiderivative = np.maximum(score, 0.0)
    near = np.abs(score) < 9
    close = score[near]
    antiderivative[near] = close * ndtr(close) + np.exp(-(close**2) / 2) / np.sqrt(2 * np.pi)
    cdf = np.diff(antiderivative, axis=-2) * sd / (lives * np.diff(RATE_EDGES)[:, None])
    return _masses(np.minimum(cdf.mean(axis=-3), 1.0))


@table_cache
def binned_strength() -> Floats:
    limits = np.stack([diameter_for_strength_mm(STRENGTH_EDGES[1:-1], grade) for grade in GRADE_NAMES])
    share = (limits[:, None, :] - CORRODED_EDGES[:-1, None]) / np.diff(CORRODED_EDGES)[:, None]
    return _masses(np.clip(share, 0, 1))


@table_cache
def binned_resistance(ratio: Law, lumped: bool) -> Floats:
    inside = breaking_strengths_kn(_inside(CORRODED_EDGES, 200)) if lumped else _inside(STRENGTH_EDGES, 200)
    return _masses(ratio.cdf(RESISTANCE_EDGES[1:-1] / inside[..., None]).mean(axis=-2))


@table_cache
def binned_overload() -> Floats:
    resistance = _inside(RESISTANCE_EDGES, 200)[..., None]
    return np.clip((LOAD_EDGES[1:] - resistance) / np.diff(LOAD_EDGES), 0, 1).mean(axis=1)


@dataclass(frozen=True)
class PublishedLine:
    """See `LineTables`. A `lumped` line has no breaking-strength node, as in the progressive network."""

    life_law: Law
    rate_law: Law
    ratio: Law
    diameter_cov: float
    lumped: bool

    corroded_mm = _middles(CORRODED_EDGES)
    strength_kn = _middles(STRENGTH_EDGES)
    resistance_kn = _middles(RESISTANCE_EDGES)

    @property
    def life(self) -> States:
        return binned(self.life_law, LIFE_EDGES)

    @property
    def rate(self) -> States:
        return binned(self.rate_law, RATE_EDGES)

    def load(self, law: Law) -> States:
        return binned(law, LOAD_EDGES)

    def overload(self, law: Law) -> Floats:
        return self.overload_table() @ self.load(law).probabilities

    def overload_given(self, law: Law) -> tuple[States, Floats]:
        return self.load(law), self.overload_table().T

    def _to_resistance(self) -> Floats:
        return self.lumped_resistance_table() if self.lumped else self.strength_table() @ self.resistance_table()

    def resistance(self, diameters_mm: Floats) -> Floats:
        causes = np.outer(self.life.probabilities, self.rate.probabilities)
        return np.tensordot(self.corroded_table(diameters_mm), causes, ((2, 3), (0, 1))) @ self._to_resistance()

    def expect(self, functions: Floats, diameters_mm: Floats) -> Floats:
        return np.einsum("nsgd,s->ngd", self.expect_given("life", functions, diameters_mm), self.life.probabilities)

    def expect_many(self, functions: Floats, diameters_mm: Floats) -> Floats:
        return np.clip(np.tensordot(functions, self.resistance(diameters_mm), (-1, -1)), 0, 1)

    def expect_given(self, cause: Cause, functions: Floats, diameters_mm: Floats) -> Floats:
        other, axis = (self.rate, 3) if cause == "life" else (self.life, 2)
        corroded = np.tensordot(self.corroded_table(diameters_mm), other.probabilities, (axis, 0))
        return np.clip((corroded @ (self._to_resistance() @ functions.T)[:, None]).transpose(3, 2, 0, 1), 0, 1)

    def corroded_table(self, diameters_mm: Floats) -> Floats:
        return binned_corroded(diameters_mm, self.diameter_cov)

    def strength_table(self) -> Floats:
        return binned_strength()

    def resistance_table(self) -> Floats:
        return binned_resistance(self.ratio, False)

    def lumped_resistance_table(self) -> Floats:
        return binned_resistance(self.ratio, True)

    def overload_table(self) -> Floats:
        return binned_overload()
