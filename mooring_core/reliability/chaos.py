"""A polynomial fitted to a case's runs. The quadratic surface is the chaos of degree 2, by regression."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import product

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.probability.laws import Law
from mooring_core.reliability.polynomials import basis, family, series, term_degrees
from mooring_core.reliability.surrogate import Surrogate, digest, points_and_tensions
from mooring_core.study import StudyError
from mooring_core.study.errors import shown
from mooring_core.study.sections.reliability import Case, Reliability

_ROUNDING = 0.06  # how far from a Gauss point a run may lie, in standard deviations
_CONDITION = 1e9
_EXACT = 1e-10  # a leave-one-out error below this is rounding


@dataclass(frozen=True, eq=False)
class Chaos(Surrogate):
    degrees: Ints
    coefficients: Floats

    def key(self) -> Hashable:
        return self.laws, digest(self.degrees, self.coefficients)

    def moments(self) -> tuple[float, float]:
        return float(self.coefficients[0]), float(np.linalg.norm(self.coefficients[1:]))

    def __call__(self, points: Floats) -> Floats:
        return series(self.laws, self.degrees, self.coefficients, points)

    def sobol(self) -> dict[str, dict[str, float]]:
        squares, involved = self.coefficients[1:] ** 2, self.degrees[1:] > 0
        shares = squares / max(squares.sum(), 1e-300)
        first, total = shares @ (involved & (involved.sum(axis=1, keepdims=True) == 1)), shares @ involved
        return {
            name: {"first": float(a), "total": float(b)}
            for name, a, b in zip(self.variables, first, total, strict=True)
        }

    def physical_coefficients(self) -> dict[str, float]:
        """In kN and the variables' own units, by terms such as `a`, `a^2` and `a*b`."""
        tables = [family(law).monomials(int(self.degrees.max())) for law in self.laws]
        change = np.prod([table[np.ix_(own, own)] for table, own in zip(tables, self.degrees.T, strict=True)], axis=0)
        names = (
            "*".join(name + (f"^{k}" if k > 1 else "") for name, k in zip(self.variables, term, strict=True) if k)
            for term in self.degrees
        )
        return {name or "1": float(value) for name, value in zip(names, self.coefficients @ change, strict=True)}


def _gauss_grid(laws: tuple[Law, ...], points: Floats, degree: int) -> tuple[Floats, Floats] | None:
    """The exact points and weights, if the runs are a whole grid of enough Gauss points."""
    places, rules = [], []
    for law, x in zip(laws, points, strict=True):
        count = 1 + int((np.diff(np.sort(x)) > 2 * _ROUNDING * law.sd).sum())
        if not degree < count <= 13:
            return None
        rules.append(family(law).gauss(count))
        distances = np.abs(x[:, None] - rules[-1].values)
        if distances.min(axis=1).max() > _ROUNDING * law.sd:
            return None
        places.append(distances.argmin(axis=1))
    sizes = [len(rule.values) for rule in rules]
    if np.prod(sizes) != points.shape[1] or set(zip(*places, strict=True)) != set(product(*map(range, sizes))):
        return None
    pairs = list(zip(rules, places, strict=True))
    return np.array([rule.values[at] for rule, at in pairs]), np.prod([rule.probabilities[at] for rule, at in pairs], 0)


def _too_few(name: str, case: Case, points: Floats, degrees: Ints) -> StudyError:
    degree, distinct = int(degrees.max()), len(np.unique(points, axis=1).T)
    cause = "the runs do not vary the variables independently of each other"
    if distinct < len(degrees):
        cause = f"{distinct} different runs are too few for the {len(degrees)} terms of a fit of degree {degree}"
    else:
        for variable, x in zip(case.variables, points, strict=True):
            if len(set(x)) <= degree:
                cause = f"column {shown(variable)} has {len(set(x))} different values, too few for degree {degree}"
    return StudyError(f"reliability.cases.{name}: {cause}.")


def _factorised(matrix: Floats) -> tuple[Floats, Floats] | None:
    """Q and the inverse of R; None if the columns are all but dependent. `matrix` is overwritten."""
    from scipy.linalg import qr
    from scipy.linalg.lapack import dtrtri

    if len(matrix) < matrix.shape[1]:
        return None
    left, upper = qr(matrix, mode="economic", overwrite_a=True, check_finite=False)
    inverse, singular = dtrtri(upper)
    # These norms bound the condition number, whose own singular values take far longer to find.
    is_sound = not singular and np.abs(inverse).max() < _CONDITION
    if is_sound and np.linalg.norm(upper) * np.linalg.norm(inverse) > _CONDITION:
        is_sound = np.linalg.cond(upper) <= _CONDITION
    return (left, inverse) if is_sound else None


def fit_chaos(name: str, case: Case, settings: Reliability) -> dict[str, Chaos]:
    """A surrogate for each output. On Gauss points, least squares with their weights is the projection."""
    laws, chaos = tuple(written.law for written in case.variables.values()), settings.surrogate == "polynomial_chaos"
    degrees = term_degrees(len(laws), *((settings.degree, settings.q_norm) if chaos else (2, 1.0)))
    points, outputs = points_and_tensions(case)
    grid = _gauss_grid(laws, points, settings.degree) if chaos else None
    nodes, weights = grid or (points, np.full(points.shape[1], 1 / points.shape[1]))
    values = basis(laws, degrees, nodes).T
    scales = np.maximum(np.sqrt(weights @ values**2), 1e-300)
    if not (factors := _factorised(np.sqrt(weights)[:, None] * values / scales)):
        raise _too_few(name, case, points, degrees)
    left, inverse = factors
    same = np.unique(nodes, axis=1, return_inverse=True)[1].ravel()  # repeats of a run are left out together
    slack = 1 - np.bincount(same, (left**2).sum(axis=1))[same]
    spare = slack > 1e-6
    levels = zip(case.variables, nodes, degrees.max(axis=0), strict=True)
    unchecked = tuple(variable for variable, x, degree in levels if len(set(x)) <= degree + 1)
    found = {}
    solutions = (np.sqrt(weights) * outputs) @ left @ inverse.T / scales
    for output, simulated, coefficients, fitted in zip(
        case.outputs, outputs, solutions, solutions @ values.T, strict=True
    ):
        residuals = simulated - fitted
        shared = (np.bincount(same, residuals) / np.bincount(same))[same]
        errors = residuals - shared + shared / np.where(spare, slack, np.nan)
        variance = weights @ (simulated - weights @ simulated) ** 2
        loo = float(np.average(errors[spare] ** 2, weights=weights[spare]) / variance) if spare.any() else None
        if loo is not None and loo < _EXACT:
            loo, errors = (None, errors * np.nan) if unchecked else (0.0, errors)
        method = "projection" if grid else "regression"
        shown = method, points, simulated, simulated - errors, loo, unchecked
        found[output] = Chaos(tuple(case.variables), laws, *shown, degrees, coefficients)
    return found
