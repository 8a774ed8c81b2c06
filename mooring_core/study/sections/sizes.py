"""The loads of chains of several sizes, through which smooth functions of the diameter are drawn."""

from itertools import pairwise
from typing import Self

from pydantic import model_validator

from mooring_core.study.errors import KeyProblem
from mooring_core.study.frozen import Number
from mooring_core.study.inputs import AUTO, Section, entry
from mooring_core.study.sections.mooring import DIAMETER_LIMITS_MM

MAX_SIZES = 12
QUANTITIES = ("storm_kn", "one_lost_kn", "offset_m", "damage_per_year")
# How far each can differ between two sizes: twice, and this power of their diameters. More is a slip of the unit.
_STEEPEST = dict(zip(QUANTITIES, (4, 4, 15, 25), strict=True))


class Size(Section):
    """0 stands for a quantity that is not known."""

    diameter_mm: Number = entry(..., "Diameter", "mm", "The size of the chain that was simulated.", *DIAMETER_LIMITS_MM)
    storm_kn: Number = entry(0, "Storm load", "kN", "The worst line's most probable peak, no line lost.", 0, 1e6)
    one_lost_kn: Number = entry(
        0, "With one line lost", "kN", "The worst line's most probable peak, with one line lost.", 0, 1e6
    )
    offset_m: Number = entry(
        0, "Offset", "m", "The furthest that the floater moves in the storm, no line lost.", 0, 1e5
    )
    damage_per_year: Number = entry(
        0, "Fatigue damage", "per year", "Of the worst segment as made, on the design curve.", 0, 1e6
    )


class Sizes(Section):
    simulated: tuple[Size, ...] = entry(
        (),
        "Simulated sizes",
        "",
        "The loads of chains of several sizes. With two or more, the loads follow the diameter.",
        most=MAX_SIZES,
    )
    checked: tuple[Size, ...] = entry(
        (), "Checked size", "", "A chain that was simulated afterwards, to test the functions.", most=1
    )
    load_diameter_mm: Number = entry(
        AUTO,
        "Load diameter",
        "mm",
        "The chain that the study's loads are stated for. It counts only with simulated sizes.",
        *DIAMETER_LIMITS_MM,
        follows="your chain's diameter",
    )

    @model_validator(mode="after")
    def _sound(self) -> Self:
        rows = sorted(self.simulated, key=lambda size: size.diameter_mm)
        if len(rows) == 1:
            raise KeyProblem("simulated", "one size gives no function of the diameter. Give two or more, or none.")
        for thin, thick in pairwise(rows):
            both = f"{thin.diameter_mm:g} and {thick.diameter_mm:g} mm"
            if thick.diameter_mm < 1.01 * thin.diameter_mm:
                raise KeyProblem("simulated", f"{both} are within 1% of each other. Keep one.")
            for name in QUANTITIES:
                low, high = sorted((getattr(thin, name), getattr(thick, name)))
                if high and not low:
                    raise KeyProblem("simulated", f"only one of {both} has {name}. Give it for all sizes, or none.")
                if high > 2 * low * (thick.diameter_mm / thin.diameter_mm) ** _STEEPEST[name]:
                    raise KeyProblem("simulated", f"{name} leaps from {low:g} to {high:g} between {both}. Check it.")
        return self
