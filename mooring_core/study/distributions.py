"""A distribution as a study writes it: an inline table with a family and its parameters."""

import math
from functools import lru_cache
from typing import Any, Literal, Self

import numpy as np
from pydantic import model_serializer, model_validator
from scipy.special import ndtri

from mooring_core.probability import laws
from mooring_core.study.errors import KeyProblem, written_out
from mooring_core.study.frozen import Frozen, Number
from mooring_core.wording import listed, significant

Family = Literal["normal", "lognormal", "gumbel", "weibull", "uniform", "fixed"]

_BY_MOMENTS = [("mean", "sd"), ("mean", "cov"), ("hundred_year", "cov")]
# The accepted sets of parameters. The first of each set places the distribution.
FORMS: dict[str, list[tuple[str, ...]]] = {
    "normal": [*_BY_MOMENTS],
    "lognormal": [*_BY_MOMENTS, ("median", "log_sd")],
    "gumbel": [*_BY_MOMENTS, ("mode", "cov")],
    "weibull": [*_BY_MOMENTS, ("scale", "shape")],
    "uniform": [*_BY_MOMENTS, ("low", "high")],
    "fixed": [("value",), ("mean",)],
}
PARAMETER_LABELS = {
    "mean": "mean",
    "median": "median",
    "mode": "most probable",
    "hundred_year": "100-year",
    "scale": "scale",
    "value": "fixed",
    "low": "lowest",
    "high": "highest",
    "sd": "standard deviation",
    "cov": "coefficient of variation",
    "log_sd": "log standard deviation",
    "shape": "shape",
}
# Parameters without a unit, and their limits. The others carry the unit of the quantity.
SHAPE_LIMITS = {"cov": (0.0, 5.0), "log_sd": (0.0, 2.0), "shape": (0.3, 1e4)}
_LARGEST = 1e30


class Distribution(Frozen):
    dist: Family
    mean: Number | None = None
    median: Number | None = None
    mode: Number | None = None
    hundred_year: Number | None = None  # of an annual maximum: the value passed with probability 0.01
    scale: Number | None = None
    value: Number | None = None
    low: Number | None = None
    high: Number | None = None
    sd: Number | None = None
    cov: Number | None = None
    log_sd: Number | None = None
    shape: Number | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_number(cls, data: Any) -> Any:
        is_number = isinstance(data, int | float) and not isinstance(data, bool)
        return {"dist": "fixed", "value": data} if is_number else data

    @model_validator(mode="after")
    def _sound(self) -> Self:
        given = self.parameters
        if tuple(given) not in FORMS[self.dist]:
            forms = ", or ".join(listed(form) for form in FORMS[self.dist])
            raise ValueError(f"a {self.dist} distribution takes {forms}; found {listed(given) or 'none'}.")
        for name, value in given.items():
            low, high = SHAPE_LIMITS.get(name, (0.0 if name == "sd" else -_LARGEST, _LARGEST))
            if value < 0 <= low:
                raise KeyProblem(name, f"a spread cannot be negative, but it is {value:g}.")
            if not low <= value <= high:
                raise KeyProblem(name, f"must be between {written_out(low)} and {written_out(high)}, not {value:g}.")
        name, place = next(iter(given.items()))
        if place <= 0 and (self.dist in ("lognormal", "weibull") or name in ("mode", "hundred_year")):
            raise KeyProblem(name, f"must be above 0 in a {self.dist} distribution, not {place:g}.")
        if name == "low" and given["high"] < place:
            raise KeyProblem("high", f"must not be below low ({place:g}), but it is {given['high']:g}.")
        if name == "mode" and given["cov"] > 2:
            raise KeyProblem("cov", f"must be at most 2 beside a mode, not {given['cov']:g}.")
        return self

    @model_serializer
    def _given_only(self) -> dict[str, Any]:
        return {"dist": self.dist, **self.parameters}

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters that were given, the one that places the distribution first."""
        return {name: value for name in PARAMETER_LABELS if (value := getattr(self, name)) is not None}

    @property
    def law(self) -> laws.Law:
        return _law(self)

    def __str__(self) -> str:
        return ", ".join(
            [self.dist, *(f"{PARAMETER_LABELS[name]} {value:g}" for name, value in self.parameters.items())]
        )

    def scaled(self, factor: float) -> "Distribution":
        """The distribution of the quantity times a positive factor."""
        moved = {name: value * factor for name, value in self.parameters.items() if name not in SHAPE_LIMITS}
        return self.model_copy(update=moved)

    def rounded(self, digits: int = 5) -> "Distribution":
        return self.model_copy(update={name: significant(value, digits) for name, value in self.parameters.items()})

    def changed(self, name: str, value: Any) -> dict[str, Any]:
        """This table with one entry changed, by mean and spread if its own form has no such entry."""
        table = self.model_dump()
        if name in table and name != "dist":
            return table | {name: value}
        mean, sd = self.law.moments()
        if name == "dist" and value != self.dist:
            return {"dist": value, "value": mean} if value == "fixed" else {"dist": value, "mean": mean, "sd": sd}
        if name in ("sd", "cov"):
            return {"dist": "normal" if self.dist == "fixed" else self.dist, "mean": mean, name: value}
        if name == "mean":
            spread = {} if self.dist == "fixed" else {"cov": sd / abs(mean)} if mean else {"sd": sd}
            return {"dist": self.dist, "mean": value, **spread}
        return table | {name: value}

    def with_tail_of(self, family: Literal["weibull", "gumbel"]) -> "Distribution":
        """The Weibull or Gumbel with the same 90th and 95th percentiles, as Rindal (2018) relates them."""
        if family == self.dist:
            return self
        levels = np.array([0.90, 0.95])
        low, high = self.law.at_score(ndtri(levels))
        high = max(high, low * 1.001)  # a fixed load has no tail to match
        if family == "weibull":
            reduced = np.log(-np.log1p(-levels))
            shape = (reduced[1] - reduced[0]) / math.log(high / low)
            fit = {"scale": low * math.exp(-reduced[0] / shape), "shape": shape}
        else:
            reduced = -np.log(-np.log(levels))
            scale = (high - low) / (reduced[1] - reduced[0])
            gumbel = laws.Gumbel(low - scale * reduced[0], scale)
            fit = {"mode": gumbel.mode, "cov": gumbel.sd / gumbel.mean}
        return self.model_construct(dist=family, **{name: float(f"{x:.6g}") for name, x in fit.items()})  # type: ignore[arg-type]


@lru_cache(maxsize=1024)
def _law(written: Distribution) -> laws.Law:
    match written.parameters:
        case {"median": median, "log_sd": log_sd}:
            return laws.Lognormal(median, log_sd) if log_sd > 1e-12 else laws.Fixed(median)
        case {"scale": scale, "shape": shape}:
            return laws.Weibull(scale, shape)
        case {"low": low, "high": high}:
            return laws.Uniform(low, high) if high > low else laws.Fixed(low)
        case {"mode": mode, "cov": cov}:
            mean = mode / (1 - np.euler_gamma * cov / laws.GUMBEL_SD_PER_SCALE)
            return laws.from_moments("gumbel", mean, cov * mean)
        case {"hundred_year": extreme, "cov": cov}:
            mean = extreme / float(laws.from_moments(written.dist, 1, cov).at_score(ndtri(0.99)))
            return laws.from_moments(written.dist, mean, cov * mean)
        case {"mean": mean, "cov": cov}:
            return laws.from_moments(written.dist, mean, cov * abs(mean))
        case {"mean": mean, "sd": sd}:
            return laws.from_moments(written.dist, mean, sd)
    (value,) = written.parameters.values()
    return laws.Fixed(value)
