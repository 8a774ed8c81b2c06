"""The quick methods against OpenTURNS, scikit-learn, sampling and plain sums."""

import pickle
import subprocess
import sys

import numpy as np
import openturns as ot
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from sklearn.gaussian_process import GaussianProcessRegressor, kernels

from mooring_core import analyses, load_study, reliability
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Gumbel, Lognormal, Normal
from mooring_core.reliability import band, form
from mooring_core.reliability.analysis import assess_all
from mooring_core.reliability.likelihood import unlikeliness
from mooring_core.reliability.limit_state import LimitState
from mooring_core.reliability.polynomials import family, series, term_degrees
from mooring_core.reliability.sobol import POINTS, sobol_points
from mooring_core.reliability.surrogate import values_at

TURBINE = load_study("floating-wind")


def test_the_sobol_sequence_is_that_of_openturns():
    assert (np.array(ot.SobolSequence(16).generate(POINTS)) == sobol_points(16).T).all()


@pytest.mark.parametrize("variables", [1, 4])
def test_the_likelihood_and_its_gradient_are_scikit_learns(variables):
    random = np.random.default_rng(0)
    runs, tensions = random.normal(size=(30, variables)), random.normal(size=30)
    prior = 0.3 * kernels.Matern(random.uniform(0.3, 3, variables), nu=2.5)
    prior = prior + 2 * kernels.DotProduct(1, "fixed") ** 2 + kernels.WhiteKernel(0.01)
    theirs = GaussianProcessRegressor(prior, optimizer=None).fit(runs, tensions)
    value, slopes = theirs.log_marginal_likelihood(prior.theta, eval_gradient=True)
    ours = unlikeliness(prior.theta, runs, tensions, (1 + runs @ runs.T) ** 2)
    assert np.r_[ours] == pytest.approx(-np.r_[value, slopes] / 30)


@given(st.integers(2, 6), st.floats(1, 9), st.sampled_from([1, -1]), st.integers(0, 99))
def test_form_and_sorm_are_those_of_openturns(dimension, distance, side, seed):
    random = np.random.default_rng(seed)
    way, bend = random.dirichlet(np.ones(dimension)) ** 0.5, random.normal(0, 0.008, (dimension, dimension))

    def margin(u):
        return side * (distance - way @ u + (u * (bend @ u)).sum(axis=0) + 0.03 * np.sin(u[0]))

    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(distance * way)
    theirs = ot.SORM(solver, form._event(lambda u: side * margin(u), distance * way))
    theirs.run()
    point, result = form.search(margin, dimension).points[0], theirs.getResult()
    beyond = form.sorm_pf(margin, point) if side > 0 else 1 - form.sorm_pf(margin, point)
    assert np.linalg.norm(point) == pytest.approx(result.getHasoferReliabilityIndex(), abs=1e-4)
    assert beyond == pytest.approx(result.getEventProbabilityBreitung(), rel=2e-3, abs=1e-15 * (side < 0))


@pytest.mark.parametrize(("variables", "degree", "q_norm"), [(1, 12, 1), (2, 5, 1), (5, 4, 1), (8, 6, 0.6)])
def test_a_series_is_the_sum_of_its_terms(variables, degree, q_norm):
    laws, random = (Gumbel(9, 1), Normal(0, 2), Lognormal(5, 0.2)) * 3, np.random.default_rng(0)
    degrees, points = term_degrees(variables, degree, q_norm), values_at(laws, random.normal(size=(9, 5)))[:variables]
    coefficients = random.normal(size=len(degrees))
    own = [family(law).up_to(degree, x) for law, x in zip(laws, points, strict=False)]
    terms = [np.prod([own[variable][k] for variable, k in enumerate(term)], axis=0) for term in degrees]
    assert series(laws[:variables], degrees, coefficients, points) == pytest.approx(coefficients @ terms)


def band_of(study, output):
    ((name, case),) = study.reliability.cases.items()
    fit = reliability.analyse(study).cases[name][output].surrogate
    return band.band_of(LimitState(study, fit, case.tension_factor.law), fit, case.last_round)


@pytest.mark.parametrize("output", ["line_A1", "line_B1"])
@pytest.mark.parametrize(
    "values",
    [{}, {"chain.diameter_mm": 110}, {"reliability.capacity_kn": {"dist": "weibull", "mean": 2e4, "cov": 0.05}}],
)
def test_the_lattice_agrees_with_sampling_and_errs_less(values, output, monkeypatch):
    summed = band_of(study := TURBINE.with_values(values), output)
    monkeypatch.setattr(band, "summed_pfs", lambda *_: None)
    sampled = band_of(study, output)
    assert summed.is_summed and not sampled.is_summed and summed.error < sampled.error
    assert summed.pf == pytest.approx(sampled.pf, abs=4 * sampled.error)
    if output == "line_A1":
        ours, theirs = ((*one.pf_range, one.pf_before) for one in (summed, sampled))
        assert ours == pytest.approx(theirs, abs=5 * sampled.error)


def test_the_lattice_is_within_its_error_of_a_plain_sum():
    found = band_of(TURBINE, "line_A1")
    scores = np.arange(-7, 9, 0.125)
    pairs, state = np.reshape(np.meshgrid(scores, scores), (2, -1)), found.state
    loads = np.outer(found.fit(values_at(found.fit.laws, pairs)), state.factor.at_score(scores))
    failing = stats.norm(*state.strength.moments()).cdf(loads / state.scale_kn)
    plain = stats.norm.pdf(pairs).prod(axis=0) @ failing @ stats.norm.pdf(scores) * 0.125**3
    assert found.pf == pytest.approx(plain, abs=3 * found.error) and found.error < 1e-3 * plain


@pytest.mark.parametrize("capacity", [2e4, {"dist": "normal", "mean": 2e4, "cov": 1e-4}])
def test_a_capacity_too_sharp_for_the_lattice_is_sampled(capacity):
    assert not band_of(TURBINE.with_values({"reliability.capacity_kn": capacity}), "line_A1").is_summed


@pytest.mark.parametrize(
    "values",
    [
        {"chain.diameter_mm": 150},
        {"reliability.capacity_kn": {"rope_mbs_kn": 2e4}},
        {"reliability.cases.towards_0.tension_factor": 1.2},
        {"reliability.cases.towards_0.last_round": 20},
        {"reliability.cases.towards_0.variables.wave_height_m": {"dist": "gumbel", "mean": 7, "sd": 1}},
        {"reliability.surrogate": "quadratic"},
    ],
)
def test_kept_tables_change_no_answer(values):
    reliability.analyse(TURBINE)
    warm = reliability.analyse(study := TURBINE.with_values(values)).to_dict()
    table_cache.clear()
    assert reliability.analyse(study).to_dict() == warm


def test_work_can_be_dropped_from_its_progress():
    def drop(share):
        if share > 0.5:
            raise InterruptedError

    shares, study = [], TURBINE.with_values({"chain.diameter_mm": 171.5})
    with pytest.raises(InterruptedError):
        analyses.answer("reliability", study, drop)
    assess_all(study, shares.append)
    assert shares == sorted(shares) and shares[-1] == 1


def test_a_result_is_small_and_charted_without_the_heavy_libraries():
    sent = pickle.dumps((TURBINE, result := reliability.analyse(TURBINE)))
    script = (
        "import pickle, sys; from mooring_core.charts import reliability as charts;"
        "study, result = pickle.load(sys.stdin.buffer); charts.densities(study, result, *result.weakest);"
        "charts.sobol(result.cases['towards_0']['line_A1'].surrogate);"
        "print(*{'openturns', 'sklearn', 'numba'} & set(sys.modules))"
    )
    assert len(pickle.dumps(result)) < 20_000
    assert not subprocess.run(
        [sys.executable, "-c", script], input=sent, capture_output=True, check=True
    ).stdout.strip()
