"""Works out data/floaters/volturnus-s.* with Capytaine, from the hull's published dimensions.

Capytaine needs an older pandas than ours, so give it an environment of its own. It takes about 20 minutes:

    python -m venv capytaine && capytaine/bin/pip install capytaine==3.0.0
    capytaine/bin/python scripts/volturnus_s.py

The dimensions are those of the UMaine VolturnUS-S reference platform, without its thin braces.
"""

from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

import capytaine as cpt
import numpy as np
import xarray as xr
from capytaine.post_pro.mean_drift_force import far_field_mean_drift_force
from numpy.typing import NDArray

Array = NDArray[Any]
STEM = Path(__file__).resolve().parent.parent / "data" / "floaters" / "volturnus-s"
ARM_M, OUTER_RADIUS_M, CENTRE_RADIUS_M, KEEL_M, PONTOON_TOP_M, DEPTH_M = 51.75, 6.25, 5.0, -20.0, -13.0, 200.0
MASS_KG, GRAVITY_Z_M, INERTIA_KG_M2 = 20.1e6, -2.32, (4.2492e10, 4.2492e10, 2.37e10)
DAMPING = (0, 0, 1.46e6, 1.26e9, 1.26e9, 0)  # keeps the resonances finite in the motions behind the drift force
RHO, G = 1025.0, 9.80665
FREQUENCIES = np.r_[np.arange(2, 33) * 0.05, np.arange(17, 26) * 0.1]
HEADINGS_DEG = np.arange(0, 360, 10)
DOFS = ["Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw"]


def graded(panels: int) -> Array:
    """From 0 to 1, finer towards both ends, where the hull has its edges."""
    even = np.linspace(0, 1, panels + 1)
    return 0.3 * even + 0.7 * (1 - np.cos(np.pi * even)) / 2


def straight(start: tuple[float, ...], end: tuple[float, ...], panels: int) -> Array:
    return start + np.outer(graded(panels), np.subtract(end, start))


def arc(x: float, radius: float, first_deg: float, last_deg: float, z: float, panels: int) -> Array:
    """A polygon with the circle's area."""
    angles = np.radians(np.linspace(first_deg, last_deg, panels + 1))
    step = abs(angles[1] - angles[0])
    radius *= np.sqrt(step / np.sin(step))
    return np.c_[x + radius * np.cos(angles), radius * np.sin(angles), np.full(panels + 1, z)]


def ruled(first: Array, second: Array, panels: int, outward: Callable[[Array], Any]) -> Iterator[Array]:
    """The panels between two curves, each with its corners in the order that makes it face outward."""
    rows = first + graded(panels)[:, None, None] * (second - first)
    for i, j in np.ndindex(panels, len(first) - 1):
        corners = rows[[i, i, i + 1, i + 1], [j, j + 1, j + 1, j]]
        normal = np.cross(corners[2] - corners[0], corners[3] - corners[1])
        yield corners if normal @ outward(corners.mean(axis=0)) > 0 else corners[::-1]


def hull_sixth() -> Iterator[Array]:
    """Half of an arm that points along x."""
    width = arc(ARM_M, OUTER_RADIUS_M, 0, 90, 0, 6)[-1, 1]
    corner = (width / np.sqrt(3), width)
    foot = arc(0, CENTRE_RADIUS_M, 0, 60, PONTOON_TOP_M, 4)
    inner = np.r_[foot, straight(tuple(foot[-1]), (*corner, PONTOON_TOP_M), 2)[1:]]
    yield from ruled(inner, arc(ARM_M, OUTER_RADIUS_M, 180, 90, PONTOON_TOP_M, 6), 22, lambda _: (0, 0, 1))
    keel = [straight((0, 0, KEEL_M), (*corner, KEEL_M), 5), straight((ARM_M, 0, KEEL_M), (ARM_M, width, KEEL_M), 5)]
    yield from ruled(keel[0], keel[1], 22, lambda _: (0, 0, -1))
    rim = arc(ARM_M, OUTER_RADIUS_M, 0, 90, KEEL_M, 6)
    yield from ruled(np.tile((ARM_M, 0, KEEL_M), (7, 1)), rim, 5, lambda _: (0, 0, -1))
    side = [straight((x, width, KEEL_M), (x, width, PONTOON_TOP_M), 7) for x in (corner[0], ARM_M)]
    yield from ruled(side[0], side[1], 22, lambda _: (0, 1, 0))
    for x, radius, angles, heights, around, up in (
        (ARM_M, OUTER_RADIUS_M, (0, 90), (KEEL_M, PONTOON_TOP_M), 6, 7),
        (ARM_M, OUTER_RADIUS_M, (0, 180), (PONTOON_TOP_M, 0), 12, 11),
        (0, CENTRE_RADIUS_M, (0, 60), (PONTOON_TOP_M, 0), 4, 11),
    ):
        low, high = (arc(x, radius, *angles, z, around) for z in heights)
        yield from ruled(low, high, up, lambda point, x=x: (point[0] - x, point[1], 0))  # type: ignore[misc]


def lid_sixth() -> Iterator[Array]:
    """Inside the columns, against irregular frequencies."""
    for x, radius, last_deg, around in ((ARM_M, OUTER_RADIUS_M, 180, 9), (0, CENTRE_RADIUS_M, 60, 3)):
        rim = arc(x, 0.95 * radius, 0, last_deg, 0, around)
        yield from ruled(np.tile((x, 0, 0), (around + 1, 1)), rim, 4, lambda _: (0, 0, -1))


def whole(sixth: Iterator[Array]) -> Any:
    """With one arm along -x."""
    panels = np.array(list(sixth))
    mirrored, parts = panels[:, ::-1] * (1, -1, 1), []
    for part, angle in ((panels, np.pi / 3), (mirrored, np.pi / 3), (mirrored, np.pi)):
        plan = (part[..., 0] + 1j * part[..., 1]) * np.exp(1j * angle)
        parts.append(np.stack([plan.real, plan.imag, part[..., 2]], axis=-1))
    corners = np.concatenate(parts).reshape(-1, 3)
    return cpt.ReflectionSymmetricMesh(cpt.Mesh(corners, np.arange(len(corners)).reshape(-1, 4)), plane="xOz")


def matrix(values: Array) -> xr.DataArray:
    return xr.DataArray(values, coords={"influenced_dof": DOFS, "radiating_dof": DOFS})


def solve() -> tuple[xr.Dataset, Array, Array]:
    """The first-order results, the restoring matrix without the weight, and the mean drift by period and heading."""
    dofs = cpt.rigid_body_dofs(rotation_center=(0, 0, 0))
    body = cpt.FloatingBody(whole(hull_sixth()), dofs, lid_mesh=whole(lid_sixth()), center_of_mass=(0, 0, 0))
    restoring = body.compute_hydrostatic_stiffness(rho=RHO, g=G).values
    cases = {"omega": FREQUENCIES, "wave_direction": np.radians(HEADINGS_DEG), "radiating_dof": DOFS}
    cases |= {"water_depth": [DEPTH_M], "rho": [RHO], "g": [G], "theta": np.radians(np.arange(-4, 365))}
    results = cpt.BEMSolver().fill_dataset(xr.Dataset(coords=cases), body, hydrostatics=False, progress_bar=False)
    mass = np.diag([MASS_KG] * 3 + list(INERTIA_KG_M2 + MASS_KG * GRAVITY_Z_M**2 * np.array([1, 1, 0])))
    mass[[0, 4, 1, 3], [4, 0, 3, 1]] = MASS_KG * GRAVITY_Z_M * np.array([1, 1, -1, -1])
    results["inertia_matrix"] = matrix(mass)
    results["hydrostatic_stiffness"] = matrix(restoring - MASS_KG * G * GRAVITY_Z_M * np.diag([0, 0, 0, 1, 1, 0]))
    motions = cpt.post_pro.rao(results, dissipation=matrix(np.diag(DAMPING)))
    drift = far_field_mean_drift_force(motions.transpose("omega", ...), results)
    means = [np.einsum("wkk->wk", drift[f"drift_force_{name}"].values).real for name in ("surge", "sway", "yaw")]
    return results, restoring, np.stack(means, axis=-1)


def polar_and_parts(value: complex) -> str:
    return f"{abs(value):.4g} {np.angle(value, deg=True):.1f} {value.real:.4g} {value.imag:.4g}"


def write(results: xr.Dataset, restoring: Array, drift: Array) -> None:
    """In WAMIT's format, whose phases turn the other way. Terms that symmetry makes zero are left out."""
    by_dof = results.sel(influenced_dof=DOFS, radiating_dof=DOFS)
    added, damping = (
        by_dof[name].transpose("omega", "influenced_dof", "radiating_dof").values / RHO
        for name in ("added_mass", "radiation_damping")
    )
    force = by_dof["excitation_force"].transpose("omega", "wave_direction", "influenced_dof").values.conj() / (RHO * G)
    periods = [f"{2 * np.pi / omega:.6g}" for omega in FREQUENCIES]
    pairs = sorted([(i, i) for i in range(6)] + [(0, 4), (4, 0), (1, 3), (3, 1)])
    waves = list(product(enumerate(periods), enumerate(HEADINGS_DEG)))
    rows = {
        ".1": [
            f"{period} {i + 1} {j + 1} {added[w, i, j]:.5g} {damping[w, i, j] / FREQUENCIES[w]:.5g}"
            for (w, period), (i, j) in product(enumerate(periods), pairs)
        ],
        ".3": [
            f"{period} {heading} {i + 1} {polar_and_parts(complex(np.round(force[w, k, i], 3)))}"
            for ((w, period), (k, heading)), i in product(waves, range(6))
        ],
        ".hst": [f"{i + 1} {i + 1} {restoring[i, i] / (RHO * G):.6g}" for i in (2, 3, 4)],
        ".12d": [
            f"{period} {period} {heading} {heading} {mode} {polar_and_parts(round(drift[w, k, i] / (RHO * G), 3))}"
            for ((w, period), (k, heading)), (i, mode) in product(waves, enumerate((1, 2, 6)))
        ],
    }
    for ending, lines in rows.items():
        STEM.with_suffix(ending).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write(*solve())
