"""Several lines followed through their lives, under policies built on the one-line solution."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Bools, Floats
from mooring_core.mechanics.chain import breaking_strength_kn
from mooring_core.policy.beliefs import Ladder, reading_precision
from mooring_core.policy.induction import Policy, Solver
from mooring_core.policy.problem import policy_hazards
from mooring_core.study import Study


@dataclass(frozen=True, eq=False)
class Tactic:
    """How several lines use one-line policies."""

    label: str
    policy: Policy
    joining: Policy | None = None  # tells which other lines to inspect once a vessel is out
    scouting: Policy | None = None  # followed by a quarter of the lines, which inspect sooner
    pooled: bool = False  # lines of the first batch learn from each other's readings


class Lives:
    """Random draws that every tactic meets alike. Arrays have shape (year, life, line)."""

    def __init__(self, study: Study, solver: Solver, count: int, seed: int) -> None:
        self.study, self.solver = study, solver
        settings, random = study.policy, np.random.default_rng(seed)
        hazards, shape = policy_hazards(study), (settings.years, count, settings.lines)

        def scores(correlation: float, shape: tuple[int, ...]) -> Floats:
            shared = random.standard_normal((*shape[:-1], 1))
            return np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * random.standard_normal(shape)

        self._first_rates = np.maximum(solver.problem.rate.at_score(scores(settings.batch_correlation, shape[1:])), 0)
        self._rate_scores = random.standard_normal((2, *shape))  # of a line renewed by plan, and after a failure
        self._errors = settings.measurement_sd_mm * random.standard_normal(shape)
        ratios = np.maximum(hazards.ratio.at_score(random.standard_normal(shape)), 1e-9)
        self._demands = hazards.load.at_score(scores(settings.weather_correlation, shape)) / ratios
        self._wear = random.random(shape, dtype=np.float32)  # a line breaks by fatigue if this is below that year's Pf

    def costs(self, tactic: Tactic, tick: Callable[[], object] = lambda: None) -> Floats:
        """The discounted cost of each life. A year is charged its expected failure cost, which steadies the mean."""
        problem, settings, chain = self.solver.problem, self.study.policy, self.study.chain
        lines = _Lines(self._first_rates, self.solver.ladder, settings.batch_correlation if tactic.pooled else 0)
        total, alarmed = np.zeros(len(lines.rate)), np.zeros((len(lines.rate), 1), dtype=bool)
        scouts = np.arange(settings.lines) < settings.lines / 4
        for year, (start, end) in enumerate(zip(problem.discounts, problem.discounts[1:], strict=False)):
            tick()
            inspected = lines.decision(tactic.policy.inspect[year]) | (alarmed & (lines.age > 0))
            if tactic.scouting:
                inspected |= scouts & lines.decision(tactic.scouting.inspect[year])
            campaign = inspected.any(axis=1)
            if tactic.joining:
                inspected |= campaign[:, None] & lines.decision(tactic.joining.inspect[year])
            lines.read(inspected, self._errors[year], settings.measurement_sd_mm)
            replaced = lines.decision(tactic.policy.replace[year])
            lines.renew(replaced, problem.rate.at_score(self._rate_scores[0, year][replaced]))
            spent = settings.inspection_cost * inspected + problem.replacement_cost * replaced
            lines.age += 1
            pf = problem.hazard(lines.age.astype(float), lines.rate)
            total += start * (spent.sum(axis=1) + settings.mobilisation_cost * campaign)
            total += end * (problem.failure_costs @ pf.sum(axis=2))
            failed = self._demands[year] > breaking_strength_kn(chain.diameter_mm - lines.age * lines.rate, chain.grade)
            failed |= self._wear[year] * (1 - pf[0]) < pf[1]
            lines.renew(failed, problem.rate.at_score(self._rate_scores[1, year][failed]))
            alarmed = failed.any(axis=1, keepdims=True) & settings.inspect_after_failure
        return total


class _Lines:
    """The true state of each line and the belief about it, shape (life, line)."""

    def __init__(self, rates: Floats, ladder: Ladder, correlation: float) -> None:
        self.rate, self._ladder, self._correlation = rates.copy(), ladder, correlation
        self.age, self._rung, self._cell = np.zeros((3, *rates.shape), dtype=np.intp)
        self._precision, self._weighted = np.zeros((2, *rates.shape))  # the second is precision x estimate
        self._first_batch = np.ones(rates.shape, dtype=bool)
        self._told, self._told_weighted = np.zeros((2, *rates.shape))  # the same of the batch, from each line

    def decision(self, table: Bools) -> Bools:
        return table[self._rung, self.age, self._cell]

    def renew(self, which: Bools, rates: Floats) -> None:
        self.rate[which] = np.maximum(rates, 0)
        for array in (self.age, self._rung, self._cell, self._precision, self._weighted, self._first_batch):
            array[which] = 0

    def _from_batch(self, lives: Bools) -> tuple[Floats, Floats]:
        """The other lines' readings as one reading of each line, taking the rates as jointly normal."""
        mean, variance, rho = self._ladder.mean, self._ladder.sd**2, self._correlation
        own, first = np.maximum(self._precision[lives], 1e-100), self._first_batch[lives]
        told = np.where(first, 1 / ((1 - rho) * variance + 1 / own), self._told[lives])
        weighted = np.where(first, told * (self._weighted[lives] / own - mean), self._told_weighted[lives])
        self._told[lives], self._told_weighted[lives] = told, weighted
        others = np.maximum(told.sum(axis=1, keepdims=True) - told, 1e-100)
        offset = (weighted.sum(axis=1, keepdims=True) - weighted) / others
        share = np.minimum(rho * (1 - 1 / (1 + rho * variance * others)), 1 - 1e-12)
        precision = first * share / (1 - share) / variance
        return precision, precision * (mean + offset / rho)

    def read(self, which: Bools, errors_mm: Floats, measurement_sd_mm: float) -> None:
        lives, age = np.asarray(which.any(axis=1)), self.age[which].astype(float)
        added = reading_precision(age, measurement_sd_mm)
        self._precision[which] += added
        self._weighted[which] += added * (self.rate[which] - errors_mm[which] / age)
        precision, weighted = self._precision[lives], self._weighted[lives]
        if self._correlation:
            more, more_weighted = self._from_batch(lives)
            precision, weighted = precision + more, weighted + more_weighted
        self._rung[lives], self._cell[lives] = self._ladder.locate(weighted / np.maximum(precision, 1e-100), precision)
