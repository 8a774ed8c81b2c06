from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mooring_core import Study, StudyError, inspection, load_study
from mooring_core.inspection.actions import published_actions
from mooring_core.inspection.campaigns import Valuer
from mooring_core.inspection.model import Model
from mooring_core.inspection.network import bayesian_network
from mooring_core.inspection.sampled import sampled_value
from mooring_core.networks.pgmpy_solver import PgmpySolver

SMALL = Study().with_values({"system.clusters": 2, "system.lines_per_cluster": 2, "inspection.repair_cost": 2.5})


def seen(study, **levels):
    found = [{"segment": name.replace("_", "-"), "level": level} for name, level in levels.items()]
    return study.with_values({"inspection.observations": found})


@pytest.mark.parametrize("study", [SMALL, seen(SMALL, A1_top=2, B2_bottom=7), load_study("north-sea-inspection")])
def test_pgmpy_agrees(study):
    result, solver = inspection.analyse(study, search=False), PgmpySolver(*bayesian_network(Model(study)))
    assert solver.joint(["system"])[1] == pytest.approx(result.system_failure_probability, rel=1e-8)
    for line in ("A1", "A2", "B2"):
        assert solver.joint([line])[1] == pytest.approx(result.line_failure_probability[line], rel=1e-8)


def test_pgmpy_agrees_on_a_value():
    study = seen(SMALL, B1_top=3).with_values({"inspection.actions": "published"})
    model, costs = Model(study), []
    for action in published_actions(model, 0):
        solver = PgmpySolver(*bayesian_network(model, action))
        lost = sum(solver.joint(["level A1-top", line])[:, 1] for line in study.line_names)
        system = solver.joint(["level A1-top", "system"])
        costs.append(170 * lost + 5000 * system[:, 1] + action.price * system.sum(axis=1))
    value = np.sum(costs, axis=1).min() - np.min(costs, axis=0).sum()
    assert Valuer(study).campaign([0]).voi == pytest.approx(value, rel=1e-6) and value > 0.01


def test_per_segment_repairs_against_enumeration():
    study = seen(SMALL, B1_top=5)
    plain, costs, repairable = Model(study), [], (0, 4, 6)
    for first, second in product(range(7), repeat=2):
        chance = plain.mean(plain.along(0, plain.levels[0][:, first]) * plain.along(1, plain.levels[1][:, second]))
        model, row = Model(seen(SMALL, B1_top=5, A1_top=first + 1, A2_medium=second + 1)), []
        for action, size in product(published_actions(model, 0), range(4)):
            for repaired in combinations(repairable, size):
                codes = action.applied(model.codes)
                codes.flat[list(repaired)] = 0
                row.append(chance * (model.mean(model.risk(codes)) + action.price + 2.5 * size))
        costs.append(row)
    prior = np.sum(costs, axis=0).min()
    assert Valuer(study).decision([0, 4])[1] == pytest.approx(prior)
    assert Valuer(study).campaign([0, 4]).voi == pytest.approx(prior - np.min(costs, axis=1).sum())


@pytest.mark.parametrize(
    "study", [Study(), seen(SMALL, B1_top=5), SMALL.with_values({"inspection.actions": "published"})]
)
def test_sampling_finds_the_exact_value(study):
    valuer, campaign = Valuer(study), [2, 1, 5, 9]
    value, error = sampled_value(valuer.model, campaign, 2, range(20))
    assert value == pytest.approx(valuer.campaign(campaign).voi, abs=3.5 * error) and 0 < error < 0.03 * value


def test_the_ranking_takes_no_wrong_short_cut_through_symmetry():
    study = seen(Study(), A1_top=7, B2_top=7, B3_bottom=2, C1_medium=6, C2_medium=6, D3_top=4)
    valuer = Valuer(study)
    for row in valuer.ranking():
        assert row.voi == pytest.approx(valuer.campaign([valuer.model.index(row.segment)]).voi, abs=1e-12)


@given(st.floats(0, 30), st.floats(2, 12), st.floats(0, 1), st.floats(0, 2), st.floats(0, 10))
def test_more_inspection_is_never_worth_less(age, stress, correlation, error, price):
    keys = ("age_years", "temperature_correlation", "pit_model_sd", "repair_cost", "actions")
    values = {f"inspection.{k}": v for k, v in zip(keys, (age, correlation, error, price, "published"), strict=True)}
    valuer = Valuer(SMALL.with_values(values | {"fatigue.stress_scale_mpa.mean": stress}))
    one, two = valuer.campaign([0]).voi, valuer.campaign([0, 7]).voi
    assert 0 <= one <= two + 1e-8 <= valuer.decision([0])[1] + 1e-8
    np.testing.assert_allclose(valuer.model.temperature_belief(0), valuer.model.zones[0], atol=1e-5)


def test_a_worthless_inspection_is_explained_and_ranked_by_what_it_tells():
    result = inspection.analyse(load_study("north-sea-inspection"), search=False)
    assert "less than one repair" in result.headline
    assert result.ranking[0].risk_sd > result.ranking[-1].risk_sd > 0
    young = Study().with_values({"inspection.age_years": 0})
    age = inspection.analyse(young, search=False).pays_from_age_years
    values = [Valuer(young.with_values({"inspection.age_years": a})).ranking()[0].voi for a in (age - 1, age)]
    assert values[0] <= 0.12 < values[1]


def test_the_search_keeps_to_the_budget_and_any_set_has_a_value():
    study = Study().with_values({"inspection.budget": 0.16, "inspection.campaign": Study().segments})
    result = inspection.analyse(study)
    assert len(result.best_campaign.segments) == 3
    assert not result.campaign.exact and result.campaign.voi > result.best_campaign.voi


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("campaign", ["A1-top", "A1-tpo"], r"campaign \(entry 2\).*Did you mean A1-top"),
        ("observations", [{"segment": "Z9-top", "level": 2}], r"entry 1\): there is no segment 'Z9-top'"),
        ("observations", [{"segment": "A1-top", "level": 8}], r"entry 1\).level: must be between 1 and 7"),
        ("observations", [{"segment": "A1-top", "level": n} for n in (2, 3)], "A1-top has two different findings"),
        ("zones.top", [0.5, 0.1, 0, 0, 0, 0], "zones.top: the probabilities sum to 0.6"),
        ("zones", {}, "at least one zone"),
    ],
)
def test_bad_input_names_the_entry(key, value, message):
    with pytest.raises(StudyError, match=message):
        Study().with_values({f"inspection.{key}": value})
