"""The best policy for one line, by backward induction over year, age and belief.

Each cost is weighted by the probability of its cell and of survival to its age. An inspection's expectation is then
the ladder's own noise applied to the costs after it. The loops are in `kernel/`.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.policy.beliefs import FINE, Resolution, ladder, reading_precision
from mooring_core.policy.kernel.layout import ALWAYS, IF_IT_PAYS, NEVER, OVERLOAD, Rungs, Scratch, Terms
from mooring_core.policy.problem import Course, Problem, by_year, survival
from mooring_core.progress import Progress


def first_line_state(year: int | Ints) -> int | Ints:
    """Where a policy's tables hold the line that is as old as the plan."""
    return year * (year + 3) // 2


@dataclass(frozen=True, eq=False)
class Policy:
    """Decisions, and the cost from each year on of a new line."""

    inspected: Bools  # shape (each year's ages in turn, rung, cell)
    replaced: Bools  # after any inspection
    new_line: Floats

    def _by_year(self, table: Bools) -> list[Bools]:
        return [part.swapaxes(0, 1) for part in by_year(table, len(self.new_line) - 1)]

    @cached_property
    def inspect(self) -> list[Bools]:
        """By year, each of shape (rung, age, cell)."""
        return self._by_year(self.inspected)

    @cached_property
    def replace(self) -> list[Bools]:
        """The same."""
        return self._by_year(self.replaced)

    def first_line(self, rung: Ints, cell: Ints) -> tuple[Bools, Bools]:
        """Whether it is inspected and replaced under these beliefs, with the years along a new last axis."""
        years = np.arange(len(self.new_line) - 1)
        inspected, replaced = (
            table[first_line_state(years)].transpose(1, 2, 0)[rung, cell] for table in (self.inspected, self.replaced)
        )
        return inspected, replaced


class Solver:
    """`tick` is called before each solution."""

    def __init__(
        self, problem: Problem, resolution: Resolution = FINE, tick: Callable[[], object] = lambda: None
    ) -> None:
        self.problem, self.ladder, self.tick = problem, ladder(problem.rate, resolution, problem.rate_step), tick
        hazards = problem.hazards(self.ladder.rates.values)
        alive = self.ladder.rates.probabilities * survival(hazards)
        weights = self.ladder.by_belief(np.concatenate([alive[None], alive * hazards]))
        self._learns = resolution.rungs > 1
        if self._learns:
            climbs = self.ladder.climbs(reading_precision(problem.ages, problem.measurement_sd_mm))
        else:
            climbs = np.zeros((problem.years, 1), np.intp), np.zeros((problem.years, 1))
        self._rungs = Rungs(weights, self.ladder.steps, self.ladder.bands, *climbs)

    @property
    def new_line_pf(self) -> float:
        return float(self._rungs.weights[OVERLOAD:, 0, 0, 0].sum())

    def _readings(self, schedule: Collection[int] | None) -> Ints:
        years = range(self.problem.years)
        if schedule is None or not self._learns:
            return np.full(len(years), IF_IT_PAYS if self._learns else NEVER)
        return np.array([ALWAYS if year in schedule else NEVER for year in years])

    @cached_property
    def _scratch(self) -> Scratch:
        _, rungs, years, cells = self._rungs.weights.shape
        costs, marks = np.zeros((2, rungs, cells)), np.zeros((2, years + 1, rungs), dtype=bool)
        carried = np.zeros((2, rungs, self._rungs.steps.shape[1]))
        return Scratch(costs[0], costs[1], carried, np.zeros(rungs, np.intp), marks[0], marks[1], np.zeros(cells, bool))

    def solve(
        self,
        schedule: Collection[int] | None = None,
        limit: float = 1.0,
        price: float | None = None,
        successor: Floats | None = None,
        everywhere: bool = False,
    ) -> Policy:
        """A `schedule` fixes after how many years to inspect. A line whose next year's Pf is over `limit` must go.

        `price` stands in for the inspection cost. `successor` is `new_line` for the lines after this one, which are
        then not solved. Unless `everywhere`, only beliefs that the policy might lead to get decisions.
        """
        from mooring_core.policy.kernel.backward import induct

        self.tick()
        problem, (_, rungs, years, cells) = self.problem, self._rungs.weights.shape
        price = problem.inspection_cost if price is None else price
        overload, fatigue, replacement = map(float, (*problem.failure_costs, problem.replacement_cost))
        numbers = overload, fatigue, replacement, float(price), float(limit)
        terms = Terms(problem.discounts, self._readings(schedule), *numbers, successor is not None, everywhere)
        new_line = np.zeros(years + 1) if successor is None else successor[: years + 1].copy()
        inspected, replaced = np.zeros((2, years * (years + 1) // 2, rungs, cells), dtype=bool)
        induct(self._rungs, terms, self._scratch, new_line, inspected, replaced)
        return Policy(inspected, replaced, new_line)

    def course(self, policy: Policy) -> Course:
        """Follow a policy forward from a new line."""
        from mooring_core.policy.kernel.forward import follow

        _, rungs, years, cells = self._rungs.weights.shape
        events, carried = np.zeros((4, years)), np.zeros((2, self._rungs.steps.shape[1]))
        follow(self._rungs, policy.inspected, policy.replaced, np.zeros((rungs, cells)), carried, events)
        return Course.of(self.problem, events[0], events[1], events[2:])


def ticker(progress: Progress, solutions: int) -> Callable[[], object]:
    """For work whose length is not known ahead. `solutions` is about how many it takes."""
    done = count()
    return lambda: progress(1 - (1 - 2 / solutions) ** next(done))


def every(interval: int, years: int) -> range:
    """A periodic schedule."""
    return range(interval, years, interval)
