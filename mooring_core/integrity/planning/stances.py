"""What a plan is for, and the ladder of attitudes to risk under which each segment is planned.

An attitude is a limit on the segment's own annual Pf, and weights on the two causes' costs. A line shares its target
among its segments, and only its weakest can be overloaded, so which attitude suits a segment is left to its line.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from mooring_core.integrity.posterior import Posterior

_SHARES_OF_TARGET = (1, 0.9, 0.75, 0.6, 0.47, 0.35, 0.24, 0.13, 0)
# The first attitude never acts, and the next go by cost alone.
_ON_COST = 4
_FATIGUE_WEIGHTS = np.array([0, 1, 1, 1, *[1] * len(_SHARES_OF_TARGET)])
_OVERLOAD_WEIGHTS = np.array([0, 0.35, 0.6, 1, *[0.6] * len(_SHARES_OF_TARGET)])
_LIMITS = np.array([*[np.inf] * _ON_COST, *_SHARES_OF_TARGET])


@dataclass(frozen=True, order=True)
class Goal:
    years: int
    to_target: bool

    @property
    def attitudes(self) -> int:
        """How many of the ladder it needs."""
        return len(_LIMITS) if self.to_target else _ON_COST


class Stances:
    """Each is a horizon and an attitude, the nearest horizon first. Arrays have the shape (stance, year).

    Nothing costs anything past a stance's horizon, so all of them can be worked out together. Costs are discounted.
    """

    def __init__(self, posterior: Posterior, goals: Collection[Goal]) -> None:
        study, discounts = posterior.study, posterior.discounts
        counts = {goal.years: goal.attitudes for goal in sorted(goals)}
        attitudes = np.concatenate([np.arange(count) for count in counts.values()])
        self.horizons = np.repeat(list(counts), list(counts.values()))
        self.within = np.arange(posterior.years) < self.horizons[:, None]
        self.limits = study.consequence.target_annual_pf * _LIMITS[attitudes]
        self.ladder = np.unique(self.limits[np.isfinite(self.limits)])
        self.overload = posterior.failure_costs[0] * _OVERLOAD_WEIGHTS[attitudes, None] * discounts[1:] * self.within
        self.fatigue = posterior.failure_costs[1] * _FATIGUE_WEIGHTS[attitudes, None] * discounts[1:] * self.within
        self.replacing = study.inspection.replace_cost * discounts[:-1] * self.within
        self._firsts = {years: int(self.horizons.searchsorted(years)) for years in counts}

    def of(self, goal: Goal) -> range:
        return range(self._firsts[goal.years], self._firsts[goal.years] + goal.attitudes)
