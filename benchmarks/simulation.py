"""The solver beside MoorDyn, its memory and growth, and the campaigns on one core and two."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks.timing import Row, duration, seconds
from mooring_core import Study, load_study, simulation
from mooring_core.analyses import answer
from mooring_core.report.chapters import chapters
from mooring_core.simulation.analysis import simulate
from mooring_core.validation.lines import model_text, motions_of
from tests.simulation.other_solver import moordyn_tensions

_STORM = {"simulation.hs_m": 14.5, "simulation.tp_s": 15.9, "simulation.wind_m_s": 33, "simulation.duration_s": 10_800}
_IN_A_PROCESS = """
import json, re, sys, time
from pathlib import Path
from mooring_core import load_study, simulation
simulation.analyse(load_study("floating-wind", {"simulation.duration_s": 1}))
start = time.perf_counter()
simulation.analyse(load_study("floating-wind", json.loads(sys.argv[1])))
print(time.perf_counter() - start, int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 1024)
"""


def _example(values: dict[str, Any]) -> Study:
    return load_study("floating-wind", values)


def _alone(values: dict[str, Any]) -> tuple[float, float]:
    """The seconds of a run, and the megabytes of its whole process."""
    done = subprocess.run([sys.executable, "-c", _IN_A_PROCESS, json.dumps(values)], check=True, capture_output=True)
    elapsed, megabytes = map(float, done.stdout.split())
    return elapsed, megabytes


def _beside_moordyn() -> Iterator[Row]:
    name, motions, skip_s = motions_of("storm")
    study = Study().with_values({"simulation": {"model": model_text(name), "mesh": "file"}})
    ours = seconds(lambda: simulate(study, motions, skip_s=skip_s))
    theirs = min(moordyn_tensions(model_text(name), motions, 0.05)[2] for _ in range(2))
    speed = f"{theirs / ours:.0f} times as fast ({duration(ours)}, {duration(theirs)})"
    yield "400 s of given motions on 3 × 50 elements, against MoorDyn", speed, "20 times"
    times, tensions, _ = moordyn_tensions(model_text(name), motions)
    lines = zip(simulate(study, motions, skip_s=skip_s).lines, tensions[times >= skip_s].std(axis=0), strict=True)
    yield "Its standard deviations, against MoorDyn's", f"{max(abs(a.std_kn / b - 1) for a, b in lines):.2%}", "1%"


def _growth() -> Iterator[Row]:
    _alone({})  # so that no figure holds the compiler's memory
    (storm_s, storm_mb), (long_s, long_mb) = _alone(_STORM), _alone(_STORM | {"simulation.duration_s": 108_000})
    yield "A three-hour storm of `floating-wind`, whole process", f"{duration(storm_s)}, {storm_mb:.0f} MB", "300 MB"
    yield "Ten times the duration", f"{long_s / storm_s:.1f} times as long, {long_mb:.0f} MB", "10 times"
    (few_s, _), (many_s, many_mb) = (
        _alone(_STORM | {"simulation.duration_s": 600, "simulation.refinement": r}) for r in (1, 10)
    )
    yield (
        "Ten times the elements, and so the steps",
        f"{many_s / few_s:.0f} times as long, {many_mb:.0f} MB",
        "100 times",
    )


def _moved(study: Study) -> None:
    answer("design", study.with_values({"chain.grade": "R4"}))


def _campaigns() -> Iterator[Row]:
    small = _example({"simulation.storm_duration_s": 3600, "simulation.year_states": 8, "simulation.year_runs": 24})
    one, two = (seconds(partial(simulation.run_campaigns, small, workers=count), 1) for count in (1, 2))
    yield "Shortened campaigns on two cores, against one", f"{one / two:.2f} times as fast", "1.7 times"
    start, study = time.perf_counter(), _example({})
    used = simulation.run_campaigns(study).applied_to(study)
    simulated = time.perf_counter() - start
    list(chapters(used))
    yield (
        "Both campaigns of `floating-wind`, and then its report",
        f"{duration(simulated)}, {duration(time.perf_counter() - start - simulated)}",
        "300 s in all",
    )
    heavy = used.with_values({"floater.coefficients": "x" * 350_000})
    plain, embedded = (seconds(partial(_moved, one), 21) for one in (study, heavy))
    yield (
        "Design with simulated loads and 350 kB of floater, against without",
        f"{embedded / plain:.2f} times as long",
        "",
    )
    coarse = {
        "sea.headings_deg": [0],
        "sea.heading_shares": [],
        "simulation.refinement": 0.5,
        "simulation.year_runs": 200,
    }
    years = (
        simulation.run_campaigns(_example(coarse | {"simulation.year_states": n}), storm=False).year for n in (24, 333)
    )
    merged, whole = (year.segments["A1-top"] for year in years if year)
    change = (
        f"{merged.damage_per_year / whole.damage_per_year - 1:+.0%}, with seeds of ±{merged.seed_error:.0%} and "
        f"±{whole.seed_error:.0%}"
    )
    yield "Damage from 24 blocks of sea states, against all 333 cells", change, ""


def measure() -> Iterator[Row]:
    yield from _beside_moordyn()
    yield from _growth()
    yield from _campaigns()
