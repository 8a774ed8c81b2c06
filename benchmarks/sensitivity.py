"""Tornadoes and the value of information."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Row, duration, once, seconds
from mooring_core import Study, load_study
from mooring_core.sensitivity import analyse
from mooring_core.sensitivity.information import QUANTITIES, Information
from mooring_core.sensitivity.tornado import input_tornado


def _perfect_values(study: Study) -> list[float]:
    return [Information(study, quantity).perfect for quantity in QUANTITIES]


def measure() -> Iterator[Row]:
    for network in ("uls", "progressive"):
        study, quick = load_study("north-sea-semi", {"design.network": network}), network == "uls"
        for target in ("failure_probability", "expected_cost", "safety_factor"):
            elapsed = seconds(partial(input_tornado, study.with_values({"sensitivity.target": target})), 3)
            aim = "300 ms" if quick and target != "safety_factor" else "2 s"
            yield f"`{network}`, tornado of `{target}`", duration(elapsed), aim
        elapsed = seconds(partial(_perfect_values, study), 3)
        yield f"`{network}`, three values of perfect information", duration(elapsed), "500 ms" if quick else "2 s"
    shared = {"design.network": "progressive", "design.rate_correlation": 0.6, "design.load_correlation": 0.6}
    for span in ((80, 180), (30, 300)):
        study = load_study("north-sea-semi", shared | {"design.diameter_range_mm": span})
        case = f"`progressive` with both correlations, {span[0]} to {span[1]} mm: the whole answer"
        yield case, duration(once(partial(analyse, study))), "20 s"
