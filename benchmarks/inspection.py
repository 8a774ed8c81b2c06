"""The ranking and the campaign search, and the ranking beside generic pgmpy queries."""

import statistics
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.timing import Row, duration, once, seconds
from mooring_core import Study, analyses, inspection, load_study
from mooring_core.charts.inspection import finding_effects, value_trends
from mooring_core.inspection.actions import published_actions
from mooring_core.inspection.campaigns import Valuer
from mooring_core.inspection.model import Model
from mooring_core.inspection.network import bayesian_network
from mooring_core.mechanics.load_sharing import cluster_failure
from mooring_core.networks.pgmpy_solver import PgmpySolver

_STRESSED = {
    "inspection.horizon_years": 5,
    "inspection.failure_window": "interval",
    "fatigue.stress_scale_mpa.mean": 7,
    "consequences.platform.line_failure": 50,
}


def _ranking(study: Study) -> float:
    def work() -> None:
        cluster_failure.cache_clear()
        Valuer(study).ranking()

    return seconds(work)


def after_moves(name: str, study: Study, key: str, value: float) -> float:
    """The median answer after a slider has moved to a new value, with the cache kept."""
    analyses.answer(name, study)
    moved = (study.with_values({key: value * factor}) for factor in (0.85, 0.91, 0.97, 1.03, 1.06, 1.09, 1.15))
    return statistics.median(once(partial(analyses.answer, name, one)) for one in moved)


def _sliders() -> Iterator[Row]:
    for preset in ("north-sea-platform", "floating-wind", "north-sea-inspection"):
        study = load_study(preset)
        values = {
            f"inspection.{key}": getattr(study.inspection, key) for key in ("age_years", "pit_model_sd", "repair_cost")
        }
        values = {"fatigue.stress_scale_mpa.mean": study.fatigue.stress_scale_mpa.law.mean} | values
        times = ", ".join(duration(after_moves("inspection", study, *move)) for move in values.items())
        yield f"`{preset}` after the stress, age, pit model and repair cost sliders", times, ""


def largest_study(actions: str, findings: int = 0, zones: int = 6, temperatures: int = 6) -> Study:
    """144 lines that all differ, with an exact campaign of four and room for the largest search."""
    settings = {
        "temperatures_c": np.linspace(6.9, 19, temperatures).tolist(),
        "zones": {name: [1 / temperatures] * temperatures for name in "abcdef"[:zones]},
        "actions": actions,
        "budget": 100,
        "largest_campaign": 48,
    }
    study = Study().with_values({"system.clusters": 12, "system.lines_per_cluster": 12, "inspection": settings})
    random, names = np.random.default_rng(0), study.segments
    stresses = {name: random.uniform(0.8, 1.2) for name in names}
    seen = [
        {"segment": names[at], "level": int(random.integers(3, 7))} for at in random.permutation(len(names))[:findings]
    ]
    campaign = list(names[:: len(names) // 4 + 1])
    return study.with_values(
        {"shares.stress": stresses, "inspection.campaign": campaign, "inspection.observations": seen}
    )


def _limits() -> Iterator[Row]:
    for actions in ("per_segment", "published"):
        study, case = largest_study(actions), f"12 × 12 × 6 unlike segments, 46,656 sets of temperatures, `{actions}`"
        yield case, duration(once(partial(inspection.analyse, study, search=False))), "20 s"
        yield "Its search, up to 48 segments", duration(once(Valuer(study).search)), "20 s"
        charts = (partial(value_trends, study), partial(finding_effects, study, study.segments[0]))
        yield "Its trends, and what a finding means", ", ".join(duration(once(chart)) for chart in charts), "20 s"
    for case, study in {
        "`per_segment` with 400 findings": largest_study("per_segment", 400),
        "`per_segment` with five zones of eight temperatures": largest_study("per_segment", 0, 5, 8),
    }.items():
        yield case, duration(once(partial(inspection.analyse, study, search=False))), "20 s"


def measure() -> Iterator[Row]:
    study = load_study("north-sea-inspection", _STRESSED)
    ours, model = _ranking(study), Model(study)
    yield "Ranking of 48 segments", duration(ours), "200 ms"
    actions = published_actions(model, 0)
    graph, asked = bayesian_network(model, actions[1])[0], ["level A1-top", "system"]
    # pgmpy's own orders take 40 s or run out of memory, so it is given a good one: pits first, temperatures last.
    names = [node.name for node in graph.nodes if node.name not in asked]
    order = sorted(names, key=lambda name: (not name.startswith("pit"), name.startswith("temperature")))
    order.sort(key=lambda name: not name.startswith(("pit", "level")))
    solver = PgmpySolver(graph)
    theirs = seconds(lambda: solver.joint(asked, order), 3) * len(actions) * len(model.names)
    yield "The same by pgmpy", f"{duration(theirs)}: {theirs / ours:,.0f} times ours", "100 times"
    for kind in ("published", "per_segment"):
        varied = study.with_values({"inspection.actions": kind})
        yield f"Best campaign of six, `{kind}`", duration(seconds(lambda: Valuer(varied).search(), 3)), "2 s"  # noqa: B023
    example = load_study("north-sea-platform")
    yield "Ranking of `north-sea-platform`, whose lines all differ", duration(_ranking(example)), "200 ms"
    yield "Default study's search, to all 36 segments", duration(seconds(lambda: Valuer(Study()).search(), 1)), ""
    few, many = (
        _ranking(study.with_values({"system.clusters": c, "system.lines_per_cluster": n}))
        for c, n in ((4, 3), (12, 10))
    )
    yield "Ranking with 120 lines against 12", f"{many / few:.1f} times", "10 times"
    zones = {name: [1 / 6] * 6 for name in "abcde"}
    large = {"system.clusters": 8, "system.lines_per_cluster": 6, "inspection.zones": zones, "inspection.campaign": []}
    yield "Ranking of 8 × 6 × 5 segments", duration(_ranking(study.with_values(large))), ""
    yield from _sliders()
    yield from _limits()
