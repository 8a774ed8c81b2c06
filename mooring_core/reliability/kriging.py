"""A Gaussian process through a case's runs. Unlike a polynomial, it knows where it is guessing.

Its prior is a quadratic, a Matérn 5/2 part with a length for each variable, and noise. Their sizes are the likeliest.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law
from mooring_core.reliability.likelihood import JITTER, likeliest
from mooring_core.reliability.sampling import normal_points
from mooring_core.reliability.surrogate import Surrogate, digest, points_and_tensions, values_at, within
from mooring_core.study import StudyError
from mooring_core.study.sections.reliability import MAX_KRIGING_RUNS, Case

DOUBT_SD = 2
_UNIT_SD = 3  # so that the runs lie within about one unit of the mean
_PAIRS = 30_000  # of a point and a run at a time, so that they stay in the processor's cache


def _scaled(laws: tuple[Law, ...], points: Floats) -> Floats:
    """Shape (point, variable)."""
    means, sds = np.array([law.moments() for law in laws]).T
    return within((points.T - means) / (_UNIT_SD * sds), 1e6)


@dataclass(frozen=True, eq=False)
class Kernel:
    """The fitted prior without its noise."""

    wavy: float
    lengths: Floats
    quadratic: float

    def __call__(self, points: Floats, others: Floats) -> Floats:
        from scipy.spatial.distance import cdist

        stretch = 5**0.5 / self.lengths
        far = cdist(points * stretch, others * stretch)
        matern = far * (self.wavy / 3)
        matern += self.wavy
        matern *= far
        matern += self.wavy
        matern *= np.exp(np.negative(far, out=far), out=far)
        trend = np.matmul(points, others.T, out=far)
        trend += 1
        trend *= trend
        trend *= self.quadratic
        return np.add(matern, trend, out=matern)

    def diag(self, points: Floats) -> Floats:
        return self.wavy + self.quadratic * (1 + (points**2).sum(axis=1)) ** 2


@dataclass(frozen=True, eq=False)
class Process:
    """On scaled points of shape (point, variable), and tensions of mean 0 and standard deviation 1."""

    kernel: Kernel
    noise: float  # a variance
    runs: Floats
    weights: Floats  # of the runs' covariances with a point, in its mean

    def blocks(self, points: Floats) -> Iterator[Floats]:
        step = max(_PAIRS // len(self.runs), 256)
        return (points[first : first + step] for first in range(0, max(len(points), 1), step))

    def mean(self, points: Floats) -> Floats:
        return np.concatenate([self.kernel(block, self.runs) @ self.weights for block in self.blocks(points)])


def _whitening(kernel: Kernel, noise: float, runs: Floats) -> Floats:
    """The inverse of the Cholesky factor of the runs' covariance. It is too large to keep with each line."""
    from scipy.linalg import solve_triangular

    lower = np.linalg.cholesky(kernel(runs, runs) + (noise + JITTER) * np.eye(len(runs)))
    return solve_triangular(lower, np.eye(len(runs)), lower=True)


def _fitted(runs: Floats, tensions: Floats, beat: Callable[[], object]) -> tuple[Process, Floats]:
    """With each run's error when it is left out."""
    wavy, *lengths, quadratic, noise = likeliest(runs, tensions, beat)
    kernel = Kernel(wavy, np.array(lengths), quadratic)
    whitening = _whitening(kernel, noise, runs)
    weights = whitening @ tensions @ whitening
    return Process(kernel, noise, runs, weights), weights / (whitening**2).sum(axis=0)


@dataclass(frozen=True, eq=False)
class Kriging(Surrogate):
    process: Process
    centre_kn: float  # the runs' mean and standard deviation
    size_kn: float

    def key(self) -> Hashable:
        return self.laws, digest(self.points, self.simulated)

    def __call__(self, points: Floats) -> Floats:
        return self.centre_kn + self.size_kn * self.process.mean(_scaled(self.laws, points))

    @property
    def noise_kn(self) -> float:
        return float(self.size_kn * self.process.noise**0.5)

    def with_sd(self, points: Floats, last_round: int = 0) -> tuple[Floats, Floats, Floats]:
        """In kN: the surface, its standard deviation without the noise, and the surface without the last runs."""
        from scipy.linalg.blas import dtrmm

        process, scaled, parts = self.process, _scaled(self.laws, points), []
        whitening = np.asfortranarray(_whitening(process.kernel, process.noise, process.runs))
        whitened, known = whitening @ ((self.simulated - self.centre_kn) / self.size_kn), len(whitening) - last_round
        for block in process.blocks(scaled):
            # Columns whose products are the part of the points' covariance that the runs remove.
            explained = dtrmm(1, whitening, process.kernel(block, process.runs).T, lower=True, overwrite_b=True)
            removed = np.einsum("rp,rp->p", explained, explained)
            parts.append([whitened @ explained, removed, whitened[:known] @ explained[:known]])
        mean, removed, earlier = np.concatenate(parts, axis=1)
        sd = np.sqrt(np.maximum(process.kernel.diag(scaled) - removed, 0))
        return self.centre_kn + self.size_kn * mean, self.size_kn * sd, self.centre_kn + self.size_kn * earlier

    def with_doubt(self, points: Floats, last_round: int) -> tuple[Floats, Floats, Floats]:
        """The same, with how far the true tension may lie from the surface in place of the standard deviation."""
        tensions, sd, earlier = self.with_sd(points, last_round)
        return tensions, np.hypot(DOUBT_SD * sd, self.noise_kn), earlier

    def covariance(self, points: Floats) -> Floats:
        """Of the surface between points, in kN squared."""
        kernel, runs, scaled = self.process.kernel, self.process.runs, _scaled(self.laws, points)
        explained = kernel(scaled, runs) @ _whitening(kernel, self.process.noise, runs).T
        return self.size_kn**2 * (kernel(scaled, scaled) - explained @ explained.T)

    def _samples(self, sets: int) -> list[Floats]:
        scores = normal_points(sets * len(self.laws))[:, :2].reshape(sets, len(self.laws), -1)
        return [values_at(self.laws, some) for some in scores]

    def moments(self) -> tuple[float, float]:
        tensions = self(self._samples(1)[0])
        return float(tensions.mean()), float(tensions.std())

    def sobol(self) -> dict[str, dict[str, float]]:
        """By Jansen's estimators."""
        first, second = self._samples(2)
        one, other, shares = self(first), self(second), {}
        for place, name in enumerate(self.variables):
            mixed = self(np.where(np.arange(len(first))[:, None] == place, second, first))
            rest, total = (np.mean((mixed - side) ** 2) / 2 / max(one.var(), 1e-300) for side in (other, one))
            shares[name] = {"first": float(np.clip(1 - rest, 0, min(total, 1))), "total": min(float(total), 1.0)}
        return shares


def check_runs(name: str, case: Case) -> None:
    least, distinct = len(case.variables) + 2, np.unique(points_and_tensions(case)[0], axis=1).shape[1]
    if distinct < least:
        raise StudyError(f"reliability.cases.{name}: {distinct} different runs are too few; kriging takes {least}.")
    if len(case.runs) > MAX_KRIGING_RUNS:
        raise StudyError(
            f"reliability.cases.{name}: kriging, which also chooses further runs, takes at most {MAX_KRIGING_RUNS} "
            f"runs, not {len(case.runs):,}. Start from a smaller plan, or keep to a polynomial."
        )


def fit_kriging(name: str, case: Case, beat: Callable[[], object]) -> Iterator[Kriging]:
    """A surrogate for each output in turn. `beat` is called while a fit takes long."""
    check_runs(name, case)
    laws, (points, outputs) = tuple(written.law for written in case.variables.values()), points_and_tensions(case)
    runs = _scaled(laws, points)
    for simulated in outputs:
        centre, size = float(simulated.mean()), float(simulated.std())
        tensions = (simulated - centre) / size
        key = ("kriging", digest(runs, tensions))
        process, errors = table_cache.remembered("kriging", key, partial(_fitted, runs, tensions, beat))
        shown = points, simulated, simulated - errors * size, float(np.mean(errors**2))
        yield Kriging(tuple(case.variables), laws, "kriging", *shown, (), replace(process, runs=runs), centre, size)
