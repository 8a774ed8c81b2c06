"""The whole-life optimisation, and the design networks with their refinements on."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Row, duration, seconds
from mooring_core import Study, design, load_study, whole_life
from mooring_core.sensitivity.information import QUANTITIES, Information

_SERIES = {"design.links_in_series": 1700, "design.link_correlation": 0.7}


def measure() -> Iterator[Row]:
    for name, study in (
        ("Default study", Study()),
        ("With the series effect", Study().with_values(_SERIES)),
        ("`north-sea-semi`", load_study("north-sea-semi")),
    ):
        yield name, duration(seconds(partial(whole_life.optimise, study), 1)), "5 s"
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
