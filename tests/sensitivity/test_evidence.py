import numpy as np
import pytest

from mooring_core import StudyError
from mooring_core.design.compact import compact_graph
from mooring_core.networks.pgmpy_solver import PgmpySolver
from mooring_core.sensitivity.evidence import Finding, beliefs, likelihoods
from tests import independent


def test_fast_corrosion_calls_for_a_thicker_chain(semi):
    graph = compact_graph(semi, fine_causes=True).graph
    found = beliefs(graph, [Finding("corrosion_rate", "above", 0.7)])
    assert found.before.text == "R4S of 110 mm"
    assert found.after.index["diameter"] > found.before.index["diameter"]
    expected = independent.frozen(semi.service.corrosion_mm_per_year).expect(lb=0.7, conditional=True)
    assert found.posterior["corrosion_rate"] @ graph["corrosion_rate"].values == pytest.approx(expected, rel=0.01)
    assert sum(beliefs(graph).costs.values()) == pytest.approx(found.before.expected_cost)
    assert not found.hindsight


def test_posteriors_after_a_failed_line_match_pgmpy(semi):
    graph = compact_graph(semi.with_values({"design.network": "progressive"})).graph
    findings = [Finding("failure_A1", "is", "fails")]
    found = beliefs(graph, findings)
    solver = PgmpySolver(graph.decided(found.before.index), likelihoods(graph, findings))
    for name in ("corrosion_rate_A", "load_B2", "system_failure"):
        np.testing.assert_allclose(found.posterior[name], solver.joint([name]), atol=1e-12)
    assert found.hindsight


@pytest.mark.parametrize(
    "findings",
    [
        [Finding("corrosion_rate", "above", 50)],
        [Finding("load", "above", 7000), Finding("load", "below", 6990)],
        [Finding("failure", "is", "holds"), Finding("system_failure", "is", "fails")],
    ],
)
def test_impossible_evidence_is_named(semi, findings):
    graph = compact_graph(semi).graph
    with pytest.raises(StudyError, match=f"impossible.*{findings[0].text(graph)}"):
        beliefs(graph, findings)
