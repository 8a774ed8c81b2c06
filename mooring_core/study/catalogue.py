"""What follows from a chain's size and type alone. Keys follow these, so they lie below `mechanics`."""

import tomllib
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from mooring_core.arrays import Floats
from mooring_core.locations import DATA

if TYPE_CHECKING:
    from mooring_core.study.schema import Study

_PITCH_DIAMETERS = 4  # a link's inner length


@cache
def _coefficients() -> dict[str, dict[str, float]]:
    return tomllib.loads((DATA / "chain.toml").read_text(encoding="utf-8"))


def coefficient(name: str, kind: str) -> float:
    """From data/chain.toml, for a grade or a link type, such as `sn_intercept` of `studless`."""
    return _coefficients()[name][kind]


def mass_kg_per_m(diameter_mm: ArrayLike, link: str) -> Floats:
    return coefficient("mass_factor", link) * np.asarray(diameter_mm) ** 2


def line_price(study: "Study", diameter_mm: ArrayLike, grade: str, lines: int = 1) -> Floats:
    """Of the chain alone, in millions."""
    price = getattr(study.chain.price_per_kg, grade)
    return mass_kg_per_m(diameter_mm, study.chain.link) * (lines * study.system.line_length_m) * price / 1e6


def links_in(length_m: float, diameter_mm: float) -> int:
    return max(round(1000 * length_m / (_PITCH_DIAMETERS * diameter_mm)), 1)


def installed_price(study: "Study", diameter_mm: ArrayLike, grade: str) -> Floats:
    """Of one new line in the water."""
    return line_price(study, diameter_mm, grade) + study.service.installation_cost
