"""The floater, as a rigid body."""

from typing import Any

from pydantic import field_validator

from mooring_core.study.frozen import Number
from mooring_core.study.inputs import Section, entry, rows_of, several

MAX_COEFFICIENTS = 3_000_000  # characters
Triple = tuple[Number, Number, Number]
Matrix = tuple[tuple[Number, ...], ...]


def _damping(label: str, help: str) -> Any:
    return entry((0,) * 6, label, "SI", f"{help} Six numbers, surge to yaw, or six rows of six.", -1e18, 1e18)


class Floater(Section):
    coefficients: str = entry(
        "",
        "Hydrodynamic coefficients",
        "",
        "The name of a set that comes with the product, or WAMIT files as an import packs them.",
        most=MAX_COEFFICIENTS,
    )
    length_unit_m: Number = entry(1, "Length unit", "m", "WAMIT's ULEN, by which its files are scaled.", 1e-3, 1000)
    weight_in_hst: bool = entry(
        False, "Weight is in the .hst", "", "Whether that file already holds the weight's moment in roll and pitch."
    )
    mass_t: Number = entry(
        0, "Mass", "t", "The floater with its ballast and all that it carries, but without its lines.", 0, 1e7
    )
    centre_of_gravity_m: Triple = entry(
        (0, 0, 0), "Centre of gravity", "m", "x, y and z, with z up from the waterline.", -1000, 1000
    )
    inertia_t_m2: Triple = entry(
        (0, 0, 0), "Moments of inertia", "t m²", "In roll, pitch and yaw, about the centre of gravity.", 0, 1e13
    )
    linear_damping: Matrix = _damping(
        "Linear damping", "Force or moment over speed, beside the damping from radiated waves."
    )
    quadratic_damping: Matrix = _damping(
        "Quadratic damping", "On the speed through the water, so the current acts by it."
    )
    wind_drag_m2: Number = entry(
        0, "Wind drag area", "m²", "Area times drag coefficient, with any rotor parked.", 0, 1e6
    )
    wind_height_m: Number = entry(
        10, "Height of the wind's drag", "m", "Where the wind's drag acts, above the water.", 0.01, 500
    )
    hub_height_m: Number = entry(150, "Hub height", "m", "Where the thrust acts, above the water.", 0.01, 500)
    thrust_curve: Matrix = entry(
        (),
        "Thrust curve",
        "m/s, kN",
        "Rows of wind speed at the hub and thrust. In a mean wind past its ends the turbine is parked.",
        0,
        1e5,
        most=200,
    )

    @field_validator("centre_of_gravity_m", "inertia_t_m2", mode="before")
    @classmethod
    def _three(cls, value: Any) -> Any:
        return several(value, 3)

    @field_validator("linear_damping", "quadratic_damping", mode="before")
    @classmethod
    def _six_by_six(cls, value: Any) -> Any:
        if any(isinstance(row, list | tuple) for row in several(value, 6)):
            return rows_of(value, 6)
        return [[item if row == column else 0 for column in range(6)] for row, item in enumerate(value)]

    @field_validator("linear_damping", "quadratic_damping")
    @classmethod
    def _damps(cls, rows: Matrix) -> Matrix:
        if any(row[place] < 0 for place, row in enumerate(rows)):
            raise ValueError("a freedom's own damping cannot be negative.")
        return rows

    @field_validator("thrust_curve")
    @classmethod
    def _rises_in_speed(cls, rows: Matrix) -> Matrix:
        speeds = [speed for speed, _ in rows_of(rows, 2)]
        if len(rows) == 1 or speeds != sorted(set(speeds)) or max(speeds, default=0) > 100:
            raise ValueError("needs two rows or more, with wind speeds that rise and stay under 100 m/s.")
        return rows
