"""Each fact is stated once, and every analysis that depends on it physically must move with it."""

from functools import cache

import pytest

from mooring_core import (
    cracks,
    design,
    inspection,
    integrity,
    load_study,
    policy,
    reliability,
    sea,
    sensitivity,
    simulation,
    whole_life,
)

# A short life keeps it quick. Overload and fatigue both matter to this chain.
BASE = {
    "service.life_years": 12,
    "chain.diameter_mm": 100,
    "fatigue.stress_scale_mpa.mean": 6,
    "inspection.actions": "published",
    "inspection.campaign": [],
}
FACTS = {
    "load": {"loads.intact_kn.scale": 8000},
    "life": {"service.life_years": 16},
    "diameter": {"fatigue.stress_diameter_mm": 100, "chain.diameter_mm": 110},
    "stress": {"fatigue.stress_scale_mpa.mean": 7},
    "corrosion": {"service.corrosion_mm_per_year.median": 0.8},
    "lines": {"system.lines_per_cluster": 4},
    "target": {"consequences.class3.target_annual_pf": 1e-4},
    "load share": {"shares.load": {"B2": 1.15}},
    "stress share": {"shares.stress": {"C1-top": 1.2}},
    "corrosion share": {"shares.corrosion": {"bottom": 1.6}},
}
ANALYSES = {
    "design": design.optimise,
    "sensitivity": sensitivity.analyse,
    "whole_life": whole_life.optimise,
    "inspection": lambda study: inspection.analyse(study, search=False),
    "integrity": lambda study: integrity.analyse(study.with_values({"service.now_years": 6}), plan=False),
    "policy": lambda study: policy.analyse(study, fleet=False),
    "fleet": lambda study: policy.analyse(study.with_values({"policy.mobilisation_cost": 0})).fleet,
    "cracks": lambda study: cracks.analyse(study, search=False),
    "reliability": reliability.analyse,
}
LOAD, STRESS, CORROSION = ([fact, f"{fact} share"] for fact in ("load", "stress", "corrosion"))
# A figure, the facts that raise it, and those that lower it.
FIGURES = {
    "design: storm Pf": (lambda r: r.current.failure_probability, [*LOAD, "life", *CORROSION], ["diameter"]),
    "design: safety factor": (lambda r: r.current.safety_factor, ["diameter"], LOAD),
    "design: diameter to code": (lambda r: r.code_optimum.diameter_mm, LOAD, []),
    "design: cost": (lambda r: r.optimum.expected_cost, [*LOAD, "life", *CORROSION, "lines"], []),
    "sensitivity: cost": (lambda r: r.tornado.base, [*LOAD, "life", *CORROSION, "lines"], []),
    "whole_life: overload": (lambda r: max(r.current.annual_pf["overload"]), [*LOAD, "life", *CORROSION], ["diameter"]),
    "whole_life: fatigue": (lambda r: max(r.current.annual_pf["fatigue"]), [*STRESS, "life"], ["diameter"]),
    "whole_life: cost to code": (lambda r: r.code_optimum.expected_cost, [*LOAD, "lines"], []),
    "whole_life: cost to target": (lambda r: r.target_optimum.expected_cost, [*STRESS, "life", "lines"], ["target"]),
    "inspection: risk": (lambda r: r.risk, [*STRESS, "life", "lines", "load share"], ["diameter"]),
    "integrity: risk": (lambda r: r.risk, [*LOAD, *STRESS, *CORROSION, "life", "lines"], ["diameter"]),
    "policy: cost": (lambda r: r.costs["do_nothing"], [*LOAD, *STRESS, *CORROSION, "life"], ["diameter"]),
    "policy: cost to target": (lambda r: r.costs["to_target"], ["life"], ["target", "diameter"]),
    "fleet: cost": (lambda r: r.best.cost, ["lines", "load", "stress", "life"], ["diameter"]),
    "cracks: Pf": (lambda r: r.segment_pf, [*STRESS, "life"], ["diameter"]),
    "reliability: Pf": (lambda r: r.cases[r.weakest[0]][r.weakest[1]].pf, [], ["diameter"]),
    "reliability: target": (lambda r: r.target_pf, ["target"], []),
}


@cache
def result(analysis, fact=None):
    return ANALYSES[analysis](load_study(values=BASE | FACTS.get(fact, {})))


@pytest.mark.parametrize(
    ("figure", "fact", "rises"),
    [(name, fact, fact in up) for name, (_, up, down) in FIGURES.items() for fact in (*up, *down)],
)
def test_a_fact_moves_each_answer_that_depends_on_it(figure, fact, rises):
    analysis, read = figure.partition(":")[0], FIGURES[figure][0]
    ratio = read(result(analysis, fact)) / read(result(analysis))
    assert (ratio if rises else 1 / ratio) > 1.001


def test_policy_and_whole_life_share_one_line():
    ours, line = result("whole_life").current, result("policy")
    assert (ours.expected_cost - ours.production_cost) / 12 == pytest.approx(line.costs["optimal"])
    assert ours.max_annual_pf == pytest.approx(line.courses["optimal"].annual_pf.max())


def test_the_three_line_example_meets_the_code_for_its_own_storm():
    study = load_study(values={"loads.intact_kn": {"dist": "gumbel", "mode": 5200, "cov": 0.1}})
    strength = 0.0274 * 95**2 * (44 - 0.08 * 95)
    assert design.optimise(study).current.safety_factor == pytest.approx(strength / 5200)


def test_the_simulation_takes_the_studys_chain_and_return_period():
    turbine = load_study("floating-wind", {"simulation.duration_s": 20, "simulation.hs_m": 0, "simulation.wind_m_s": 0})
    own, heavier = (
        simulation.analyse(turbine.with_values({"chain.diameter_mm": size})).lines[1] for size in (185, 200)
    )
    assert heavier.mean_kn / own.mean_kn == pytest.approx((200 / 185) ** 2, rel=0.01)
    rare = sea.analyse(study=turbine.with_values({"loads.return_period_years": 10_000}))
    assert (
        rare.storm_states[0].hs_m == pytest.approx(rare.hs_m["weibull"]["10000"], rel=1e-3)
        and rare.storm_states[0].hs_m > 17
    )
