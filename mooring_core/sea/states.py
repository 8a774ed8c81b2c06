"""Sea states with their wind and current, and those of the storm along its contour."""

from dataclasses import dataclass

from mooring_core.sea.climate import contour, return_height_m
from mooring_core.study import Study
from mooring_core.wording import amount, significant

_ON_CONTOUR = {"highest": 0, "steeper": -20, "longer": 20}  # by their angles in degrees
_WEATHER_POWER = 0.75  # wind and current go with this power of Hs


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
