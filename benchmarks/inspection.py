"""The ranking and the campaign search, and the ranking beside generic pgmpy queries."""

from collections.abc import Iterator

from benchmarks.timing import Row, duration, seconds
from mooring_core import Study, load_study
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
