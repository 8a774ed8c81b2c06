import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mooring_core import integrity, load_study
from mooring_core.integrity.planning.chain import PresentChain
from mooring_core.integrity.planning.options import by_cracks, by_diameter, by_pits
from mooring_core.integrity.posterior import Posterior
from tests.integrity.test_state import SMALL, any_log, row
from tests.integrity.whole_lives import Moorings

KINDS = {"diameter": "diameter_mm", "pits": "pit_mm", "cracks": "crack_mm"}
NEW = SMALL | {"service.now_years": 0, "integrity.other_causes_per_year": 0, "inspection.budget": 5}
WORLDS = {
    "fatigue": NEW
    | {"loads.intact_kn.mode": 5000, "cracks.inspection_cost": 0.15, "consequences.class3.target_annual_pf": 2e-3},
    "corrosion": NEW
    | {
        "fatigue.stress_scale_mpa.mean": 2,
        "service.corrosion_mm_per_year": {"dist": "lognormal", "median": 0.6, "log_sd": 0.4},
        "consequences.class3.target_annual_pf": 5e-4,
    },
}
LIVES = 30_000


def planned(values):
    study = load_study(values=values)
    return study, integrity.analyse(study)


def lived(study, act):
    """The discounted cost of each whole life, and each line's failures by year.

    `act(moorings, year, original)` gives the cost of that year's inspections, and the segments to replace.
    """
    moorings, years = Moorings(study, LIVES, 5), round(study.service.life_years.law.mean)
    direct, system = study.consequence.line_failure + study.consequence.shutdown, study.consequence.system_failure
    original, costs, failures = np.ones(moorings.shape, bool), np.zeros(LIVES), []
    for year in range(years):
        paid, replaced = act(moorings, year, original)
        moorings.renew(replaced)
        costs += (paid + study.inspection.replace_cost * replaced.sum(axis=1)) / 1.04**year
        broke, overloaded = moorings.go_on()
        cracked = moorings.by_line(broke).any(axis=2) & ~overloaded
        costs += ((direct + 0.01 * system) * cracked + (direct + 0.9 * system) * overloaded).sum(axis=1) / 1.04 ** (
            year + 1
        )
        moorings.renew_lines(broke, overloaded)
        original &= ~replaced & (moorings.age > 0)
        failures.append((cracked | overloaded).mean(axis=0))
    return costs, np.transpose(failures)


def prices(study):
    return {
        "diameter": study.policy.inspection_cost / 3,
        "pits": study.inspection.segment_cost,
        "cracks": study.cracks.inspection_cost,
    }


def following(study, plan):
    """To the letter, with no new plan after a campaign."""
    chosen = {name: np.full(LIVES, -1 if care.method else 0) for name, care in plan.segments.items()}

    def act(moorings, year, original):
        paid, replaced = np.zeros(LIVES), np.zeros(moorings.shape, bool)
        paid += study.service.mobilisation_cost * any(campaign.year == year for campaign in plan.campaigns)
        due = {care.method for care in plan.segments.values() if year in care.inspect_years}
        readings = {method: moorings.read(kind) for method, kind in KINDS.items() if method in due}
        for name, care in plan.segments.items():
            place, bounds = study.segments.index(name), [outcome.high_mm for outcome in care.outcomes[:-1]]
            if year in care.inspect_years:
                paid += prices(study)[care.method] * original[:, place]
                outcome = np.searchsorted(bounds, readings[care.method][:, place])
                if care.method == "cracks":
                    replaced[:, place], outcome = original[:, place] & (outcome > 0), 0
                chosen[name] = np.where(original[:, place], outcome, -1)
            for number, outcome in enumerate(care.outcomes):
                replaced[:, place] |= (chosen[name] == number) & (year in outcome.replace_years)
        return paid, replaced

    return act


def every_five_years(study, crack_mm, thinnest_mm):
    def act(moorings, year, original):
        due = year > 0 and year % 5 == 0
        bad = (
            (moorings.read("crack_mm") > crack_mm) | (moorings.read("diameter_mm") < thinnest_mm)
            if due
            else original & False
        )
        return due * (study.service.mobilisation_cost + len(study.segments) * sum(prices(study).values())), bad

    return act


@pytest.mark.parametrize("world", WORLDS)
def test_following_the_advice_over_whole_lives(world):
    study, result = planned(WORLDS[world])
    assert {care.method for care in result.cheapest_plan.segments.values()} & {
        "cracks" if world == "fatigue" else "diameter"
    }
    cheapest, _ = lived(study, following(study, result.cheapest_plan))
    nothing, _ = lived(
        study,
        every_five_years(
            study.with_values(
                {
                    "policy.inspection_cost": 0,
                    "inspection.segment_cost": 0,
                    "cracks.inspection_cost": 0,
                    "service.mobilisation_cost": 0,
                }
            ),
            np.inf,
            0,
        ),
    )
    rules = [(0, 0), (0.6, 0), (1.2, 0)] if world == "fatigue" else [(5, 94), (5, 98), (5, 101)]
    assert cheapest.mean() < min(
        nothing.mean(), *(lived(study, every_five_years(study, *rule))[0].mean() for rule in rules)
    )
    held, failures = lived(study, following(study, result.target_plan))
    for costs, stated in (
        (cheapest, result.cheapest_plan.cost),
        (held, result.target_plan.cost),
    ):
        assert costs.mean() == pytest.approx(stated, abs=3 * costs.std() / LIVES**0.5 + 0.04 * stated)
    # Surviving storms is no evidence, so chain that is left to corrode away is charged for too many overloads.
    assert (0.95 if world == "fatigue" else 0.7) < nothing.mean() / result.risk < 1.05
    target = study.consequence.target_annual_pf
    assert failures.mean(axis=0).max() < target + 3 * (target / 2 / LIVES) ** 0.5
    assert result.cheapest_plan.max_annual_pf > target >= result.target_plan.max_annual_pf


@settings(max_examples=8)
@given(any_log, st.floats(3, 8), st.sampled_from([1e-5, 1e-3]))
def test_information_never_has_a_negative_value(log, stress, target):
    """With free inspections the net value is the value. It comes from branches that add up to the whole."""
    free = dict.fromkeys(("policy.inspection_cost", "inspection.segment_cost", "cracks.inspection_cost"), 0)
    values = {
        "service.log": log,
        "fatigue.stress_scale_mpa.mean": stress,
        "consequences.class3.target_annual_pf": target,
    }
    study, result = planned(SMALL | free | values | {"service.mobilisation_cost": 0})
    assert result.cheapest_plan.net_value >= 0 and result.advised_plan.net_value >= 0
    assert result.cheapest_plan.cost <= min(result.risk, result.advised_plan.cost) * 1.002
    chain = PresentChain(Posterior(study, 8), 0)
    for options in (by_diameter(chain), by_pits(chain)):
        assert options.fatigue.sum(axis=1) == pytest.approx(np.tile(chain.failing[:-1], (8, 1)), rel=1e-6)
        assert options.overload.sum(axis=1)[3] == pytest.approx(chain.intact[:-1] * chain.overload, rel=1e-6)
    options = by_cracks(chain)
    assert (options.fatigue + options.found).sum(axis=2) + options.intact[..., -1] == pytest.approx(1)
    assert (options.fatigue <= chain.failing[:-1] * (1 + 1e-9)).all()


def test_a_deep_crack_is_replaced_now_and_then_the_line_is_as_planned():
    values = SMALL | {"loads.intact_kn.mode": 5000, "fatigue.stress_scale_mpa.mean": 3, "inspection.budget": 9}
    log = [row(12, "A2-medium", crack_mm=5)]
    _, before = planned(
        values | {"service.log": log, "cracks.inspection_cost": 1e3, "consequences.class3.target_annual_pf": 1}
    )
    assert before.advised_plan.replace_now == ("A2-medium",) and before.advice.startswith("Replace A2-medium now.")
    _, after = planned(values | {"service.log": [*log, row(12, "A2-medium", event="replaced")]})
    assert after.lines["A2"].modelled_pf[:3] == pytest.approx(before.advised_plan.annual_pf["A2"][:3], rel=0.02)


def test_after_the_advised_campaign_the_lines_hold_the_target():
    study, result = planned(WORLDS["fatigue"] | {"service.now_years": 12})
    campaign, plan = result.target_plan.campaigns[0], result.target_plan
    assert campaign.year == 12 and not plan.replace_now

    def after(found_mm):
        log = [row(12, name, crack_mm=found_mm * (name == "A1-top")) for name in campaign.methods]
        return integrity.analyse(study.with_values({"service.log": log}))

    clean = after(0)
    for name in study.line_names:
        assert clean.lines[name].modelled_pf[0] <= 2e-3 < result.lines[name].modelled_pf[0]
    assert clean.target_plan.campaigns[0].year > 12
    # A crack that may stay still raises the stress that all share. The next plan answers that, on the other segments.
    cracked = after(0.9 * plan.segments["A1-top"].outcomes[0].high_mm)
    assert "over the target" in cracked.headline and cracked.target_plan.max_annual_pf <= 2e-3
    again = cracked.target_plan.campaigns[0]
    assert again.year == 12 and not set(again.methods.items()) & set(campaign.methods.items())


def test_good_news_does_not_make_the_plan_dearer():
    study, upkeep = load_study("north-sea-platform"), []
    for _ in range(4):
        plan = integrity.analyse(study).advised_plan
        upkeep.append((plan.inspection_cost + plan.replacement_cost) / 1.04**study.service.now_years)
        clean = [row(plan.campaigns[0].year, name, crack_mm=0) for name in plan.campaigns[0].methods]
        study = study.with_values({"service.log": [*study.service.log, *clean]})
    assert (np.diff(upkeep) < 0.05 * upkeep[0]).all()


def test_no_campaign_passes_the_budget_and_a_dear_vessel_goes_out_less_often():
    values = WORLDS["fatigue"] | {"system.lines_per_cluster": 3}
    usual, tight, dear = (
        planned(values | more)[1]
        for more in ({}, {"inspection.budget": 0.41}, {"service.mobilisation_cost": 20, "inspection.budget": 25})
    )
    assert (
        max(one.cost for one in usual.advised_plan.campaigns)
        > 0.41
        >= max(one.cost for one in tight.advised_plan.campaigns)
    )
    assert tight.advised_plan.cost > usual.advised_plan.cost and "holds the plan back" in " ".join(tight.warnings)
    assert len(dear.advised_plan.campaigns) < len(usual.advised_plan.campaigns)


def test_a_longer_life_costs_what_the_plan_for_that_life_does():
    study, result = planned(WORLDS["fatigue"])
    longer = integrity.analyse(study.with_values({"service.life_years": 25}))
    assert result.extensions[0].plan.cost == pytest.approx(longer.advised_plan.cost, rel=0.02)
    assert 0 < result.extensions[0].added_cost < result.extensions[1].added_cost


def test_a_target_that_new_chain_misses_is_said_to_be_out_of_reach():
    _, result = planned(SMALL)
    assert result.target_plan is None and "does not hold the target" in result.advice
    assert "even with new chain" in " ".join(result.warnings)


SIX = {f"z{zone}": [0.5, 0.5, 0, 0, 0, 0] for zone in range(6)}
FIXED = {
    f"fatigue.{name}": value
    for name, value in (
        ("miner_sum", 1),
        ("sn_log10_k", 11.2),
        ("sn_log10_scatter", 0),
        ("corrosion_exponent", -0.8),
        ("stress_scale_mpa", 7),
    )
}


@pytest.mark.parametrize(
    "values",
    [
        {"system.lines_per_cluster": 1, "inspection.zones": SIX, "loads.intact_kn.mode": 6000},
        FIXED | {"service.corrosion_mm_per_year": 0, "chain.diameter_cov": 0, "inspection.pit_model_sd": 0},
        {"integrity.rate_correlation": 1, "inspection.temperature_correlation": 1, "policy.measurement_sd_mm": 0},
        {f"integrity.{name}": 0 for name in ("crack_log_sd", "crack_sizing_log_sd", "pit_reading_sd_mm")},
        {"fatigue.stress_scale_mpa.mean": 900},
        {"fatigue.stress_scale_mpa.mean": 0.01, "cracks.initial_depth_mm": 0, "loads.intact_kn": 10},
        {"service.corrosion_mm_per_year.median": 15},
        {"service.now_years": 20},
        {"service.life_years": 0},
        {"inspection.replace_cost": 0, "inspection.budget": 0, "service.discount_rate": 0},
    ],
)
def test_odd_studies_give_strict_json(values):
    zone = next(iter(values.get("inspection.zones", ["top"])))
    log = [
        row(9, f"A1-{zone}", diameter_mm=105, pit_mm=3, level=7),
        row(11, f"A1-{zone}", crack_mm=0.5, diameter_mm=104.5),
    ]
    base = {key: value for key, value in SMALL.items() if not any(key.startswith(own) for own in values)}
    base = base | {"inspection.campaign": [], "service.now_years": "auto", "service.log": log}
    _, result = planned(base | values)
    assert json.dumps(result.to_dict(), allow_nan=False)
    assert all(0 <= pf <= 1 for line in result.lines.values() for by_year in line.annual_pf.values() for pf in by_year)
