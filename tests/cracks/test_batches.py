"""Many plans at once against one plan at a time."""

import numpy as np
import pytest

from mooring_core import cracks, load_study
from mooring_core.cracks import batches, plans
from mooring_core.cracks.plans import Planner

LONG = {"cracks.design_life_years": 24, "cracks.design_fatigue_factor": 2, "cracks.inspection_cost": 0.004}
FINDINGS = {
    "cracks.inspected_share": 0.5,
    "cracks.past_samples": [{"year": 4, "share": 0.1}],
    "cracks.found_cracks": [{"year": 3, "depth_mm": 1}],
}


@pytest.mark.parametrize("values", [{}, FINDINGS])
def test_a_tree_of_plans_costs_what_each_does_alone(values, monkeypatch):
    monkeypatch.setattr(batches, "_MOST_COLUMNS", 80)
    study, random = load_study("turret-ship-cracks", LONG | values), np.random.default_rng(3)
    planner, years = Planner(study), np.arange(5, 24)
    some = {tuple(years[random.random(len(years)) < share].tolist()) for share in np.linspace(0, 1, 12)}
    some |= {plan[:3] for plan in some}
    discounts = (1 + study.service.discount_rate) ** -np.arange(25.0)
    together = dict(batches.discounted_failures(planner.segment, some, discounts, lambda: None))
    assert together == pytest.approx({plan: planner.exposure(plan)[1] for plan in some}, rel=1e-10)


def test_an_outlook_does_not_depend_on_those_before_it():
    study = load_study("turret-ship-cracks", LONG | FINDINGS)
    used, fresh = Planner(study).segment, Planner(study).segment
    for years in ((6, 9), (6, 10, 12), (6,), (6, 9, 11)):
        used.outlook(years)
    np.testing.assert_array_equal(used.outlook((6, 9, 11, 15)).segment_pf, fresh.outlook((6, 9, 11, 15)).segment_pf)


def test_a_search_that_runs_out_of_work_leaps_to_about_the_right_number():
    study = load_study("turret-ship-cracks", LONG)
    planner = Planner(study)
    prices = (study.cracks.inspection_cost, planner.failure_cost)
    hurried, whole = (planner.plan(planner.improved([], prices, work=work)) for work in (0, plans._MOST_WORK))
    assert len(whole.years) > 6 and hurried.cost <= 1.1 * whole.cost


def test_progress_is_reported_for_every_planned_year():
    shares = []
    result = cracks.analyse(load_study("turret-ship-cracks", LONG), progress=shares.append)
    assert len(shares) > sum(len(plan.years) for plan in result.plans)
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1
