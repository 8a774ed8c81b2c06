"""The likeliest sizes of the parts of kriging's prior. The tests compare the likelihood with scikit-learn's."""

from collections.abc import Callable

import numpy as np

from mooring_core.arrays import Floats

JITTER = 1e-10  # added to the noise, so that the covariance can be factorised
_FIRST_LENGTHS = (2.0, 0.4)
_SLOW_RUNS = 100  # from so many on, a fit takes long enough to report on


def unlikeliness(logs: Floats, runs: Floats, tensions: Floats, quadratics: Floats) -> tuple[float, Floats]:
    """The negative log marginal likelihood for each run, and its gradient.

    `logs` are those of the Matérn part's size, its lengths, the quadratic part's size and the noise. `quadratics` is
    the runs' covariance under a quadratic part of size 1.
    """
    from scipy.linalg.lapack import dpotrf, dpotri, dpotrs
    from scipy.spatial.distance import cdist

    wavy, *lengths, quadratic, noise = np.exp(logs)
    count, scaled = len(runs), runs * (5**0.5 / np.array(lengths))
    far = cdist(scaled, scaled)
    decay = wavy * np.exp(-far)
    sloping = decay * (1 + far)
    matern = sloping + decay * far * far / 3
    covariance = matern + quadratic * quadratics
    covariance.flat[:: count + 1] += noise + JITTER
    lower, failed = dpotrf(covariance.T, lower=True, overwrite_a=True)
    if failed:
        return 1e30 / count, np.zeros(len(logs))
    weights = dpotrs(lower, tensions, lower=True)[0]
    value = tensions @ weights / 2 + np.log(lower.diagonal()).sum() + count * np.log(2 * np.pi) / 2
    half = dpotri(lower, lower=True, overwrite_c=True)[0]
    half.flat[:: count + 1] /= 2
    effect = half + half.T - np.outer(weights, weights)  # twice that of each covariance on the value
    sloping *= effect
    sloping.flat[:: count + 1] = 0
    by_length = 2 / 3 * (sloping.sum(axis=0) @ scaled**2 - (sloping @ scaled * scaled).sum(axis=0))
    slopes = [np.vdot(effect, matern), *by_length, quadratic * np.vdot(effect, quadratics), noise * effect.trace()]
    return value / count, np.array(slopes) / (2 * count)


def likeliest(runs: Floats, tensions: Floats, beat: Callable[[], object]) -> Floats:
    """The sizes, in the order of `unlikeliness`."""
    from scipy.optimize import minimize

    def objective(logs: Floats) -> tuple[float, Floats]:
        if len(runs) >= _SLOW_RUNS:
            beat()
        return unlikeliness(logs, runs, tensions, quadratics)

    variables, quadratics = runs.shape[1], (1 + runs @ runs.T) ** 2
    bounds = np.log([(1e-6, 1e3), *[(0.1, 30)] * variables, (1e-3, 1e3), (1e-9, 1)])
    starts = (np.log([0.1, *[length] * variables, 1, 1e-4]) for length in _FIRST_LENGTHS)
    found = (minimize(objective, start, jac=True, bounds=bounds, tol=1e-5) for start in starts)
    return np.exp(min(found, key=lambda best: best.fun).x)
