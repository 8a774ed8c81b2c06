"""MoorDyn on the same model and motions, in a process of its own: it prints, writes files and can abort.

Within a step it moves a fairlead in a straight line. So only at its own time step is the force on it free of the
coupling: a step of 0.02 s takes up to 4% off the standard deviation in a mild sea, and one of 0.05 s up to 11%.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np


def moordyn_tensions(text, motions, coupling_s=0.002):
    """Times, the fairleads' forces in kN, and the seconds that the stepping took."""
    from scipy.interpolate import CubicSpline

    from mooring_core.readers.moordyn import read_model
    from mooring_core.simulation.start import placed

    points = read_model(text.encode(), "f").points
    leads = [np.array(points[number].position_m) for number in sorted(points) if points[number].kind == "fairlead"]
    times = np.arange(0, motions.time_s[-1] + 1e-9, coupling_s)
    poses = CubicSpline(motions.time_s, motions.values)(times)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model.dat").write_text(text)
        np.save(folder / "paths.npy", np.hstack([placed(lead, poses) for lead in leads]))
        command = [sys.executable, "-I", __file__, str(coupling_s)]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, timeout=900)
        found = np.load(folder / "found.npz")
        return (
            times[1:],
            np.linalg.norm(found["forces"].reshape(-1, len(leads), 3), axis=2) / 1000,
            float(found["seconds"]),
        )


if __name__ == "__main__":
    import moordyn

    step, paths = float(sys.argv[1]), np.load("paths.npy")
    places, speeds = paths.tolist(), (np.diff(paths, axis=0) / step).tolist()
    system = moordyn.Create("./model.dat")
    moordyn.Init(system, places[0], [0.0] * len(places[0]))
    start = time.perf_counter()
    forces = [moordyn.Step(system, places[at], speed, at * step, step) for at, speed in enumerate(speeds)]
    np.savez("found.npz", forces=forces, seconds=time.perf_counter() - start)
