"""The best policy for one line, by backward induction over year, age and belief.

Arrays have shape (rung, age, cell). Each cost is weighted by the probability of its cell and of survival to its
age. An inspection's expectation is then the ladder's own noise applied to the costs after it.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mooring_core.arrays import Bools, Floats
from mooring_core.policy.beliefs import FINE, Resolution, ladder, reading_precision
from mooring_core.policy.problem import Course, Problem, survival

_TIE = 1 - 1e-9  # acting must be better than waiting by more than rounding


@dataclass(frozen=True, eq=False)
class Policy:
    """Decisions by year, and the cost from each year on of a new line."""

    inspect: list[Bools]
    replace: list[Bools]  # after any inspection
    new_line: Floats


class Solver:
    def __init__(self, problem: Problem, resolution: Resolution = FINE) -> None:
        self.problem, self.ladder = problem, ladder(problem.rate, resolution, problem.rate_step)
        hazards = problem.hazards(self.ladder.rates.values)
        alive = self.ladder.rates.probabilities * survival(hazards)
        self._mass = alive @ self.ladder.given_rate
        self._failing = (alive * hazards)[:, None] @ self.ladder.given_rate  # by cause
        self._pf = self._failing.sum(axis=0)
        self._loss = np.tensordot(problem.failure_costs, self._failing, 1)

    @cached_property
    def _climbs(self) -> Floats:
        return self.ladder.climbs(reading_precision(self.problem.ages, self.problem.measurement_sd_mm))[..., None]

    @property
    def new_line_pf(self) -> float:
        return float(self._pf[0, 0, 0])

    def _before_reading(self, after: Floats) -> Floats:
        """Expected costs before an inspection, from those after it."""
        ages, cells = after.shape[1:]
        before, carried = np.empty_like(after), np.zeros_like(after)
        for rung in reversed(range(len(after))):
            carried += self._climbs[rung, : rung + 1, :ages] * after[rung]
            before[rung] = carried[rung]
            if rung:
                carried = (carried[:rung].reshape(-1, cells) @ self.ladder.steps[rung - 1]).reshape(rung, ages, cells)
        return before

    def _after_reading(self, before: Floats) -> Floats:
        """The transpose, which carries the chance of being in each state through an inspection."""
        ages, cells = before.shape[1:]
        after, carried = np.empty_like(before), before[:1]
        for rung in range(len(before)):
            if rung:
                moved = (carried.reshape(-1, cells) @ self.ladder.steps[rung - 1].T).reshape(rung, ages, cells)
                carried = np.concatenate([moved, before[rung : rung + 1]])
            after[rung] = (self._climbs[rung, : rung + 1, :ages] * carried).sum(axis=0)
        return after

    def solve(
        self,
        schedule: Collection[int] | None = None,
        limit: float = 1.0,
        price: float | None = None,
        successor: Floats | None = None,
    ) -> Policy:
        """A `schedule` fixes after how many years to inspect. A line whose next year's Pf is over `limit` must go.

        `price` stands in for the inspection cost. `successor` is `new_line` for the lines after this one.
        """
        problem, discounts = self.problem, self.problem.discounts
        schedule = () if len(self._mass) == 1 else schedule  # a ladder of one rung can learn nothing
        price = problem.inspection_cost if price is None else price
        new_line = np.zeros(problem.years + 1) if successor is None else successor
        later, inspect, replace = np.zeros((len(self._mass), problem.years + 1, self._mass.shape[2])), [], []
        too_risky = self._pf > limit * self._mass * (1 + 1e-9)
        too_risky[:, 0] &= successor is not None
        for year in reversed(range(problem.years)):
            now = slice(year + 1)
            mass = self._mass[:, now]
            keep = self._loss[:, now] * discounts[year + 1] + self._pf[:, now] * new_line[year + 1] + later[:, 1:]
            if successor is None:
                new_line[year] = keep[0, 0, 0]
            renew = mass * (problem.replacement_cost * discounts[year] + new_line[year])
            replace.append((renew < keep * _TIE) | too_risky[:, now])
            later = np.where(replace[-1], renew, keep)
            chosen = np.zeros(later.shape, dtype=bool)
            if schedule is None or year in schedule:
                informed = mass * (price * discounts[year]) + self._before_reading(later)
                chosen = informed < later * _TIE if schedule is None else ~chosen
                chosen[:, 0] &= successor is not None
                later = np.where(chosen, informed, later)
            inspect.append(chosen)
        return Policy(inspect[::-1], replace[::-1], new_line)

    def course(self, policy: Policy) -> Course:
        """Follow a policy forward from a new line."""
        years = self.problem.years
        inspections, replacements, failures = np.zeros(years), np.zeros(years), np.zeros((len(self._failing), years))
        reach = np.zeros_like(self._mass[:, :1])
        reach[0, 0, 0] = 1
        for year in range(years):
            mass, inspected = self._mass[:, : year + 1], reach * policy.inspect[year]
            if inspected.any():
                inspections[year] = (inspected * mass).sum()
                reach = reach - inspected + self._after_reading(inspected)
            replacements[year] = (reach * mass)[policy.replace[year]].sum()
            reach[policy.replace[year]] = 0
            reach[0, 0, 0] += replacements[year]
            failures[:, year] = (self._failing[:, :, : year + 1] * reach).sum(axis=(1, 2, 3))
            reach = np.concatenate([np.zeros_like(reach[:, :1]), reach], axis=1)
            reach[0, 0, 0] = failures[:, year].sum()
        return Course.of(self.problem, inspections, replacements, failures)


def every(interval: int, years: int) -> range:
    """A periodic schedule."""
    return range(interval, years, interval)
