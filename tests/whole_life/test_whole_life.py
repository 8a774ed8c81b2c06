import math

import numpy as np
import pytest
from scipy import stats

from mooring_core import Study, policy, whole_life
from mooring_core.line.pits import level_table
from mooring_core.policy.beliefs import COARSE
from mooring_core.policy.induction import Solver
from mooring_core.whole_life.lines import Lines
from mooring_core.whole_life.search import Search
from tests.independent import quantile, simulate_lives

STUDIES = {
    "fatigue rules": {
        "fatigue.stress_scale_mpa.mean": 9,
        "consequence_class": "class1",
        "design.diameter_range_mm": [80, 150],
    },
    "corrosion rules": {
        "service.corrosion_mm_per_year": {"dist": "lognormal", "median": 0.8, "log_sd": 0.6},
        "design.links_in_series": 8,
        "design.link_correlation": 0.3,
        "consequences.class3.system_failure": 300,
        "policy.replacement_cost": 6,
    },
    "a small buoy": {
        "chain.diameter_mm": 50,
        "loads.annual_kn": {"dist": "weibull", "hundred_year": 1500, "cov": 0.35},
        "loads.characteristic_kn": 1500,
        "design.diameter_range_mm": [30, 90],
        "design.pretension_share": 0.15,
        "system": {"clusters": 3, "lines_per_cluster": 1, "line_length_m": 300},
        "consequences.class3": {"line_failure": 1, "shutdown": 0.5, "system_failure": 4, "target_annual_pf": 1e-3},
        "policy": {"years": 15, "replacement_cost": 0.5, "inspection_cost": 0.005},
    },
}


class Fatigue:
    """Each segment's own S-N curve, stress and Miner sum, drawn when its line is new."""

    def __init__(self, study, diameter, count):
        self.study, self.random = study, np.random.default_rng(4)
        self.scale = (study.chain.diameter_mm / diameter) ** 2
        self.cost = (
            study.consequence.line_failure + study.consequence.shutdown + 0.01 * study.consequence.system_failure
        )
        self.exponent, self.left = np.zeros((2, 3, count))
        zones, settings = np.array(list(study.inspection.zones.values())), study.inspection
        ages = np.arange(study.policy.years) + 0.5
        self.levels = np.array([zones @ level_table(age, settings.temperatures_c, 0.5) for age in ages])

    def renew(self, which):
        names = ("stress_scale_mpa", "sn_log10_k", "corrosion_exponent", "sn_log10_scatter", "miner_sum")
        u = self.random.standard_normal((6, 3, which.sum()))
        stress, log_k, exponent, scatter, miner = (
            quantile(getattr(self.study.fatigue, n))(z) for n, z in zip(names, u, strict=False)
        )
        self.exponent[:, which] = exponent
        self.left[:, which] = (
            miner * 10 ** (log_k + scatter * u[5]) / (1e5 * (self.scale * stress) ** 3 * math.gamma(4.75))
        )

    def breaks(self, age):
        for level in range(7):
            self.left -= self.levels[age - 1, :, level].T * np.exp(-self.exponent * math.log(level + 1))
        return (self.left < 0).any(axis=0)


@pytest.mark.parametrize("name", STUDIES)
def test_against_a_separate_simulation_of_whole_lives(name):
    study = Study().with_values(STUDIES[name])
    result, settings, count = whole_life.optimise(study), study.design, 120_000
    best, costs = result.optimum, study.consequence

    def ratio(random, count):
        own = random.standard_normal((settings.links_in_series, count)).min(axis=0)
        score = (
            settings.link_correlation**0.5 * random.standard_normal(count)
            + (1 - settings.link_correlation) ** 0.5 * own
        )
        return 1.1 + 0.044 * score - settings.pretension_share

    solver = Solver(Lines(study).problem(best.grade, best.diameter_mm), COARSE)
    overload = costs.line_failure + costs.shutdown + 0.9 * costs.system_failure
    fatigue = Fatigue(study, best.diameter_mm, count)
    lives = simulate_lives(
        study, best.grade, best.diameter_mm, solver.ladder, solver.solve(), count, overload, ratio, fatigue
    )
    running = (best.expected_cost - best.production_cost) / study.system.lines
    assert lives.mean() == pytest.approx(running, abs=3 * stats.sem(lives)) and stats.sem(lives) < 0.06 * running
    assert result.code_optimum is None or result.code_optimum.safety_factor >= costs.code_safety_factor
    assert result.target_optimum is None or result.target_optimum.max_annual_pf <= costs.target_annual_pf * 1.000001


def test_without_the_additions_a_line_runs_as_on_the_policy_page(semi):
    study = semi.with_values({"whole_life.fatigue": False, "whole_life.escalation": False})
    ours = whole_life.optimise(study).current
    assert (ours.expected_cost - ours.production_cost) / 12 == pytest.approx(policy.analyse(study).costs["optimal"])


def test_the_search_finds_the_best_of_a_fine_scan():
    search = Search(Study().with_values({"policy.years": 12, "service.corrosion_mm_per_year.median": 1.2}))
    scan = [search.design(grade, size) for grade in ("R3S", "R4", "R4S", "R5") for size in np.arange(96.0, 130)]
    assert search.cheapest().expected_cost <= min(design.expected_cost for design in scan) * 1.0001
    under = [design.expected_cost for design in scan if design.max_annual_pf <= 1e-5]
    assert search.cheapest(to_target=True).expected_cost <= min(under) * 1.0001


def test_the_default_annual_load_has_the_characteristic_load_as_its_100_year_value():
    loads = Study().loads
    assert loads.annual_kn.law.exceedance(loads.characteristic_kn) == pytest.approx(0.01)
