"""The mathematics of each family of distributions.

Every law maps a standard normal score to a value and back. That keeps both tails accurate, and lets one
quadrature rule serve all families.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from mooring_core.arrays import Floats

GUMBEL_SD_PER_SCALE = math.pi / math.sqrt(6)


class Law(ABC):
    """A distribution on the real line."""

    @abstractmethod
    def at_score(self, score: ArrayLike) -> Floats:
        """The quantile of probability Phi(score)."""

    @abstractmethod
    def score(self, value: ArrayLike) -> Floats:
        """The normal score of a value; infinite outside the support."""

    @abstractmethod
    def moments(self) -> tuple[float, float]:
        """Mean and standard deviation."""

    @property
    def mean(self) -> float:
        return self.moments()[0]

    @property
    def sd(self) -> float:
        return self.moments()[1]

    @property
    def most_probable(self) -> float:
        """The mode. A symmetric law has it at its mean, and a flat one is given its middle."""
        return self.mean

    def cdf(self, value: ArrayLike) -> Floats:
        return ndtr(self.score(value))

    def exceedance(self, value: ArrayLike) -> Floats:
        return ndtr(-self.score(value))


def _log(value: ArrayLike) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(value, 0.0))


def _exp(value: Floats) -> Floats:
    return np.exp(np.minimum(value, 700.0))


@dataclass(frozen=True)
class Fixed(Law):
    value: float

    def at_score(self, score: ArrayLike) -> Floats:
        return np.full(np.shape(score), self.value)

    def score(self, value: ArrayLike) -> Floats:
        return np.where(np.asarray(value) >= self.value, np.inf, -np.inf)

    def moments(self) -> tuple[float, float]:
        return self.value, 0.0


@dataclass(frozen=True)
class Normal(Law):
    centre: float
    spread: float

    def at_score(self, score: ArrayLike) -> Floats:
        return self.centre + self.spread * np.asarray(score)

    def score(self, value: ArrayLike) -> Floats:
        return (np.asarray(value) - self.centre) / self.spread

    def moments(self) -> tuple[float, float]:
        return self.centre, self.spread


@dataclass(frozen=True)
class Lognormal(Law):
    median: float
    log_sd: float

    def at_score(self, score: ArrayLike) -> Floats:
        return self.median * np.exp(self.log_sd * np.asarray(score))

    def score(self, value: ArrayLike) -> Floats:
        return (_log(value) - math.log(self.median)) / self.log_sd

    def moments(self) -> tuple[float, float]:
        mean = self.median * math.exp(self.log_sd**2 / 2)
        return mean, mean * math.sqrt(math.expm1(self.log_sd**2))

    @property
    def most_probable(self) -> float:
        return self.median * math.exp(-(self.log_sd**2))


@dataclass(frozen=True)
class Gumbel(Law):
    """Type I, for maxima."""

    mode: float
    scale: float

    def at_score(self, score: ArrayLike) -> Floats:
        return self.mode - self.scale * _log(-log_ndtr(score))

    def score(self, value: ArrayLike) -> Floats:
        return ndtri_exp(-_exp((self.mode - np.asarray(value)) / self.scale))

    def moments(self) -> tuple[float, float]:
        return self.mode + np.euler_gamma * self.scale, GUMBEL_SD_PER_SCALE * self.scale

    @property
    def most_probable(self) -> float:
        return self.mode


@dataclass(frozen=True)
class Weibull(Law):
    scale: float
    shape: float

    def at_score(self, score: ArrayLike) -> Floats:
        return self.scale * (-log_ndtr(-np.asarray(score))) ** (1 / self.shape)

    def score(self, value: ArrayLike) -> Floats:
        return -ndtri_exp(-_exp(self.shape * (_log(value) - math.log(self.scale))))

    def moments(self) -> tuple[float, float]:
        mean = self.scale * math.gamma(1 + 1 / self.shape)
        return mean, mean * _weibull_cov(self.shape)

    @property
    def most_probable(self) -> float:
        return self.scale * max(1 - 1 / self.shape, 0) ** (1 / self.shape)


@dataclass(frozen=True)
class Uniform(Law):
    low: float
    high: float

    def at_score(self, score: ArrayLike) -> Floats:
        return self.low + (self.high - self.low) * ndtr(score)

    def score(self, value: ArrayLike) -> Floats:
        return ndtri(np.clip((np.asarray(value) - self.low) / (self.high - self.low), 0, 1))

    def moments(self) -> tuple[float, float]:
        return (self.low + self.high) / 2, (self.high - self.low) / math.sqrt(12)


@dataclass(frozen=True)
class Tabulated(Law):
    """Rising values at rising normal scores, joined by straight lines."""

    scores: tuple[float, ...]
    values: tuple[float, ...]

    def at_score(self, score: ArrayLike) -> Floats:
        return np.interp(np.asarray(score, dtype=float), self.scores, self.values)

    def score(self, value: ArrayLike) -> Floats:
        return np.interp(np.asarray(value, dtype=float), self.values, self.scores, -np.inf, np.inf)

    def moments(self) -> tuple[float, float]:
        return self._moments

    @cached_property
    def _moments(self) -> tuple[float, float]:
        scores = np.linspace(-8, 8, 801)
        values, weights = self.at_score(scores), np.exp(-(scores**2) / 2)
        mean = np.average(values, weights=weights)
        return float(mean), float(np.sqrt(np.average((values - mean) ** 2, weights=weights)))


def _weibull_cov(shape: float) -> float:
    return math.sqrt(max(math.expm1(math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape)), 0.0))


def _weibull_shape(cov: float) -> float:
    """By bisection, which spares every command the import of scipy.optimize."""
    low, high = 0.05, 1e7
    for _ in range(60):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if _weibull_cov(middle) > cov else (low, middle)
    return low


def from_moments(family: str, mean: float, sd: float) -> Law:
    """The member of a family with this mean and standard deviation."""
    if family == "fixed" or sd <= 1e-12 * abs(mean):
        return Fixed(mean)
    if family == "normal":
        return Normal(mean, sd)
    if family == "lognormal":
        log_variance = math.log1p((sd / mean) ** 2)
        return Lognormal(mean * math.exp(-log_variance / 2), math.sqrt(log_variance))
    if family == "gumbel":
        scale = sd / GUMBEL_SD_PER_SCALE
        return Gumbel(mean - np.euler_gamma * scale, scale)
    if family == "weibull":
        shape = _weibull_shape(sd / mean)
        return Weibull(mean / math.gamma(1 + 1 / shape), shape)
    return Uniform(mean - math.sqrt(3) * sd, mean + math.sqrt(3) * sd)


def weibull_moment(scale: float, shape: float, power: float) -> float:
    """The mean of a Weibull variable to a power (Mendoza et al., eq. 14)."""
    return scale**power * math.gamma(1 + power / shape)
