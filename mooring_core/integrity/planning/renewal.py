"""A segment's later chains, each replaced at the best age, for a ladder of attitudes to risk.

An attitude is a limit on the segment's own annual Pf, and weights on the two causes' costs. A line shares its target
among its segments, and only its weakest can be overloaded, so which attitude suits a segment is left to its line.
"""

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.integrity.fatigue import given_survival, lasting
from mooring_core.integrity.posterior import NEW, Posterior

_SHARES_OF_TARGET = (1, 0.9, 0.75, 0.6, 0.47, 0.35, 0.24, 0.13, 0)
# The first attitude never acts, and the next go by cost alone.
ON_COST = 4
_FATIGUE_WEIGHTS = np.array([0, 1, 1, 1, *[1] * len(_SHARES_OF_TARGET)])
_OVERLOAD_WEIGHTS = np.array([0, 0.35, 0.6, 1, *[0.6] * len(_SHARES_OF_TARGET)])
_LIMITS = np.array([*[np.inf] * ON_COST, *_SHARES_OF_TARGET])


class NewChain:
    """By age."""

    def __init__(self, posterior: Posterior, segment: int) -> None:
        fatigue = posterior.fatigue
        failing = np.einsum("st,sty->y", fatigue.shared(segment), fatigue.failing(segment, fatigue.table(NEW)))
        self.failing, self.intact = failing[:-1], lasting(failing)
        self.below = posterior.below(segment, NEW)
        self.overload = posterior.overload.alone(segment, self.below)
        self.hazard = given_survival(self.failing, self.intact[:-1]) + self.overload


class Renewal:
    """Up to a horizon. Arrays have the shape (attitude, year), and costs are discounted to now."""

    def __init__(self, posterior: Posterior, new: NewChain, years: int, attitudes: int | None) -> None:
        study, discounts = posterior.study, posterior.discounts[: years + 1]
        self.new, self.years, self.limits = new, years, study.consequence.target_annual_pf * _LIMITS[:attitudes]
        self.overload = posterior.failure_costs[0] * _OVERLOAD_WEIGHTS[:attitudes, None] * discounts[1:]
        # Of a failure or a replacement in each year, with all that follows it.
        self.fatigue = posterior.failure_costs[1] * _FATIGUE_WEIGHTS[:attitudes, None] * discounts[1:]
        self.replacing = np.tile(np.r_[study.inspection.replace_cost * discounts[:-1], 0], (len(self.limits), 1))
        self.stays = np.ones(self.overload.shape, dtype=np.intp)  # of the chain that is put in then
        ages = np.arange(years)
        barred = np.where((np.maximum.accumulate(new.hazard[:years]) > self.limits[:, None]) & (ages > 0), np.inf, 0)
        overloads = new.intact[:-1] * new.overload
        for year in ages[::-1].tolist():
            left = years - year
            losses = new.failing[:left] * self.fatigue[:, year:] + overloads[:left] * self.overload[:, year:]
            costs = losses.cumsum(axis=1) + new.intact[1 : left + 1] * self.replacing[:, year + 1 :] + barred[:, :left]
            self.stays[:, year], least = left - costs[:, ::-1].argmin(axis=1), costs.min(axis=1)
            self.replacing[:, year] += least
            self.fatigue[:, max(year - 1, 0) : year] += least[:, None]
        self._since = ages - ages[:, None]  # shape (year put in, year)
        self._serves = (self._since >= 0) & (self._since < self.stays[..., None])
        self._planned = (self._since == self.stays[..., None]) * new.intact[self.stays][..., None]
        broken = np.pad(self._serves * new.failing[self._since], ((0, 0), (0, 0), (1, 0)))[..., :-1]
        self._chains = np.linalg.inv(np.eye(years) - self._planned - broken)

    def course(self, attitude: int, replaced: Floats, failed: Floats) -> tuple[Floats, Floats, Floats]:
        """From when the present chain goes: P(replacement) by year; P(a later chain was put in and is not yet due),
        shape (year, its age); and the highest annual Pf of the chains that are planned."""
        put_in = (replaced + np.r_[0, failed[:-1]]) @ self._chains[attitude]
        planned, serves = replaced + put_in @ self._planned[attitude], self._serves[attitude]
        year = np.arange(self.years)
        by_age = (put_in[:, None] * serves)[self._since.T, year[:, None]] * (self._since.T >= 0)
        return planned, by_age, (serves * self.new.hazard[self._since])[planned > 1e-4].max(axis=0, initial=0)

    def replacements(self, attitude: int, first: int) -> tuple[int, ...]:
        """That of the present chain, and those that follow it."""
        years = [first]
        while years[-1] < self.years:
            years.append(years[-1] + int(self.stays[attitude, years[-1]]))
        return tuple(years[:-1])
