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
_FEW_TERMS = 15  # so that a single variable is never halved
_VALUES = 130_000  # of terms at points at a time, so that they stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Family:
    """By its recurrence: x p[k] = links[k] p[k + 1] + centres[k] p[k] + links[k - 1] p[k - 1]."""

    centres: Floats
    links: Floats

    def up_to(self, degree: int, x: Any) -> list[Any]:
        """At an array of values, or as polynomials if `x` is one."""
        found = [x * 0 + 1, (x - self.centres[0]) * (1 / self.links[0])]
        for k in range(1, degree):
            found.append(((x - self.centres[k]) * found[-1] - self.links[k - 1] * found[-2]) * (1 / self.links[k]))
        return found[: degree + 1]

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


@lru_cache(maxsize=48)
def _recipe(degrees: bytes, variables: int) -> list[tuple[int, int, int]]:
    """Each term after the first is an earlier one times a polynomial in one more variable, of some degree."""
    terms = list(map(tuple, np.frombuffer(degrees, dtype=int).reshape(-1, variables).tolist()))
    places = {term: place for place, term in enumerate(terms)}
    lasts = ((term, max(np.flatnonzero(term).tolist())) for term in terms[1:])
    return [(places[term[:last] + (0,) * (variables - last)], last, term[last]) for term, last in lasts]


def basis(laws: tuple[Law, ...], degrees: Ints, points: Floats) -> Floats:
    """From points of shape (variable, point), shape (term, point). No term may come before one of its factors."""
    values = np.empty((len(degrees), points.shape[1]))
    values[0] = 1
    own = [family(law).up_to(top, x) for law, top, x in zip(laws, degrees.max(axis=0).tolist(), points, strict=True)]
    for row, (earlier, variable, degree) in zip(values[1:], _recipe(degrees.tobytes(), len(laws)), strict=True):
        np.multiply(values[earlier], own[variable][degree], out=row)
    return values


@lru_cache(maxsize=16)
def _halves(degrees: bytes, variables: int) -> list[tuple[slice, Ints, Ints]]:
    """For each half of the variables, its different terms and which of them is a factor of each whole term."""
    terms, halves = np.frombuffer(degrees, dtype=int).reshape(-1, variables), []
    for half in (slice(variables // 2), slice(variables // 2, None)):
        own, places = np.unique(terms[:, half], axis=0, return_inverse=True)
        halves.append((half, own, places.ravel()))
    return halves


def series(laws: tuple[Law, ...], degrees: Ints, coefficients: Floats, points: Floats) -> Floats:
    """`coefficients @ basis`. Each term is a product of two from far shorter lists, which leaves a matrix product."""
    if len(degrees) <= _FEW_TERMS:
        return coefficients @ basis(laws, degrees, points)
    (first, lefts, rows), (second, rights, columns) = _halves(degrees.tobytes(), len(laws))
    table, sums = np.zeros((len(lefts), len(rights))), []
    table[rows, columns] = coefficients
    for start in range(0, max(points.shape[1], 1), step := _VALUES // max(table.shape)):
        some = points[:, start : start + step]
        left, right = basis(laws[first], lefts, some[first]), basis(laws[second], rights, some[second])
        sums.append(np.einsum("tp,tp->p", left, table @ right))
    return np.concatenate(sums)
