"""A line's capacity less its tension, in normal scores."""

from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache, partial
from typing import TypeVar

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.mechanics.chain import breaking_strength_kn
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law, from_moments
from mooring_core.progress import unreported
from mooring_core.reliability import form, sampling
from mooring_core.reliability.surrogate import Surrogate, values_at, within
from mooring_core.study import Study
from mooring_core.study.distributions import Distribution

T = TypeVar("T")
_MOST_KEPT = 48  # lines in all cases; the larger tables of more would push each other out of the cache
_MANY = 1000  # points, which take long enough to report on. OpenTURNS, which swallows exceptions, asks for fewer.
_SILENT = partial(unreported, 0.0)


def rope_strength(mbs_kn: float, cov: float) -> Law:
    """From its minimum breaking strength (Moura Paredes et al., eqs. 11 and 12)."""
    mean = 0.95 * mbs_kn / (1 - cov * (3 - 6 * cov))
    return from_moments("normal", mean, cov * mean)


def _sample_points(dimension: int) -> Floats:
    return sampling.normal_points(dimension).reshape(dimension, -1)


@lru_cache(maxsize=4)
def _values_on(points: Callable[[int], Floats], dimension: int, laws: tuple[Law, ...]) -> Floats:
    """The lines of a case share them."""
    return within(values_at(laws, points(dimension)[: len(laws)]), 1e20)


class LimitState:
    """Scores are those of the tension's variables, of its factor if that scatters, and of a capacity of its own.

    Such a capacity is `scale_kn` times `strength`. `beat` is called before each long step.
    """

    def __init__(
        self, study: Study, tension: Surrogate | Law, factor: Law, beat: Callable[[], object] = _SILENT
    ) -> None:
        self.tension, self.factor, self.beat = tension, factor, beat
        self.names = list(tension.variables) if isinstance(tension, Surrogate) else ["tension_kn"]
        self._laws = tension.laws if isinstance(tension, Surrogate) else (tension,)
        self._inputs, self._key = len(self.names), tension.key() if isinstance(tension, Surrogate) else tension
        self._is_small = sum(len(case.outputs) for case in study.reliability.cases.values()) <= _MOST_KEPT
        if factor.sd:
            self.names.append("tension_factor")
            self._laws += (factor,)
        capacity, chain = study.reliability.capacity_kn, study.chain
        self.strength: Law | None = None
        self._grade, self._diameter, self.scale_kn = chain.grade, 0, 1.0
        if isinstance(capacity, Distribution):
            self.strength = capacity.law
        elif capacity.rope_mbs_kn is not None:
            self.strength, self.scale_kn = rope_strength(1, capacity.cov), capacity.rope_mbs_kn
        elif capacity.chain_diameter is not None:
            self._diameter = self.names.index(capacity.chain_diameter)
        else:
            diameter = capacity.diameter_mm or chain.diameter_mm - study.service.corrosion_allowance_mm
            grade = chain.grade if capacity.chain_grade == "own" else str(capacity.chain_grade)
            self.strength, self.scale_kn = chain.strength_ratio.law, float(breaking_strength_kn(diameter, grade))
        self.names += ["capacity_kn"] * bool(self.strength)

    def kept(self, name: str, build: Callable[[], T], *more: Hashable, small: bool = False) -> T:
        """A table of the tension alone, which so outlasts a change of the capacity."""
        key = (name, self._key, self.factor, len(self.names), *more)
        return table_cache.remembered(name, key, build) if small or self._is_small else build()

    def _loads(self, scores: Floats) -> Floats:
        """The values of the tension's variables and its factor."""
        return within(values_at(self._laws, scores[: len(self._laws)]), 1e20)

    def values(self, scores: Floats) -> Floats:
        return np.vstack([self._loads(scores), self.capacities_kn(scores)]) if self.strength else self._loads(scores)

    def factors(self, values: Floats) -> Floats | float:
        """On the tension."""
        return values[self._inputs] if len(self._laws) > self._inputs else self.factor.mean

    def capacities_kn(self, scores: Floats) -> Floats:
        if self.strength:
            return within(self.scale_kn * self.strength.at_score(within(scores[-1], 35)), 1e20)
        diameters = self._laws[self._diameter].at_score(within(scores[self._diameter], 35))
        return breaking_strength_kn(within(diameters, 1e20), self._grade)

    def _tensions_kn(self, values: Floats) -> Floats:
        if values.shape[1] > _MANY:
            self.beat()
        tensions = self.tension(values[: self._inputs]) if isinstance(self.tension, Surrogate) else values[0]
        return tensions * self.factors(values)

    def _tensions_on(self, points: Callable[[int], Floats]) -> Floats:
        return self._tensions_kn(_values_on(points, len(self.names), self._laws))

    def margin(self, scores: Floats) -> Floats:
        return within(self.capacities_kn(scores) - self._tensions_kn(self._loads(scores)), 1e30)

    def physical(self, scores: Floats) -> bool:
        """Whether there is any line left at a point."""
        return bool(self.capacities_kn(scores) > 0) or not self.scale_kn

    @cached_property
    def crossings(self) -> list[Floats]:
        tensions = self.kept("scan", lambda: self._tensions_on(form.scan_points))
        scanned = within(self.capacities_kn(form.scan_points(len(self.names))) - tensions, 1e30)
        return form.crossings(self.margin, len(self.names), scanned)

    def samples(self) -> tuple[Floats, Floats]:
        """Of the tension and the capacity, in kN."""
        return self._tensions_on(_sample_points), self.capacities_kn(_sample_points(len(self.names)))

    def mirrored_pf(self) -> float:
        points = _sample_points(len(self.names))
        own = self.strength or (self._laws[self._diameter], self._diameter, self._grade)
        key = ("mirrored capacity", own, self.scale_kn, len(points))
        return sampling.mirrored_pf(
            self.kept("mirrored", lambda: sampling.mirrored(self._tensions_on(_sample_points), 1), small=True),
            table_cache.remembered("mirrored", key, lambda: sampling.mirrored(self.capacities_kn(points), -1)),
        )
