"""Both presets, and eight directions of twelve lines."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.timing import Row, duration, seconds
from mooring_core import load_study, reliability


def measure() -> Iterator[Row]:
    for preset in ("spm-buoy", "wave-energy-p60"):
        yield f"`{preset}`", duration(seconds(partial(reliability.analyse, load_study(preset)), 3)), "1 s"
    buoy = load_study("spm-buoy")
    case = buoy.reliability.cases["from_180"]
    runs, cases = np.array(case.runs), {}
    for direction in range(8):
        tensions = np.hstack([runs[:, 3:], 1.1 * runs[:, 3:]]) * (1 + 0.03 * direction)
        columns = [*case.variables, *(f"line_{line}" for line in range(1, 13))]
        table = np.hstack([runs[:, :3], tensions]).tolist()
        cases[f"from_{45 * direction}"] = {"columns": columns, "runs": table, "variables": case.variables}
    large = buoy.with_values({"reliability.cases": cases})
    yield "8 directions × 12 lines", duration(seconds(partial(reliability.analyse, large), 1)), "5 s"
