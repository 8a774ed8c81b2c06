"""Polynomials that are orthonormal under any law, and their Gauss points.

They are evaluated here in NumPy, on millions of samples at a time. The tests compare them with OpenTURNS' own chaos.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from mooring_core.arrays import Floats, Ints
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States, states_of
from mooring_core.study import StudyError

MAX_TERMS = 1000
_HIGHEST = 13


@dataclass(frozen=True, eq=False)
class Family:
    """By its recurrence: x p[k] = links[k] p[k + 1] + centres[k] p[k] + links[k - 1] p[k - 1]."""

    centres: Floats
    links: Floats

    def up_to(self, degree: int, x: Any) -> list[Any]:
        """At an array of values, or as polynomials if `x` is one."""
        found = [x * 0, x * 0 + 1]
        for k in range(degree):
            found.append(((x - self.centres[k]) * found[-1] - self.links[k - 1] * found[-2]) / self.links[k])
        return found[1:]

    def monomials(self, degree: int) -> Floats:
        """Coefficients of 1, x, x^2, ..., shape (polynomial, power)."""
        rows = [polynomial.coef for polynomial in self.up_to(degree, Polynomial([0, 1]))]
        return np.array([np.pad(row, (0, degree + 1 - len(row))) for row in rows])

    def gauss(self, count: int) -> States:
        values, vectors = np.linalg.eigh(np.diag(self.centres[:count]) + np.diag(self.links[: count - 1], -1))
        return States(values, vectors[0] ** 2)


@lru_cache(maxsize=512)
def family(law: Law) -> Family:
    """By Stieltjes' procedure on a fine quadrature."""
    states = states_of(law, 0.05, 12)
    x, before, now = states.values, np.zeros(len(states.values)), np.sqrt(states.probabilities)
    centres, links = np.zeros((2, _HIGHEST))
    for k in range(_HIGHEST):
        centres[k] = x @ now**2
        grown = (x - centres[k]) * now - links[k - 1] * before
        links[k] = np.linalg.norm(grown)
        before, now = now, grown / links[k]
    return Family(centres, links)


@lru_cache(maxsize=128)
def term_degrees(variables: int, degree: int, q_norm: float) -> Ints:
    """Each term's degree in each variable, shape (term, variable), by rising total degree."""
    terms: list[tuple[int, ...]] = [()]
    for _ in range(variables):
        grown = ((*term, k) for term in terms for k in range(degree + 1))
        terms = [term for term in grown if math.fsum(k**q_norm for k in term) <= degree**q_norm + 1e-9]
        if len(terms) > MAX_TERMS:
            raise StudyError(
                f"reliability.degree: {degree} in {variables} variables takes over {MAX_TERMS:,} terms. "
                "Lower it or the q-norm."
            )
    return np.array(sorted(terms, key=lambda term: (sum(term), -max(term), [-k for k in term])))


def basis(laws: tuple[Law, ...], degrees: Ints, points: Floats) -> Floats:
    """From points of shape (variable, point), shape (term, point)."""
    values = np.ones((len(degrees), points.shape[1]))
    for law, own, x in zip(laws, degrees.T, points, strict=True):
        values *= np.array(family(law).up_to(int(own.max()), x))[own]
    return values
