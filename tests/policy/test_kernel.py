"""The compiled loops against the same model written out in whole matrices."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from mooring_core import Study, analyses, policy
from mooring_core.line.fatigue import pf_between
from mooring_core.line.hazard import _exposures_years, _Wear
from mooring_core.line.overload import _overload_scores, overload_pf
from mooring_core.policy.beliefs import COARSE, reading_precision
from mooring_core.policy.induction import Solver, every
from mooring_core.policy.kernel import backward, forward, noise
from mooring_core.policy.problem import policy_problem, rate_known_cost, survival, without_inspection
from mooring_core.probability.laws import Gumbel, Lognormal, Normal, Weibull


def plain_induction(solver, schedule, limit):
    """Every belief in every year. Gives the cost of a new line by year, and the decisions."""
    problem, ladder, discounts = solver.problem, solver.ladder, solver.problem.discounts
    rungs, cells = len(ladder.shares), ladder.nearest.shape[1]
    down = np.zeros((rungs, rungs, cells, cells))  # P(cell on a rung | cell on a higher one)
    for high in range(rungs):
        down[high, high] = np.eye(cells)
        for low in reversed(range(high)):
            down[high, low] = down[high, low + 1] @ ladder.steps[low, :cells, :cells].T
    lands, parts = ladder.climbs(reading_precision(problem.ages, problem.measurement_sd_mm))
    higher = np.arange(rungs)[:, None, None]
    climbs = (higher == lands) * (1 - parts) + (higher == lands + 1) * parts
    hazards = problem.hazards(ladder.rates.values)
    alive, given_rate = ladder.rates.probabilities * survival(hazards), ladder.nearest @ down[-1]
    mass, pf = alive @ given_rate, alive * hazards.sum(axis=0) @ given_rate
    loss = alive * np.tensordot(problem.failure_costs, hazards, 1) @ given_rate
    new_line, later, decisions = np.zeros(problem.years + 1), np.zeros((rungs, problem.years + 1, cells)), {}
    for year in reversed(range(problem.years)):
        now, old = slice(year + 1), np.arange(year + 1)[:, None] > 0
        keep = loss[:, now] * discounts[year + 1] + pf[:, now] * new_line[year + 1] + later[:, 1:]
        new_line[year] = keep[0, 0, 0]
        renew = mass[:, now] * (problem.replacement_cost * discounts[year] + new_line[year])
        replaced = old & ((renew < keep * (1 - 1e-9)) | (pf > limit * mass * (1 + 1e-9))[:, now])
        later = np.where(replaced, renew, keep)
        informed = np.einsum("hal,hlac->lac", climbs[:, now], later[:, None] @ down)
        informed += mass[:, now] * problem.inspection_cost * discounts[year]
        inspected = old & (informed < later * (1 - 1e-9) if schedule is None else year in schedule) & (mass[:, now] > 0)
        later, decisions[year] = np.where(inspected, informed, later), (inspected, replaced)
    return new_line, decisions


@settings(max_examples=30, derandomize=True)
@given(
    st.floats(95, 150),
    st.floats(0.05, 1.2),
    st.sampled_from([0, 0.3, 1, 8]),
    st.sampled_from([0.001, 0.05, 1]),
    st.integers(1, 18),
    st.sampled_from([None, None, 1, 4]),
    st.sampled_from([1, 1e-2, 1e-4]),
)
def test_leaving_out_beliefs_that_no_line_reaches_changes_nothing(
    diameter, log_sd, error, price, years, interval, limit
):
    line = {"years": years, "measurement_sd_mm": error, "inspection_cost": price}
    values = {"chain.diameter_mm": diameter, "service.corrosion_mm_per_year.log_sd": log_sd, "policy": line}
    solver, schedule = Solver(policy_problem(Study().with_values(values)), COARSE), interval and every(interval, years)
    costs, decisions = plain_induction(solver, schedule, limit)
    reached, whole = (solver.solve(schedule, limit, everywhere=everywhere) for everywhere in (False, True))
    for found in (reached, whole):
        np.testing.assert_allclose(found.new_line, costs, rtol=1e-9)
        assert solver.course(found).cost == pytest.approx(costs[0], rel=1e-9)
    for year, (inspected, replaced) in decisions.items():
        np.testing.assert_array_equal(whole.replace[year], replaced)
        assert schedule is not None or np.array_equal(whole.inspect[year], inspected)


def test_each_step_of_the_ladder_is_a_probability_table():
    ladder = Solver(policy_problem(Study())).ladder
    np.testing.assert_allclose(ladder.steps.sum(axis=1)[:, : ladder.nearest.shape[1]], 1, rtol=1e-13)


def test_lines_left_alone_or_of_known_rate_cost_the_same_forwards_and_backwards(semi):
    problem = policy_problem(semi.with_values({"chain.diameter_mm": 115}))
    solver, rates = Solver(problem, COARSE), Solver(problem, COARSE).ladder.rates
    never = solver.solve((), successor=np.zeros(problem.years + 1), everywhere=True)
    never.replaced[:] = False
    np.testing.assert_allclose(without_inspection(problem, rates, False).failures, solver.course(never).failures, 1e-10)
    assert without_inspection(problem, rates, True).cost == pytest.approx(rate_known_cost(problem, rates), rel=1e-10)


@pytest.mark.parametrize("stress", [0.5, 4, 14, 200])
def test_one_fatigue_table_serves_every_stress(stress):
    study = Study().with_values({"fatigue.stress_scale_mpa.mean": stress})
    exposures = _exposures_years(study)
    scaled = exposures * 1.2**study.fatigue.sn_slope
    plain = pf_between(study.fatigue, scaled[:, :-1], scaled[:, 1:])
    np.testing.assert_allclose(_Wear(study.fatigue, exposures)(1.2), plain, rtol=1e-8, atol=1e-100)


@pytest.mark.parametrize("load", [Gumbel(7000, 900), Normal(7000, 900), Lognormal(7000, 0.2), Weibull(7000, 4)])
def test_one_overload_table_serves_every_scale(load):
    strengths, ratio = np.geomspace(3000, 30_000, 50), Normal(1.1, 0.044)
    plain = stats.norm.cdf(np.interp(np.log(strengths), *_overload_scores(load, ratio)))
    np.testing.assert_allclose(overload_pf(load, ratio, strengths), plain, rtol=1e-9)


def test_free_inspections_that_change_nothing_are_not_advised():
    values = {"policy.measurement_sd_mm": 50, "policy.inspection_cost": 0, "policy.years": 18}
    assert policy.analyse(Study().with_values(values), fleet=False).best_interval_years is None


def test_the_answer_reports_progress_compiles_once_and_is_small():
    study, shares = Study().with_values({"policy.readings": [{"year": 6, "diameter_mm": 107}]}), []
    result = analyses.ANALYSES["policy"].solve(study, shares.append)
    assert len(shares) > study.policy.years and shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1
    assert len(pickle.dumps(result)) < 200_000
    loops = backward.induct, backward.induct_known, forward.follow, noise.fill_step
    assert [len(loop.signatures) for loop in loops] == [1] * len(loops)


def test_listing_the_analyses_loads_no_compiler():
    subprocess.run(
        [sys.executable, "-c", "import sys, mooring_core.analyses; sys.exit('numba' in sys.modules)"], check=True
    )
