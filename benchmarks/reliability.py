"""The presets, eight directions of twelve lines, and the rounds on public problems."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.inspection import after_moves
from benchmarks.timing import Row, duration, once, seconds
from mooring_core import Study, load_study, reliability
from mooring_core.probability.cache import table_cache
from mooring_core.reliability.analysis import next_runs
from mooring_core.study.distributions import Distribution
from mooring_core.wording import listed
from tests.reliability.problems import PROBLEMS
from tests.reliability.rounds import outcome, runs_of, solved


def _public_problems() -> Iterator[Row]:
    found = {}
    for name, problem in PROBLEMS.items():
        first, *_, last = solved(problem)
        (before, _), (pf, settled) = outcome(first), outcome(last)
        found[name] = (
            max(before / problem.pf, problem.pf / max(before, 1e-300)),
            pf / problem.pf,
            runs_of(last),
            settled,
        )
    misses, ratios, runs, settled = map(np.array, zip(*found.values(), strict=True))
    yield f"{len(found)} problems, after the plan alone", f"{(misses > 1.5).sum()} miss by over 1.5 times", ""
    yield "After the rounds: Pf over the reference", f"{ratios.min():.2f} to {ratios.max():.2f}", "0.67 to 1.5"
    open_ones = listed(name for name, done in zip(found, settled, strict=True) if not done)
    yield (
        "Runs to settle",
        f"{np.median(runs):.0f} in the median, {runs[settled].max()} at most; {open_ones} do not",
        "200",
    )


def large_study(cases: int, lines: int, variables: int, runs: int, **settings: object) -> Study:
    """Tensions that all differ, and that no polynomial fits exactly."""
    random, laws = (
        np.random.default_rng(0),
        {f"x{n}": {"dist": "gumbel", "mean": 10, "sd": 1} for n in range(variables)},
    )
    columns, tables = [*laws, *(f"line_{line}" for line in range(1, lines + 1))], {}
    for case in range(cases):
        points = random.normal(10.5, 2.5, (runs, variables)).clip(1)
        loads = points @ random.dirichlet(np.ones(variables), lines).T / 10
        table = np.c_[points, 3000 * loads**2.3 + 40 * np.sin(8 * loads)]
        tables[f"case_{case}"] = {"columns": columns, "runs": table.tolist(), "variables": laws}
    values = {"cases": tables, "capacity_kn": {"rope_mbs_kn": 6000}, "plan.most_runs": 500, **settings}
    return Study().with_values({f"reliability.{key}": value for key, value in values.items()})


def _limits() -> Iterator[Row]:
    """Time goes with the lines, so it is measured on a few and scaled to as many as the limit on values allows."""
    chaos, kriging = {"surrogate": "polynomial_chaos"}, {"surrogate": "kriging"}
    for case, most, study in (
        ("36 cases × 48 lines, 2 variables", 1728, large_study(1, 48, 2, 148)),
        ("The same with 8 variables", 1728, large_study(1, 48, 8, 148)),
        ("The same kriged, 2 variables and 57 runs", 1728, large_study(1, 12, 2, 57, **kriging)),
        ("The same kriged, 8 variables and 148 runs", 1728, large_study(1, 6, 8, 148, **kriging)),
        ("Chaos of 924 terms, 48 lines, 5,500 runs", 48, large_study(1, 48, 6, 5500, degree=6, **chaos)),
        ("Kriging of 500 runs in 8 variables, 3 lines", 3, large_study(1, 3, 8, 500, **kriging)),
        ("The same with 10 cases × 48 lines", 480, large_study(1, 3, 8, 500, **kriging)),
    ):
        lines = sum(len(one.outputs) for one in study.reliability.cases.values())
        table_cache.clear()
        yield case, duration(once(partial(reliability.analyse, study)) * most / lines), "20 s"
    study = large_study(1, 12, 8, 490, **kriging)
    yield "The next runs after 490, for 12 lines in 8 variables", duration(once(partial(next_runs, study))), "20 s"


def _sliders() -> Iterator[Row]:
    for preset in ("north-sea-platform", "floating-wind", "wave-energy-p60"):
        study = load_study(preset)
        key, value = "chain.diameter_mm", study.chain.diameter_mm
        if isinstance(capacity := study.reliability.capacity_kn, Distribution):
            key, value = "reliability.capacity_kn.mean", capacity.law.mean
        yield f"`{preset}` after the capacity slider", duration(after_moves("reliability", study, key, value)), ""


def measure() -> Iterator[Row]:
    for preset in ("spm-buoy", "wave-energy-p60", "north-sea-platform", "floating-wind"):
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
    yield from _sliders()
    yield from _limits()
    yield from _public_problems()
