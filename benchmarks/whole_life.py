"""The whole-life optimisation, and the design networks with their refinements on."""

from collections.abc import Iterator
from functools import partial

from benchmarks.policy import after_slider
from benchmarks.timing import Row, duration, seconds
from mooring_core import Study, analyses, design, load_study, whole_life
from mooring_core.sensitivity.information import QUANTITIES, Information
from mooring_core.whole_life.recommendation import recommend

_SERIES = {"design.links_in_series": 1700, "design.link_correlation": 0.7}
_LARGEST = {
    "service.life_years": 60,
    "service.corrosion_mm_per_year": {"dist": "lognormal", "median": 0.3, "log_sd": 0.8},
    "design.diameter_range_mm": [10, 300],
    "policy.inspection_cost": 0.01,
    "whole_life.fatigue": False,
}


def measure() -> Iterator[Row]:
    example = load_study("north-sea-platform")
    for name, study in (
        ("Default study", Study()),
        ("With the series effect", Study().with_values(_SERIES)),
        ("`north-sea-semi`", load_study("north-sea-semi")),
        ("`north-sea-platform`", example),
    ):
        yield name, duration(seconds(partial(whole_life.optimise, study), 1)), "5 s"
    yield "Its recommendation alone, for the Overview", duration(seconds(partial(recommend, example), 3)), ""
    wide = Study().with_values({"service.corrosion_mm_per_year.log_sd": 0.6})
    yield "Default study with a corrosion log-sd of 0.6", duration(seconds(partial(whole_life.optimise, wide), 1)), ""
    for name in ("north-sea-platform", "floating-wind"):
        yield (
            f"`{name}`, after the corrosion slider",
            after_slider(name, partial(analyses.answer, "whole-life")),
            "",
        )
        yield "Its recommendation, after the same", after_slider(name, analyses.recommendation), ""
    largest = partial(whole_life.optimise, Study().with_values(_LARGEST))
    yield "60 years, 10 to 300 mm, a log-sd of 0.8 and cheap inspections", duration(seconds(largest, 1)), "20 s"
    for network, aim in (("uls", "150 ms"), ("progressive", "400 ms")):
        study = load_study("north-sea-semi", _SERIES | {"design.network": network})
        yield f"Design, `{network}`, with the series effect", duration(seconds(partial(design.optimise, study))), aim
    study = study.with_values({"design.rate_correlation": 0.5, "design.load_correlation": 0.5})
    yield "The same with both correlations", duration(seconds(partial(design.optimise, study), 3)), ""
    yield (
        "Its three values of information",
        duration(seconds(lambda: [Information(study, q).perfect for q in QUANTITIES], 1)),
        "",
    )
