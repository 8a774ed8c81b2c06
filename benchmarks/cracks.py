"""Five target plans, beside a vectorised Monte Carlo."""

from collections.abc import Iterator

import numpy as np

from benchmarks.timing import Row, duration, seconds
from mooring_core import Study, cracks, load_study
from mooring_core.cracks.growth import growth_of
from mooring_core.cracks.plans import Planner
from mooring_core.cracks.segment import Segment

_TIMED, _NEEDED = 20_000, 2_500_000
# The widest scatter gives the largest tables, and annual targets the longest plans.
_LARGEST = {
    "design_life_years": 100,
    "design_fatigue_factor": 0.3,
    "targets": np.geomspace(0.5, 1e-7, 20).tolist(),
    "target_kind": "annual",
    "shape": "semi_elliptical",
    "paris_c": 1e-17,
    "paris_m": 6,
    "initial_depth_mm": 0.02,
    "paris_c_cov": 2,
    "load_cov": 0.6,
    "geometry_cov": 0.5,
    "inspection_cost": 0.002,
}


def _sampled_pf(study: Study) -> float:
    settings, growth, random = study.cracks, growth_of(study), np.random.default_rng(0)

    def factor(cov: float, links: int) -> np.ndarray:
        return np.maximum(random.normal(1, cov, (_TIMED, links)), 0)

    speed = factor(settings.load_cov, 1) ** settings.paris_m
    for links in (1, settings.links):
        speed = speed * factor(settings.paris_c_cov / 2**0.5, links)
        speed *= factor(settings.geometry_cov / 2**0.5, links) ** settings.paris_m
    reserves = np.interp(random.exponential(growth.initial_depth_mm, speed.shape), growth.depths_mm, growth.path)
    return float((reserves < 13 * growth.rate * speed).any(axis=1).mean())


def _at_the_limits(study: Study, links: int) -> Iterator[Row]:
    study = study.with_values({f"cracks.{key}": value for key, value in (_LARGEST | {"links": links}).items()})
    plans, ratios = cracks.analyse(study, search=False).plans, np.geomspace(10, 1e4, 16)
    case = f"100 years, 20 targets, the widest scatter and {links:,} links, with the direct search"
    yield case, duration(seconds(lambda: cracks.analyse(study), 1)), "20 s"
    yield (
        "Its plans for 16 cost ratios",
        duration(seconds(lambda: Planner(study).by_cost_ratio(plans, ratios), 1)),
        "20 s",
    )


def measure() -> Iterator[Row]:
    study = load_study("turret-ship-cracks")

    def timed(values: dict[str, object], search: bool = False) -> float:
        varied = study.with_values(values)
        return seconds(lambda: cracks.analyse(varied, search=search))

    ours = timed({})
    yield "Five targets", duration(ours), "300 ms"
    yield "The same, semi-elliptical", duration(timed({"cracks.shape": "semi_elliptical"})), "300 ms"
    yield (
        "With the direct search, at a cost ratio of 1,500",
        duration(timed({"cracks.inspection_cost": 20 / 1500}, True)),
        "",
    )
    coarse, fine = (Segment(study, refinement).outlook((13,)).segment_pf[18] for refinement in (1, 3))
    yield "A Pf near 1e-3 against a grid three times as fine", f"{abs(coarse / fine - 1):.2%}", "2%"
    sampled = seconds(lambda: _sampled_pf(study), 3) * _NEEDED / _TIMED
    yield "Monte Carlo of one such Pf", f"{duration(sampled)}: {sampled / ours:,.0f} times ours", "100 times"
    yield "Ten times the links", f"{timed({'cracks.links': 1540}) / timed({}):.2f} times", "1"
    for links in (300, 100_000):
        yield from _at_the_limits(study, links)
