"""Synthetic files to try the readers on."""

from functools import cache

import numpy as np

from mooring_core.arrays import Floats

MODEL_NAME, RECORD_NAME = "synthetic-mooring.dat", "synthetic-tensions.csv"


def _model() -> str:
    points, lines = [], []
    bearings = [np.radians(45 + 90 * cluster + fan) for cluster in range(4) for fan in (-5, 0, 5)]
    for place, bearing in enumerate(bearings):
        first = 2 * place + 1
        for number, kind, radius, z in ((first, "Fixed", 1020, -300), (first + 1, "Vessel", 45, -15)):
            points.append(f"{number} {kind} {radius * np.cos(bearing):.2f} {radius * np.sin(bearing):.2f} {z} 0 0 0 0")
        lines.append(f"{place + 1} studless {first} {first + 1} 1090 40 -")
    return "\n".join(
        [
            "--- MoorDyn input file ---",
            "Synthetic example: a semi-submersible on twelve chains of 130 mm. It is no real platform.",
            "--- LINE TYPES ---",
            "Name Diam Mass/m EA BA/-zeta EI Cd Ca CdAx CaAx\n(-) (m) (kg/m) (N) (N-s/-) (N-m^2) (-) (-) (-) (-)",
            "studless 0.234 336.3 1.44e9 -1 0 1.33 1 0.64 0.5",
            "--- POINTS ---",
            "ID Attachment X Y Z M V CdA Ca\n(-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)",
            *points,
            "--- LINES ---",
            "ID LineType AttachA AttachB UnstrLen NumSegs Outputs\n(-) (-) (-) (-) (m) (-) (-)",
            *lines,
            "--- OPTIONS ---",
            "300 WtrDpth",
            "--- end ---\n",
        ]
    )


def sea_response(steps: int, step_s: float, seed: int) -> Floats:
    """A normal process of unit variance, with a peak at the waves' period and one at the slow drift's."""
    frequency, random = np.fft.rfftfreq(steps, step_s), np.random.default_rng(seed)
    spectrum = np.exp(-(((frequency - 0.075) / 0.025) ** 2)) + 2 * np.exp(-(((frequency - 0.008) / 0.003) ** 2))
    values = np.fft.irfft(spectrum * np.exp(2j * np.pi * random.random(len(frequency))), steps)
    return values / values.std()


def _record() -> str:
    time = np.arange(0, 11_000, 0.5)
    sizes = enumerate(((4300, 620), (3900, 540), (1500, 150)))
    tensions = [
        (mean + sd * sea_response(len(time), 0.5, seed)) * (1 - 0.5 * np.exp(-time / 40)) for seed, (mean, sd) in sizes
    ]
    rows = (",".join(f"{value:.1f}" for value in row) for row in zip(time, *tensions, strict=True))
    return "\n".join(["Synthetic example: one storm", "Time [s],FairTen1 [kN],FairTen2 [kN],FairTen3 [kN]", *rows, ""])


@cache
def example_files() -> dict[str, bytes]:
    return {MODEL_NAME: _model().encode(), RECORD_NAME: _record().encode()}
