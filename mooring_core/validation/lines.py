"""The line solver's cases: models in data/lines, under motions that are made here."""

from typing import Any

import numpy as np

from mooring_core import Study
from mooring_core.arrays import Floats
from mooring_core.locations import DATA
from mooring_core.readers.examples import sea_response
from mooring_core.readers.motions import Driving
from mooring_core.simulation.analysis import simulate
from mooring_core.wording import significant

_DIGITS = {"std_kn": 4, "max_kn": 4, "sum_of_cubed_ranges_kn3": 3}  # further ones differ between processors


def _record(time_s: Floats, ramp_s: float, offset_m: float, surge: Floats, heave: Floats, pitch_deg: Floats) -> Driving:
    ramp, poses = np.sin(np.pi / 2 * np.minimum(time_s / ramp_s, 1)) ** 2, np.zeros((len(time_s), 6))
    poses[:, 0], poses[:, 2], poses[:, 4] = offset_m + ramp * surge, ramp * heave, ramp * np.radians(pitch_deg)
    return Driving("validation", time_s, poses, ())


def _regular(surge_m: float, heave_m: float, period_s: float, periods: int) -> Driving:
    phase = 2 * np.pi * np.arange(100 * periods + 1) / 100
    time_s = phase * period_s / (2 * np.pi)
    return _record(time_s, 2 * period_s, 0, surge_m * np.cos(phase), -heave_m * np.sin(phase), 0 * phase)


def _irregular(offset_m: float, size_m: float) -> Driving:
    surge, heave, pitch = (size_m * sea_response(2001, 0.2, seed) for seed in range(3))
    return _record(0.2 * np.arange(2001), 60, offset_m, surge, 0.9 * heave, 0.4 * pitch)


def motions_of(case: str) -> tuple[str, Driving, float]:
    """A case's model, its motions, and the seconds to skip."""
    return {
        "regular_surge": lambda: ("oc4", _regular(2, 0, 10, 25), 100.0),
        "mild_sea": lambda: ("volturnus", _irregular(10, 0.25), 100.0),
        "storm": lambda: ("volturnus", _irregular(20, 2), 100.0),
        "polyester": lambda: ("polyester", _irregular(10, 1.5), 100.0),
        "basin": lambda: ("lindahl", _regular(0.2, 0.2, 3.5, 8), 17.5),
    }[case]()


def model_text(name: str) -> str:
    return (DATA / "lines" / f"{name}.dat").read_text(encoding="utf-8")


def measured(case: str, study: Study) -> dict[str, Any]:
    model, motions, skip_s = motions_of(case)
    own = {"simulation": {"model": model_text(model), "mesh": "file"}}
    lines = simulate(study.with_values(own), motions, skip_s=skip_s).lines
    return {
        "lines": [
            {name: significant(getattr(line, name), digits) for name, digits in _DIGITS.items()} for line in lines
        ]
    }
