"""One line's tables on even grids, by quadrature.

Diameters and corrosion loss share a grid, so subtracting the loss is a convolution. Strength and
resistance share a logarithmic grid, so multiplying by the strength ratio is one too. The full tables are
products of these factors, and `expect` contracts the factors without writing the tables out.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft, sparse

from mooring_core.arrays import Floats, Ints
from mooring_core.line.tables import Cause
from mooring_core.mechanics.chain import strength_factors, unit_strength_kn
from mooring_core.probability.cache import table_cache
from mooring_core.probability.grids import Grid, Mesh
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import (
    PROJECTION_VARIANCE,
    States,
    neighbours,
    positive_states,
    project,
    states_of,
)

_FINE_SCORE_STEP = 0.004
_BLOCK = 64
_THINNEST = 0.02  # of the smallest diameter: a chain corroded further counts as this thin


@table_cache
def cause_states(law: Law, step: float, reach: float) -> States:
    return positive_states(law, step, reach)


@table_cache
def loss_table(life: Law, rate: Law, mesh: Mesh, grid: Grid) -> Floats:
    """P(diameter lost), with service life and corrosion rate summed out."""
    lives, rates = cause_states(life, mesh.life_step, mesh.reach), cause_states(rate, mesh.rate_step, mesh.reach)
    position = grid.position(np.outer(lives.values, rates.values)).ravel()
    return project(position, np.outer(lives.probabilities, rates.probabilities).ravel(), grid.size)


@table_cache
def made_table(diameters_mm: Floats, cov: float, grid: Grid, reach: float) -> sparse.csr_array:
    """P(diameter as made | nominal diameter), less the variance that projecting the loss adds."""
    centre = grid.position(diameters_mm)[:, None]
    sd = np.sqrt(np.maximum((cov * diameters_mm[:, None] / grid.step) ** 2 - PROJECTION_VARIANCE, 0))
    half = math.ceil(reach * sd.max()) + 1
    columns = np.rint(centre).astype(np.int32) + np.arange(-half, half + 1, dtype=np.int32)
    distance = columns - centre
    resolved = sd >= 0.6  # a narrower density sampled at the grid would have the wrong mean
    weights = np.exp(-0.5 * np.minimum((distance / np.where(resolved, sd, 1)) ** 2, 1000))
    if not resolved.all():
        weights = np.where(resolved, weights, np.maximum(1 - np.abs(distance), 0))
    weights /= weights.sum(axis=1, keepdims=True)
    starts = np.arange(len(diameters_mm) + 1, dtype=np.int32) * columns.shape[1]
    entries = (weights.ravel(), np.clip(columns, 0, grid.size - 1).ravel(), starts)
    return sparse.csr_array(entries, shape=(len(diameters_mm), grid.size))


@table_cache
def made_blocks(diameters_mm: Floats, cov: float, grid: Grid, reach: float) -> list[tuple[slice, Floats]]:
    """`made_table`, transposed, as dense blocks along its band. For many rows they are several times as quick."""
    table, blocks = made_table(diameters_mm, cov, grid, reach), []
    for first in range(0, len(diameters_mm), _BLOCK):
        block = table[first : first + _BLOCK]
        band = slice(block.indices.min(), block.indices.max() + 1)
        blocks.append((band, block.toarray()[:, band].T.copy()))
    return blocks


@table_cache
def strength_places(corroded: Grid, strength: Grid, factors: Floats) -> tuple[Ints, Floats]:
    """Where each (grade, corroded diameter) falls on the strength grid. `factors` are the grades'."""
    log_kn = np.log(np.maximum(np.outer(factors, unit_strength_kn(corroded.points)), 1e-300))
    return neighbours(strength.position(log_kn), strength.size)


@table_cache
def ratio_table(ratio: Law, log_step: float, reach: float) -> tuple[Grid, Floats]:
    """P(ln strength ratio), less the variance that projecting it and the strength adds."""
    states = states_of(ratio, _FINE_SCORE_STEP, reach)
    logs = np.log(np.clip(states.values, ratio.mean / 100, ratio.mean * 100))
    mean = logs @ states.probabilities
    variance = float((logs - mean) ** 2 @ states.probabilities)
    added = 2 * PROJECTION_VARIANCE * log_step**2
    logs = mean + (logs - mean) * math.sqrt(1 - added / max(variance, added))
    grid = Grid.covering(logs.min(), logs.max(), log_step)
    return grid, project(grid.position(logs), states.probabilities, grid.size)


def _overloaded_share(loads_kn: Floats, grid: Grid) -> Floats:
    """The share of each resistance cell that lies below each load, shape (load, resistance)."""
    position = grid.position(np.log(np.maximum(loads_kn, 1e-300)))
    return np.clip(position[:, None] - np.arange(grid.size) + 0.5, 0, 1)


def _convolved(rows: Floats, kernel: Floats) -> Floats:
    size = rows.shape[-1] + len(kernel) - 1
    length = fft.next_fast_len(size, real=True)
    return fft.irfft(fft.rfft(rows, length) * fft.rfft(kernel, length), length)[..., :size]


def _covered(rows: Floats, kernel: Floats) -> Floats:
    """The part of `_convolved` in which the rows cover the whole kernel. What wraps round lies outside it."""
    length = fft.next_fast_len(rows.shape[-1], real=True)
    return fft.irfft(fft.rfft(rows, length) * fft.rfft(kernel, length), length)[..., len(kernel) - 1 : rows.shape[-1]]


@table_cache
def overload_by_resistance(load: Law, grid: Grid) -> Floats:
    if load.sd > 2 * grid.step * load.mean:
        return load.exceedance(np.exp(grid.points))
    states = states_of(load, 0.25, 7.5)  # narrower than the grid can resolve
    return states.probabilities @ _overloaded_share(states.values, grid)


@dataclass(frozen=True)
class GriddedLine:
    """See `LineTables`. `span_mm` holds every nominal diameter that will be asked for."""

    life_law: Law
    rate_law: Law
    ratio: Law
    diameter_cov: float
    span_mm: tuple[float, float]
    mesh: Mesh

    @property
    def life(self) -> States:
        return cause_states(self.life_law, self.mesh.life_step, self.mesh.reach)

    @property
    def rate(self) -> States:
        return cause_states(self.rate_law, self.mesh.rate_step, self.mesh.reach)

    @cached_property
    def _made(self) -> Grid:
        margin = self.mesh.reach * self.diameter_cov
        return Grid.covering(self.span_mm[0] * (1 - margin), self.span_mm[1] * (1 + margin), self.mesh.step_mm)

    @cached_property
    def _loss(self) -> Grid:
        # Life and rate are independent, so both lie at their cut-off with a negligible probability.
        joint = np.outer(self.life.probabilities, self.rate.probabilities)
        likely = joint >= joint.max() * math.exp(-(self.mesh.reach**2) / 2) * (1 - 1e-9)
        losses = np.minimum(np.outer(self.life.values, self.rate.values)[likely], self._made.points[-1])
        return Grid.covering(losses.min(), losses.max(), self.mesh.step_mm)

    @cached_property
    def _corroded(self) -> Grid:
        first = max(self._made.first - self._loss.last, 0)
        return Grid(self.mesh.step_mm, first, max(self._made.last - self._loss.first, first + 1))

    @cached_property
    def _factors(self) -> Floats:
        return strength_factors()

    @cached_property
    def _strength(self) -> Grid:
        sizes = np.maximum(self.corroded_mm[[0, -1]], _THINNEST * self.span_mm[0])
        ends = np.outer(self._factors, unit_strength_kn(sizes))
        return Grid.covering(math.log(ends.min()), math.log(ends.max()), self.mesh.log_step)

    @cached_property
    def _resistance(self) -> Grid:
        ratios = self._ratio_table()[0]
        return Grid(self.mesh.log_step, self._strength.first + ratios.first, self._strength.last + ratios.last)

    def _ratio_table(self) -> tuple[Grid, Floats]:
        return ratio_table(self.ratio, self.mesh.log_step, self.mesh.reach)

    @property
    def corroded_mm(self) -> Floats:
        return self._corroded.points

    @property
    def strength_kn(self) -> Floats:
        return np.exp(self._strength.points)

    @property
    def resistance_kn(self) -> Floats:
        return np.exp(self._resistance.points)

    def overload(self, law: Law) -> Floats:
        return overload_by_resistance(law, self._resistance)

    def load(self, law: Law) -> States:
        """The intervals between resistance states, so that a load and a resistance never tie."""
        middles = np.exp((np.arange(self._resistance.size + 1) + self._resistance.first - 0.5) * self.mesh.log_step)
        return States(middles, np.maximum(-np.diff(self.overload(law), prepend=1.0, append=0.0), 0.0))

    def overload_given(self, law: Law) -> tuple[States, Floats]:
        states = positive_states(law, 0.2, self.mesh.reach)
        return states, _overloaded_share(states.values, self._resistance)

    @table_cache
    def resistance(self, diameters_mm: Floats) -> Floats:
        loss = loss_table(self.life_law, self.rate_law, self.mesh, self._loss)
        places = self._places_by_choice(diameters_mm)
        by_difference = np.stack([_convolved(self._made_table(row).toarray(), loss[::-1]) for row in diameters_mm])
        rows = np.broadcast_to(by_difference, (len(places), *by_difference.shape[1:]))
        by_strength = [
            project(np.broadcast_to(place, weights.shape), weights, self._strength.size)
            for place, weights in zip(places, rows, strict=True)
        ]
        return np.stack([_convolved(rows, self._ratio_table()[1]) for rows in by_strength])

    def _places_by_choice(self, diameters_mm: Floats) -> Floats:
        """On the strength grid, shape (grade, choice or 1, difference)."""
        return np.add(*self._difference_places())[:, None]

    def _difference_places(self) -> tuple[Ints, Floats]:
        """`strength_places` for every difference of a diameter as made and a loss, in rising order."""
        below, share = strength_places(self._corroded, self._strength, self._factors)
        index = self._corroded_index(np.arange(self._made.size + self._loss.size - 1) - self._loss.size + 1)
        return below[:, index], share[:, index]

    def _by_difference(self, functions: Floats) -> Floats:
        """Expectations by (n, grade, diameter as made less loss), the last over every such difference."""
        kernel = self._ratio_table()[1]
        return self._at_differences(np.stack([np.correlate(function, kernel, "valid") for function in functions]))

    def _at_differences(self, by_strength: Floats) -> Floats:
        below, share = self._difference_places()
        return by_strength[:, below] * (1 - share) + by_strength[:, below + 1] * share

    def _corroded_index(self, made_less_loss: Ints) -> Ints:
        return np.maximum(made_less_loss + self._made.first - self._loss.first, 0) - self._corroded.first

    def _made_table(self, diameters_mm: Floats) -> sparse.csr_array:
        return made_table(diameters_mm, self.diameter_cov, self._made, self.mesh.reach)

    def _over_made(self, rows: Floats, diameters_mm: Floats) -> Floats:
        if len(rows) < _BLOCK:
            return (self._made_table(diameters_mm) @ rows.T).T
        blocks = made_blocks(diameters_mm, self.diameter_cov, self._made, self.mesh.reach)
        return np.hstack([rows[:, band] @ block for band, block in blocks])

    def _by_choice(self, by_made: Floats, diameters_mm: Floats) -> Floats:
        """(..., grade, made) to (..., grade, choice)."""
        groups = np.split(by_made, len(diameters_mm), axis=-2)
        parts = [
            self._over_made(group.reshape(-1, self._made.size), row).reshape(*group.shape[:-1], -1)
            for row, group in zip(diameters_mm, groups, strict=True)
        ]
        return np.clip(np.concatenate(parts, axis=-2), 0, 1)

    def expect(self, functions: Floats, diameters_mm: Floats) -> Floats:
        return self._by_choice(self.expect_by_made(functions), diameters_mm)

    @table_cache
    def expect_by_made(self, functions: Floats) -> Floats:
        """Shape (n, grade, diameter as made). Shared by every set of choices."""
        loss = loss_table(self.life_law, self.rate_law, self.mesh, self._loss)
        by_made = [[np.convolve(row, loss, "valid") for row in rows] for rows in self._by_difference(functions)]
        return np.array(by_made)

    def expect_many(self, functions: Floats, diameters_mm: Floats) -> Floats:
        kernel, loss = self._ratio_table()[1], loss_table(self.life_law, self.rate_law, self.mesh, self._loss)
        blocks = np.array_split(functions, math.ceil(len(functions) / _BLOCK / 2))  # to bound the memory
        by_difference = (self._at_differences(_covered(block, kernel[::-1])) for block in blocks)
        return np.concatenate([self._by_choice(_covered(block, loss), diameters_mm) for block in by_difference])

    def expect_given(self, cause: Cause, functions: Floats, diameters_mm: Floats) -> Floats:
        known, other = (self.life, self.rate) if cause == "life" else (self.rate, self.life)
        position = self._loss.position(np.outer(known.values, other.values))
        length = fft.next_fast_len(self._made.size + self._loss.size - 1, real=True)
        losses = fft.rfft(project(position, other.probabilities, self._loss.size), length)[:, None]
        valid = slice(self._loss.size - 1, self._loss.size - 1 + self._made.size)
        spectra = fft.rfft(self._by_difference(functions), length)
        return np.stack(
            [self._by_choice(fft.irfft(spectrum * losses, length)[..., valid], diameters_mm) for spectrum in spectra]
        )

    def corroded_table(self, diameters_mm: Floats) -> Floats:
        made = self._made_table(diameters_mm.ravel()).toarray()
        by_loss = np.zeros((len(made), self._loss.size, self._corroded.size))
        for loss in range(self._loss.size):
            np.add.at(by_loss[:, loss].T, self._corroded_index(np.arange(self._made.size) - loss), made.T)
        position = self._loss.position(np.outer(self.life.values, self.rate.values))
        below, share = neighbours(position, self._loss.size)
        table = by_loss[:, below] * (1 - share[..., None]) + by_loss[:, below + 1] * share[..., None]
        return table.reshape(*diameters_mm.shape, *table.shape[1:])

    def strength_table(self) -> Floats:
        below, share = strength_places(self._corroded, self._strength, self._factors)
        return project((below + share)[..., None], np.ones(1), self._strength.size)

    def resistance_table(self) -> Floats:
        kernel, size = self._ratio_table()[1], self._strength.size
        return np.stack([np.pad(kernel, (row, size - 1 - row)) for row in range(size)])

    def lumped_resistance_table(self) -> Floats:
        return self.strength_table() @ self.resistance_table()

    def overload_table(self) -> Floats:
        return np.triu(np.ones((self._resistance.size, self._resistance.size + 1)), k=1)
