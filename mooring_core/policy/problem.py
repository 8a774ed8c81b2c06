"""One line's inspect-or-replace problem, and the two policies that need no belief."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mooring_core.arrays import Bools, Floats
from mooring_core.line.hazard import Hazard, Hazards
from mooring_core.mechanics.chain import replacement_cost
from mooring_core.mechanics.discounting import discount
from mooring_core.policy.beliefs import rate_states
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States
from mooring_core.study import Study


@dataclass(frozen=True)
class Problem:
    years: int
    rate: Law
    hazard: Hazard
    failure_costs: tuple[float, ...]  # by cause
    replacement_cost: float
    inspection_cost: float
    measurement_sd_mm: float
    discount_rate: float
    rate_step: float  # in normal score, between the rates at which the hazard is taken
    first_age: float = 0.0  # of a line that is already in service

    @cached_property
    def discounts(self) -> Floats:
        return discount(self.discount_rate, np.arange(self.years + 1))

    @property
    def ages(self) -> Floats:
        """At the start of each year that the line serves."""
        return self.first_age + np.arange(self.years)

    def hazards(self, rates: Floats) -> Floats:
        """Shape (cause, age, rate). Every grid of beliefs asks for the same rates, so their table is kept."""
        own, table = self._table
        return table if np.array_equal(rates, own) else self.hazard(self.ages[:, None] + 1, rates)

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        rates = rate_states(self.rate, self.rate_step).values
        return rates, self.hazard(self.ages[:, None] + 1, rates)


def _rate_step(hazards: Hazards) -> float:
    """Wide corrosion scatter under a steady load takes a line from safe to broken within a small step in rate."""
    slow, fast = np.maximum(hazards.rate.at_score([2.0, 3.0]), 1e-12)
    smoothing = math.hypot(*(law.sd / law.mean for law in (hazards.load, hazards.ratio)), 0.02)
    return 0.1 / min(max(math.ceil(0.6 * math.log(fast / slow) / smoothing), 1), 8)


def line_problem(hazards: Hazards, grade: str, diameter_mm: float) -> Problem:
    study = hazards.study
    return Problem(
        study.policy.years,
        hazards.rate,
        hazards.of(grade, diameter_mm),
        hazards.failure_costs(grade, diameter_mm),
        replacement_cost(study, diameter_mm, grade),
        study.policy.inspection_cost,
        study.policy.measurement_sd_mm,
        study.service.discount_rate,
        _rate_step(hazards),
    )


def policy_hazards(study: Study) -> Hazards:
    return Hazards(study, overload_alone=study.policy.causes == "overload")


def policy_problem(study: Study) -> Problem:
    """Of the study's own chain."""
    return line_problem(policy_hazards(study), study.chain.grade, study.chain.diameter_mm)


def survival(hazards: Floats) -> Floats:
    """To the start of each year, shape (age, rate)."""
    holds = np.ones(hazards.shape[1:])
    np.maximum(1 - hazards[:, :-1].sum(axis=0), 0, out=holds[1:])
    return holds.cumprod(axis=0)


@dataclass(frozen=True, eq=False)
class Course:
    """The probability of each event in each year of service, and what that is expected to cost today."""

    inspections: Floats
    replacements: Floats
    failures: Floats  # shape (cause, year)
    split: dict[str, float]

    @classmethod
    def of(cls, problem: Problem, inspections: Floats, replacements: Floats, failures: Floats) -> "Course":
        start, end = problem.discounts[:-1], problem.discounts[1:]
        split = {
            "inspection": float(problem.inspection_cost * inspections @ start),
            "replacement": float(problem.replacement_cost * replacements @ start),
            "failure": float(np.array(problem.failure_costs) @ failures @ end),
        }
        return cls(inspections, replacements, failures, split)

    @property
    def cost(self) -> float:
        return sum(self.split.values())

    @property
    def annual_pf(self) -> Floats:
        return self.failures.sum(axis=0)


def by_year(table: Bools, years: int) -> list[Bools]:
    """A table whose first axis runs through each year's ages in turn, cut into its years."""
    return np.split(table, np.arange(1, years).cumsum())


def _known_rate_rule(problem: Problem, rates: States, hazards: Floats) -> tuple[Bools, float]:
    """Whether to replace, by year and age and then by rate; and the cost."""
    from mooring_core.policy.kernel.backward import induct_known

    years, (overload, fatigue), costs = problem.years, hazards, problem.failure_costs
    replaced = np.zeros((years * (years + 1) // 2, len(rates.values)), dtype=bool)
    pf, loss, chances = overload + fatigue, costs[0] * overload + costs[1] * fatigue, rates.probabilities.copy()
    price, later = float(problem.replacement_cost), np.zeros(pf.shape)
    return replaced, induct_known(pf, loss, chances, problem.discounts, price, later, replaced)


def rate_known_cost(problem: Problem, rates: States) -> float:
    return _known_rate_rule(problem, rates, problem.hazards(rates.values))[1]


def _left_alone(problem: Problem, rates: States, hazards: Floats) -> Course:
    """Each failure starts a line like the first, so one line's failures by age give them all."""
    by_age, years = survival(hazards) * hazards @ rates.probabilities, problem.years
    births, lifetimes = np.ones(years), by_age.sum(axis=0)
    for year in range(1, years):
        births[year] = births[:year] @ lifetimes[year - 1 :: -1]
    failures = np.array([np.convolve(births, cause)[:years] for cause in by_age])
    return Course.of(problem, np.zeros(years), np.zeros(years), failures)


def without_inspection(problem: Problem, rates: States, rate_known: bool) -> Course:
    """Never replacing; or replacing optimally with the rate learnt free after a line's first year."""
    hazards, years = problem.hazards(rates.values), problem.years
    if not rate_known:
        return _left_alone(problem, rates, hazards)
    replacements, failures = np.zeros(years), np.zeros((len(hazards), years))
    lines = rates.probabilities[None].copy()
    for year, rule in enumerate(by_year(_known_rate_rule(problem, rates, hazards)[0], years)):
        replacements[year] = lines[rule].sum()
        lines[rule] = 0
        lines[0] += replacements[year] * rates.probabilities
        failing = hazards[:, : year + 1] * lines
        failures[:, year] = failing.sum(axis=(1, 2))
        lines = np.vstack([failures[:, year].sum() * rates.probabilities, lines - failing.sum(axis=0)])
    return Course.of(problem, np.zeros(years), replacements, failures)
