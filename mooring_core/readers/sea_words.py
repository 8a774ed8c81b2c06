"""What files call a sea state's height and period, their units and their classes."""

import re

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.readers import units

HEIGHT = r"hs|h_s|hm0|hmo|h_m0|h1_3|hsig|swh|vhm0|wvht|sig(nificant)?_wave_height|wave_height"
# The peak period first, since it needs no conversion.
PERIODS = {
    "peak": r"tp|t_p|tpeak|pp1d|vtpk|dpd|(spectral_)?peak_(wave_)?period|dominant_(wave_)?period",
    "zero crossing": r"tz|t_z|tm02|t02|tm2|t2|mp2|vtm02|apd|zero_(up_?|down_?)?cross(ing)?_(wave_)?period",
    "mean": r"tm01|t01|tm1|t1|mp1",
    "energy": r"te|t_e|tm_?10|tm_1_0|mwp|vtm10|energy_period",
}
WEIGHT = r"p|n|prob|probability|freq|frequency|counts?|occurr?ences?|share|percent|percentage|pct|hours|weight|number"
_PARTIAL = re.compile("swell|wind_?sea|wind_wave|(?<!total)_sea$")  # of a part of the sea
_EDGES = {1: "from|min|low|lower|above", -1: "to|max|high|upper|up|below"}  # by the side on which the middle lies


def place_of(pattern: str, text: str) -> int | None:
    """Where a text names a quantity, if it does."""
    found = re.search(rf"(?:^|_)(?:{pattern})(?:_|$)", units.key_of(text))
    return found.start() if found else None


def names(pattern: str, title: str) -> bool:
    return place_of(pattern, title) is not None and not _PARTIAL.search(units.key_of(title))


def period_kinds(text: str) -> list[str]:
    return [kind for kind, pattern in PERIODS.items() if place_of(pattern, text) is not None]


def edge_of(pattern: str, text: str) -> int:
    """1 if the word after a quantity says that its classes go by their lower edges, -1 by their upper, else 0."""
    return sum(
        side for side, words in _EDGES.items() if place_of(rf"(?:{pattern})(?:_[ms])?_(?:{words})", text) is not None
    )


def height_unit(text: str) -> str:
    """The one that stands right after the wave height."""
    return next(
        (unit for unit in units.METRES if place_of(rf"(?:{HEIGHT})(?:_in)?_{unit}", text) is not None and unit != "in"),
        "m",
    )


def middles(edges: Floats, side: int) -> Floats:
    """Of classes that are as wide as their edges lie apart."""
    return edges + side * np.median(np.diff(np.unique(edges))) / 2 if side and np.ptp(edges) else edges
