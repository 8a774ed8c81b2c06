"""The sea states to simulate: the storm's along its contour, and the year's."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats, Ints
from mooring_core.sea.climate import contour, height_at, period_at, return_height_m
from mooring_core.study import Study
from mooring_core.study.sections.sea import Sea
from mooring_core.wording import amount, significant

_ON_CONTOUR = {"highest": 0, "steeper": -20, "longer": 20}  # by their angles in degrees
_WEATHER_POWER = 0.75  # wind and current go with this power of Hs
_DAMAGE_POWER, _PERIOD_WEIGHT = 4, 2  # fatigue goes roughly with Hs to the first, and ln Tp counts so much beside ln Hs


@dataclass(frozen=True)
class State:
    name: str
    hs_m: float
    tp_s: float
    wind_m_s: float
    current_m_s: float
    share: float | None = None  # of the year

    def __str__(self) -> str:
        return f"Hs {amount(self.hs_m)} m, Tp {amount(self.tp_s)} s and wind {amount(self.wind_m_s)} m/s"


def state_of(study: Study, name: str, hs_m: float, tp_s: float, share: float | None = None) -> State:
    """With the wind and the current that go with its height."""
    sea = study.sea
    factor = (hs_m / return_height_m(sea, study.loads.return_period_years)) ** _WEATHER_POWER
    values = (hs_m, tp_s, factor * sea.storm_wind_m_s, factor * sea.storm_current_m_s)
    height, period, wind, current = (significant(value, 4) for value in values)
    return State(name, height, period, wind, current, share)


def storm_states(study: Study) -> list[State]:
    sea, years = study.sea, study.loads.return_period_years
    return_height_m(sea, years)
    return [
        State(name, significant(height, 4), significant(period, 4), sea.storm_wind_m_s, sea.storm_current_m_s)
        for name, height, period in zip(_ON_CONTOUR, *contour(sea, years, list(_ON_CONTOUR.values())), strict=True)
    ]


def cells_of(sea: Sea) -> Floats:
    """Rows of Hs, Tp and share: the study's table, or else a fine one from its laws."""
    if sea.scatter:
        cells = np.array([row for row in sea.scatter if row[2] > 0])
    else:
        high, long = np.linspace(-2.6, 4.6, 37), np.linspace(-2.4, 2.4, 9)
        heights = np.repeat(height_at(sea, ndtr(-high)), len(long))
        shares = np.outer(np.exp(-(high**2) / 2), np.exp(-(long**2) / 2)).ravel()
        cells = np.column_stack([heights, period_at(sea, heights, np.tile(long, len(high))), shares])
    return cells / (1, 1, cells[:, 2].sum())


def _blocks(cells: Floats, most: int) -> list[Ints]:
    """The block whose cells lie furthest apart is halved again and again. High seas weigh more than their share."""
    places, weights = np.log(cells[:, :2]) * (1, _PERIOD_WEIGHT), cells[:, 2] * cells[:, 0] ** 3

    def spread(block: Ints) -> tuple[float, Ints, Ints]:
        apart = places[block] - np.average(places[block], axis=0, weights=weights[block] + 1e-300)
        sums = weights[block] @ apart**2
        upper = apart[:, sums.argmax()] > 0
        return float(sums.sum()) * (0 < upper.sum() < len(block)), block[upper], block[~upper]

    blocks = [spread(np.arange(len(cells)))]
    while len(blocks) < most and blocks[-1][0]:
        halves = map(spread, blocks.pop()[1:])
        blocks = sorted([*blocks, *halves], key=lambda block: block[0])
    return [np.r_[upper, lower] for _, upper, lower in blocks]


def year_states(study: Study) -> list[State]:
    """By rising Hs. A merged state has the height and the frequency that keep its cells' fatigue, roughly."""
    cells, merged = cells_of(study.sea), []
    for block in _blocks(cells, study.simulation.year_states):
        heights, periods, shares = cells[block].T
        harm = shares * heights**_DAMAGE_POWER + 1e-300
        merged.append(
            ((harm.sum() / shares.sum()) ** (1 / _DAMAGE_POWER), harm.sum() / (harm / periods).sum(), shares.sum())
        )
    return [state_of(study, str(number), *map(float, row)) for number, row in enumerate(sorted(merged), 1)]
