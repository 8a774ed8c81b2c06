from functools import cache

import numpy as np
import pytest
from scipy import integrate, stats
from sklearn.gaussian_process import GaussianProcessRegressor, kernels

from mooring_core import StudyError, load_study, reliability
from mooring_core.charts.numbers import TABLE_WRITERS
from mooring_core.readers.runs import read_runs
from mooring_core.reliability.analysis import next_runs
from mooring_core.reliability.experiments import round_table
from mooring_core.study.distributions import Distribution
from tests.independent import frozen
from tests.reliability.problems import PROBLEMS
from tests.reliability.rounds import CAPACITY, filled, outcome, rounds, runs_of, solved

ROUGH = ("RP31", "RP77")  # a quartic wall and a jump, which stay in doubt
SEA = {
    "wave_height_m": {"dist": "gumbel", "mean": 9, "cov": 0.15},
    "current_m_s": {"dist": "normal", "mean": 1, "sd": 0.4},
}


@cache
def rounds_of(name):
    return list(solved(PROBLEMS[name]))


def drag(height, current):
    return 100 + 2 * height**1.8 + 60 * current**2


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_benchmark_is_within_a_factor_of_one_and_a_half_in_200_runs(name):
    first, *_, last = rounds_of(name)
    pf, settled = outcome(last)
    assert 1 / 1.5 < pf / PROBLEMS[name].pf < 1.5 and runs_of(last) <= 200
    assert settled or name in ROUGH
    assert not outcome(first)[1]


@pytest.mark.parametrize("name", ["RP35", "RP53", "RP57", "RP89", "RP110", "four-branch"])
@pytest.mark.parametrize("surface", ["quadratic", "polynomial_chaos", "kriging"])
def test_no_round_on_any_surface_misses_in_silence(name, surface):
    for study in rounds_of(name)[1:]:
        pf, settled = outcome(study.with_values({"reliability.surrogate": surface, "reliability.degree": 2}))
        assert not settled or 1 / 1.5 < pf / PROBLEMS[name].pf < 1.5


def test_a_way_of_failing_that_the_plan_gives_no_sign_of_is_found():
    def tension(a, b):
        return CAPACITY - np.minimum(4.5 - a, 4 * (3 + b))

    first, *_, last = rounds({name: {"dist": "normal", "mean": 0, "sd": 1} for name in "ab"}, tension)
    assert outcome(first)[0] == pytest.approx(stats.norm.sf(4.5), rel=0.1)
    assert outcome(last) == (pytest.approx(stats.norm.sf(3), rel=0.2), True)


def test_a_capacity_and_a_tension_factor_that_scatter_against_quadrature():
    capacity = {"reliability.capacity_kn": {"dist": "lognormal", "median": 1000, "log_sd": 0.1}}
    *_, study = rounds({"wave_height_m": SEA["wave_height_m"]}, lambda height: drag(height, 1), capacity)
    factor = {"dist": "lognormal", "median": 1.1, "log_sd": 0.08}
    height = stats.gumbel_r(9 - np.euler_gamma * 1.35 * 6**0.5 / np.pi, 1.35 * 6**0.5 / np.pi)
    exact = integrate.quad(
        lambda h: height.pdf(h) * stats.norm.cdf(np.log(1.1 * drag(h, 1) / 1000) / np.hypot(0.1, 0.08)), 5, 50
    )[0]
    assert outcome(study.with_values({"reliability.cases.runs.tension_factor": factor}))[0] == pytest.approx(exact, 0.1)


def test_no_run_has_a_negative_current_and_a_strong_line_needs_few():
    *_, study = rounds(SEA, drag, {"reliability.capacity_kn": 5000})
    assert np.min(study.reliability.cases["runs"].runs) > 0 and runs_of(study) < 80
    assert "below 1.0e-8, so no more runs" in " ".join(reliability.analyse(study).warnings)


def test_runs_on_different_seeds_do_not_settle():
    random = np.random.default_rng(0)
    *_, study = rounds(SEA, lambda *x: drag(*x) * random.normal(1, 0.08), {"reliability.plan.most_runs": 60})
    assert runs_of(study) > 50 and "keep one seed. There is no room" in reliability.analyse(study).warnings[0]


def test_kriging_of_a_quadratic_has_the_polynomials_moments_and_shares():
    *_, study = rounds(SEA, lambda height, current: 100 + height**2 + 30 * current * height)
    ours, exact = (
        reliability.analyse(study.with_values({"reliability.surrogate": surface})).cases["runs"]["line_1"]
        for surface in ("kriging", "quadratic")
    )
    assert (ours.mean_kn, ours.sd_kn) == pytest.approx((exact.mean_kn, exact.sd_kn), rel=0.01)
    assert ours.settled and exact.settled and ours.beta == pytest.approx(exact.beta, abs=0.01)
    for name, shares in exact.surrogate.sobol().items():
        assert ours.surrogate.sobol()[name] == pytest.approx(shares, abs=0.02)


@pytest.mark.parametrize("suffix", TABLE_WRITERS)
def test_a_round_joins_its_case_once_however_it_comes_back(suffix):
    study = next(rounds(SEA, drag))
    table = round_table(study.reliability, next_runs(study))
    more = filled(study, table, drag, suffix)
    case = more.reliability.cases["runs"]
    assert (len(case.runs), case.last_round, more.reliability.surrogate) == (15, 6, "kriging")
    assert filled(more, table, drag, suffix) == more
    whole = TABLE_WRITERS[suffix]([case.columns, *case.runs[::-1]])
    merged = study.with_values(read_runs(whole, "all", study)).reliability.cases["runs"]
    assert set(merged.runs[9:]) == set(case.runs[9:]) and merged.last_round == 6


def test_a_round_for_another_study_or_other_lines_is_refused():
    buoy = load_study("spm-buoy")
    header, *rows = round_table(buoy.reliability, next_runs(buoy))
    rows = [[500 if cell is None else cell for cell in row] for row in rows]
    with pytest.raises(StudyError, match="no runs of the case 'from_180'"):
        read_runs(TABLE_WRITERS[".csv"]([header, *rows]), "f", load_study())
    with pytest.raises(StudyError, match="need the tensions line_1, line_2"):
        read_runs(TABLE_WRITERS[".csv"]([row[:-1] for row in (header, *rows)]), "f", buoy)


def test_our_evaluation_of_the_kriged_surface_is_scikit_learns():
    *_, study = rounds_of("RP53")
    fit = reliability.analyse(study).cases["runs"]["line_1"].surrogate
    process, points = fit.process, np.random.default_rng(0).normal(2, 2, (2, 20))
    prior = process.kernel.wavy * kernels.Matern(process.kernel.lengths, nu=2.5)
    prior += process.kernel.quadratic * kernels.DotProduct(1) ** 2
    theirs = GaussianProcessRegressor(prior, alpha=process.noise + 1e-10, optimizer=None, normalize_y=True)
    mean, sd = theirs.fit(process.runs, fit.simulated).predict((points.T - (1.5, 2.5)) / 3, return_std=True)
    assert fit(points) == pytest.approx(mean) and fit.with_sd(points)[1] == pytest.approx(sd, rel=1e-3, abs=1e-4)
    assert theirs.fit(process.runs[1:], fit.simulated[1:]).predict(process.runs[:1]) == pytest.approx(
        fit.left_out[0], 1e-4
    )


@pytest.mark.parametrize("period_s", [15.5, 16, 16.5, 17, 17.5])
def test_a_resonance_a_second_wide_is_found(period_s):
    def tension(height, period):
        return (1500 + 22 * height**2 * (1 + 1.2 * np.exp(-(((period - period_s) / 0.6) ** 2)))) / 9

    variables = {"hs_m": {"dist": "gumbel", "mean": 9, "sd": 1}, "tp_s": {"dist": "lognormal", "mean": 13, "sd": 1.5}}
    height, period = (frozen(Distribution(**written)) for written in variables.values())
    periods = np.linspace(6, 25, 4000)
    exact = np.trapezoid(
        period.pdf(periods) * height.sf(((CAPACITY - 1500 / 9) / (tension(1, periods) - 1500 / 9)) ** 0.5), periods
    )
    assert outcome(list(rounds(variables, tension))[-1]) == (pytest.approx(exact, rel=0.3), True)


def test_runs_that_fail_are_not_asked_for_again_and_are_named():
    *_, study = rounds(SEA, lambda height, current: np.where(height > 28, np.nan, drag(height, current)))
    assert study.reliability.cases["runs"].failed and runs_of(study) < 80
    assert "gave no tension" in reliability.analyse(study).warnings[0]
    *_, study = rounds(
        SEA, lambda height, current: drag(height, current) * (height < 28), {"reliability.plan.most_runs": 30}
    )
    assert "exactly 0 kN" in reliability.analyse(study).warnings[0]


def test_a_corrected_or_rounded_table_mends_its_runs_and_keeps_the_rounds():
    first, second, *_ = rounds(SEA, drag)
    second = second.with_values({"reliability.cases.runs.tension_factor": 1.1})
    case, said = second.reliability.cases["runs"], []
    for rows in (np.round(case.runs, 3) * (1, 1, 1.01), np.array(first.reliability.cases["runs"].runs) * (1, 1, 1.01)):
        raw = TABLE_WRITERS[".csv"]([case.columns, *rows.tolist()])
        mended = second.with_values(read_runs(raw, "f", second, tell=said.append)).reliability.cases["runs"]
        assert (len(mended.runs), mended.last_round, mended.tension_factor) == (15, 6, case.tension_factor)
        assert mended.runs[0][2] == pytest.approx(1.01 * case.runs[0][2], rel=1e-4) and not said
    read_runs(
        TABLE_WRITERS[".csv"]([case.columns, *(np.array(case.runs[:7]) + 1).tolist()]), "f", second, tell=said.append
    )
    assert "7 runs of f replace the 15" in said[0]


def test_a_plan_whose_distributions_no_case_has_says_so():
    study = next(rounds(SEA, drag)).with_values({"reliability.plan.variables.wave_height_m.mean": 11})
    assert "differ from those of every case" in " ".join(reliability.analyse(study).warnings)
