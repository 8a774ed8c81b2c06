"""One piece's evidence as a table over temperature, year of failure and ln(life), which holds for any stress.

Life and damage are in years of uncorroded chain. A path is one temperature, pit model error and corrosion exponent,
and gives the damage at each age. Along each path, Gauss points in ln(life) cover every year in which the piece could
fail, and the time beyond.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.integrity.cracks import Cracking
from mooring_core.integrity.pulse import Beat, silent
from mooring_core.line.fatigue import factors_at
from mooring_core.line.pit_surveys import Pitting, Seen, damage_rates
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States, neighbours

STEPS_PER_WIDTH = 14  # of the grid of ln(life)
_YOUNGEST = 1e-3  # years; no chain fails sooner
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
_BEYOND = 6  # ln(life) over that at the horizon, past which a crack has not begun to grow
_LOG_RESERVES = np.linspace(-9, 3, 81)
_SHAPES = 5  # groups of paths whose damage grew alike between crack inspections


@dataclass(frozen=True)
class Life:
    """All that a piece's table depends on."""

    pitting: Pitting
    exponent: Law
    width: float  # of a segment's own scatter in ln(life), which sets every step
    age: float
    years: int  # ahead; none for a piece that broke at that age
    levels: Seen = ()
    pits: Seen = ()
    cracks: Seen = ()
    cracking: Cracking | None = None

    @property
    def step(self) -> float:
        """Of the grid of ln(life)."""
        return self.width / STEPS_PER_WIDTH


@table_cache
def _exponents(law: Law, width: float) -> States:
    """Gauss-Hermite nodes, the more the further the exponent moves ln(life) beside a segment's own scatter."""
    scores, weights = np.polynomial.hermite_e.hermegauss(
        min(4 + math.ceil(13 * (law.sd / width) ** 2), 25) if law.sd else 1
    )
    return States(law.at_score(scores), weights / weights.sum())


class Paths:
    """Arrays have the shape (temperature, path, point). The last point stands for all lives beyond the grid."""

    def __init__(self, life: Life, pulse: Beat = silent) -> None:
        self.life, self._pulse = life, pulse
        self.scores, errors, self.log_scale = life.pitting.nodes(life.levels, life.pits, young=life.age < 5)
        exponents = _exponents(life.exponent, life.width)
        depths = life.pitting.depths_mm(np.arange(int(life.age) + life.years + 2) + 0.5, self.scores)
        rates = damage_rates(factors_at(exponents.values), depths).swapaxes(2, 3)
        self._rates = rates.reshape(len(depths), -1, depths.shape[2])
        self._damage = self._rates.cumsum(axis=2) - self._rates
        ages = self._edges()
        edges = self.log_damage(ages)
        self.top = math.ceil((edges.max() + _BEYOND) / life.step)
        beyond = np.linspace(0, 1, math.ceil(0.7 * _BEYOND / life.width) + 1)[1:] ** 1.3 if life.years else np.ones(0)
        edges = np.concatenate([edges, edges[..., -1:] + beyond * (self.top * life.step - edges[..., -1:])], axis=2)
        spans = np.diff(edges).repeat(2, axis=2)
        points = edges[..., :-1].repeat(2, axis=2) + spans * np.tile(_GAUSS, spans.shape[2] // 2)
        self.logs = np.concatenate([points, edges[..., -1:]], axis=2)
        weights = np.outer(errors, exponents.probabilities).reshape(-1, 1)
        self.spans = weights * np.concatenate([spans / 2, np.full_like(spans[..., :1], bool(life.years))], axis=2)
        years = np.maximum((ages[1:] + ages[:-1]) / 2 - life.age, 0).astype(np.intp).repeat(2)
        self.years: Ints = np.r_[years, np.full(self.logs.shape[2] - len(years), life.years)]  # of each point

    @property
    def nbytes(self) -> int:
        return 5 * self.logs.nbytes + 2 * self._rates.nbytes

    def _edges(self) -> Floats:
        """The years' ends, with more where damage grows fast in ratio, and just after a crack was found."""
        life = self.life
        ends = life.age + np.arange(life.years + 1) if life.years else np.array([life.age - 1, max(life.age, 0.01)])
        ends, ratio = np.maximum(ends, _YOUNGEST), 0.4 * life.width
        more = np.exp(np.arange(math.log(_YOUNGEST), -math.log(ratio), ratio))
        if found := [age for age, depth in life.cracks if depth]:
            more = np.r_[more, max(found) + np.geomspace(1 / 256, 2, 10)]
        return np.union1d(ends, more[(more > ends[0]) & (more < ends[-1])])

    def log_damage(self, ages: Floats) -> Floats:
        ages = np.maximum(ages, _YOUNGEST)
        whole = ages.astype(np.intp)
        return np.log(self._damage.take(whole, 2) + (ages - whole) * self._rates.take(whole, 2))

    @cached_property
    def on_grid(self) -> tuple[int, Ints, Floats]:
        """The grid's first node; the node below each point, in a flat table by temperature; and the next's share."""
        position = self.logs / self.life.step
        first = math.floor(position.min())
        node, share = neighbours(position - first, self.top - first + 1)
        return first, node + (self.top - first + 1) * np.arange(len(node))[:, None, None], share

    def mean_reserves(self, mass: Floats, ages: Floats) -> Floats:
        """ln(life over the damage at each age) as a mean over the paths, shape (age, point)."""
        weights = (mass + 1e-300).reshape(-1, mass.shape[2])
        weights /= weights.sum(axis=0)
        lives = (weights * self.logs.reshape(weights.shape)).sum(axis=0)
        return lives - self.log_damage(ages).reshape(len(weights), -1).T @ weights

    @cached_property
    def likelihood(self) -> Floats:
        """Of the crack findings, up to a constant."""
        if not (cracking := self.life.cracking):
            return np.ones(())
        findings = Counter(self.life.cracks)
        ages, which = np.unique([age for age, _ in findings], return_inverse=True)
        damage = self.log_damage(ages)
        gaps = (damage[..., -1:] - damage).reshape(-1, len(ages))
        totals = gaps @ np.bincount(which, list(findings.values()))
        bins = ((totals - totals.min()) / (np.ptp(totals) + 1e-9) * _SHAPES).astype(np.intp)
        kinds, shape = np.unique(bins, return_inverse=True)
        members = (shape == np.arange(len(kinds))[:, None]) * np.tile(self.spans[0, :, 0] + 1e-300, len(damage))
        factors, gaps = cracking.factors, (members @ gaps).T / members.sum(axis=1)
        logs = np.log(factors.probabilities)
        for place, ((_, crack_mm), count) in zip(which, findings.items(), strict=True):
            self._pulse()
            depths = cracking.log_depths(np.exp(_LOG_RESERVES) + gaps[place, :, None], factors.values)
            logs = logs + count * cracking.log_likelihood(depths, crack_mm)
        table = np.log(np.exp(np.maximum(logs - logs.max(), -200)).sum(axis=2)).ravel()
        reserves = np.log(np.maximum(self.logs - damage[..., -1:], 1e-9))
        node, share = neighbours((reserves - _LOG_RESERVES[0]) / np.diff(_LOG_RESERVES[:2]), len(_LOG_RESERVES))
        node += len(_LOG_RESERVES) * shape.reshape(len(damage), -1, 1)
        return np.exp(table.take(node) + share * np.diff(table).take(node))


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Weights on the density of ln(life), at nodes from `first` steps up; and on its exceedance at the last node."""

    first: int
    failing: Floats  # shape (temperature, year, node)
    later: Floats  # shape (temperature, node), for lives that end after those years
    whole: Floats  # the same for all lives
    beyond: Floats  # by temperature
    log_scale: Floats  # by temperature


def _tabulated(paths: Paths) -> LifeTable:
    life = paths.life
    mass, position = paths.spans * paths.likelihood, paths.logs[..., :-1] / life.step
    first = math.floor(position.min())
    size, rows = paths.top - first + 1, life.years + 1
    node, share = neighbours(position - first, size)
    reach = int(node[..., paths.years[:-1] < life.years].max(initial=0)) + 2
    node += size * (paths.years[:-1] + rows * np.arange(len(mass))[:, None, None])
    upper = mass[..., :-1] * share
    table = np.bincount(node.ravel(), (mass[..., :-1] - upper).ravel(), len(mass) * rows * size)
    table[1:] += np.bincount(node.ravel(), upper.ravel(), len(table) - 1)
    table = table.reshape(-1, rows, size)
    failing, later, beyond = table[:, :-1, :reach].copy(), table[:, -1].copy(), mass[..., -1].sum(axis=1)
    return LifeTable(first, failing, later, table.sum(axis=1), beyond, paths.log_scale)


def life_table(life: Life, paths: Callable[[Life], Paths] = Paths) -> LifeTable:
    """`paths` is for a caller that needs them too, if the table has to be built."""
    return table_cache.remembered("life_table", life, lambda: _tabulated(paths(life)))
