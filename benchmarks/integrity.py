"""The state and the plan of a mooring in service, beside a vectorised Monte Carlo."""

import time
from collections.abc import Iterator
from functools import partial
from itertools import count, cycle, islice
from typing import Any

import numpy as np

from benchmarks.timing import Row, duration, peak_megabytes, seconds
from mooring_core import Study, cracks, integrity, load_study
from mooring_core.integrity.analysis import with_plan
from mooring_core.study.sections.integrity import FINDINGS
from tests.integrity.whole_lives import Moorings

_AGE, _DRAWS, _ACCURACY = 12, 2000, 0.01
_LARGE = {"system.clusters": 12, "system.lines_per_cluster": 10}


def _study(rows: int, values: dict[str, Any] | None = None) -> Study:
    """The example under more stress, with findings of every kind spread over its segments and years."""
    study = load_study("north-sea-platform", {"service.log": [], "fatigue.stress_scale_mpa.mean": 2, **(values or {})})
    mooring, log = Moorings(study, 1, 1, cracks.analyse(study, search=False).initial_depth_mm), list[dict[str, Any]]()
    places = cycle(np.random.default_rng(0).permutation(len(study.segments) * len(FINDINGS)).tolist())
    for year in range(1, _AGE + 1):
        mooring.go_on()
        for place in islice(places, rows * year // _AGE - len(log)):
            segment, kind = divmod(place, len(FINDINGS))
            value = mooring.read(FINDINGS[kind])[0, segment].round(2).item()
            log.append({"year": year, "place": study.segments[segment], FINDINGS[kind]: value})
    return study.with_values({"service.log": log})


def _state(study: Study) -> object:
    return integrity.analyse(study, plan=False)


def _after_slider(study: Study, key: str, value: float) -> float:
    steps = count(1)
    _state(study)
    return seconds(lambda: _state(study.with_values({key: value * (1 + next(steps) / 100)})), cold=False)


def _monte_carlo_s(study: Study) -> float:
    """For the highest fatigue Pf of any line and year: the time of some whole lives, scaled to the number needed.

    Weighing the draws by the log would take far more of them, so this flatters the sampling.
    """
    start, moorings = time.perf_counter(), Moorings(study, _DRAWS, 2, 0.02)
    for _ in range(round(study.service.life_years.law.mean)):
        moorings.go_on()
    elapsed = time.perf_counter() - start
    pf = max(line.annual_pf["fatigue"][-1] for line in integrity.analyse(study, plan=False).lines.values())
    return elapsed / _DRAWS * (1 - pf) / pf / _ACCURACY**2


def measure() -> Iterator[Row]:
    usual, long, wide = _study(200), _study(2000), _study(200, _LARGE)
    cold = seconds(lambda: _state(usual))
    yield "The state, from nothing", duration(cold), "1 s"
    for name, key, value in (
        ("stress", "fatigue.stress_scale_mpa.mean", 2),
        ("storm", "loads.intact_kn.mode", 7700),
        ("corrosion", "service.corrosion_mm_per_year.median", 0.4),
        ("age", "service.now_years", 12),
    ):
        yield f"After the {name} slider", duration(_after_slider(usual, key, value)), "150 ms"
    state = integrity.analyse(usual, plan=False)
    yield "Both plans, and two longer lives", duration(seconds(lambda: with_plan(usual, state), 3)), "3 s"
    longer = _study(200, {"service.life_years": 40})
    state = integrity.analyse(longer, plan=False)
    yield "The same with 28 years left", duration(seconds(lambda: with_plan(longer, state), 3)), "3 s"
    sampled = _monte_carlo_s(usual)
    yield (
        "Monte Carlo of one Pf to 1%",
        f"{sampled / 3600:.1f} hours: {sampled / cold:,.0f} times the state",
        "100 times",
    )
    whole = seconds(lambda: integrity.analyse(usual), 3)
    for name, study in (("rows", long), ("segments", wide)):
        everything = partial(integrity.analyse, study)
        ratios, peak = (
            (seconds(partial(_state, study), 3) / cold, seconds(everything, 1) / whole),
            peak_megabytes(everything),
        )
        yield (
            f"Ten times the {name}: the state; everything",
            f"{ratios[0]:.1f} times; {ratios[1]:.1f} times, {peak:.0f} MB",
            "12 times, 500 MB",
        )
    longest = _study(20_000)
    yield "The state from 20,000 rows", duration(seconds(lambda: _state(longest), 1)), ""
