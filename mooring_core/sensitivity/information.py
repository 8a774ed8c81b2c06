"""The value of learning the load, the corrosion rate or the service life before grade and diameter are chosen.

In the progressive network the information is on one line, and for the load on its first step.
"""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats
from mooring_core.checks.uses import highest_uses
from mooring_core.design.choices import diameter_choices_mm, search_tables, storm_loads
from mooring_core.design.correlated import factors, is_correlated
from mooring_core.design.failures import Failures, break_functions, failures_given
from mooring_core.design.progressive import path_functions
from mooring_core.line.gridded import GriddedLine
from mooring_core.line.tables import Cause, LineTables
from mooring_core.mechanics.chain import for_each_grade, line_failure_cost, production_cost, safety_factor
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States
from mooring_core.sensitivity.correlated import correlated_failures_given, refined
from mooring_core.study import Study
from mooring_core.study.sections.mooring import GRADE_NAMES
from mooring_core.study.sections.sensitivity import Quantity

QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)
LABELS = {"load": "storm load", "corrosion_rate": "corrosion rate", "service_life": "service life"}
UNITS = {"load": "kN", "corrosion_rate": "mm/year", "service_life": "years"}
LOAD_CAVEAT = "The load here is the storm's own peak, which no survey reveals, so its value is only an upper bound."
_FINEST_SCORE_STEP = 0.1
_PERCENTILES = (0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99)


def _fewer_states(line: LineTables, quantity: Quantity, finest: float) -> LineTables:
    if quantity == "load" or not isinstance(line, GriddedLine):
        return line
    name = "life_step" if quantity == "service_life" else "rate_step"
    return replace(line, mesh=replace(line.mesh, **{name: max(getattr(line.mesh, name), finest)}))


@table_cache
def breaks_given(
    line: LineTables, loads: tuple[Law, ...], diameters_mm: Floats, quantity: Quantity
) -> tuple[States, Floats]:
    """A quantity's states, and the observed line's break probabilities, shape (n, state, grade, choice)."""
    if quantity != "load":
        cause: Cause = "life" if quantity == "service_life" else "rate"
        line = _fewer_states(line, quantity, _FINEST_SCORE_STEP)
        return getattr(line, cause), line.expect_given(cause, break_functions(line, loads), diameters_mm)
    states, first = line.overload_given(loads[0])
    functions = path_functions([line.overload(load) for load in loads], first) if len(loads) > 1 else first[None]
    breaks = line.expect_many(functions.reshape(-1, functions.shape[-1]), diameters_mm)
    return states, breaks.reshape(*functions.shape[:2], *breaks.shape[1:])


def _failures_given(study: Study, quantity: Quantity) -> tuple[States, Failures]:
    if is_correlated(study):
        line = _fewer_states(search_tables(study), quantity, 1.0 if quantity == "service_life" else 0.4)
        return correlated_failures_given(
            line, storm_loads(study), diameter_choices_mm(study), quantity, *factors(study)
        )
    states, breaks = breaks_given(search_tables(study), storm_loads(study), diameter_choices_mm(study), quantity)
    return states, failures_given(study, breaks, np.tensordot(breaks, states.probabilities, (1, 0))[:, None])


@dataclass(frozen=True)
class Outcome:
    """What to build after one reading."""

    percentile: float
    reading: float
    grade: str
    diameter_mm: float
    safety_factor: float
    expected_cost: float


@dataclass(frozen=True)
class _Utility:
    """Costs on a scale on which they can be averaged: themselves, or their exponential above a reference."""

    tolerance: float
    reference: float

    def of(self, costs: Floats) -> Floats:
        return np.exp(np.minimum((costs - self.reference) / self.tolerance, 600)) if self.tolerance else costs

    def cost(self, mean: float) -> float:
        return float(self.reference + self.tolerance * np.log(mean) if self.tolerance else mean)

    def value(self, weighted: Floats) -> float:
        """From P(outcome) x `of`(cost), shape (outcome, design). As a sum of regrets it cannot be negative."""
        informed = weighted.min(axis=1)
        regret = float((weighted[:, weighted.sum(axis=0).argmin()] - informed).sum())
        return self.tolerance * float(np.log1p(regret / informed.sum())) if self.tolerance else regret


class Information:
    """What one quantity is worth to a study."""

    def __init__(self, study: Study, quantity: Quantity) -> None:
        self.study, self.quantity = study, quantity
        self.states, self._failures = _failures_given(study, quantity)
        self.mean = float(self.states.values @ self.states.probabilities)
        self.sd = float(np.sqrt((self.states.values - self.mean) ** 2 @ self.states.probabilities))
        choices = diameter_choices_mm(study)[0]
        self._diameters = refined(choices) if is_correlated(study) else choices
        self._utility, self._weighted = self._weighted_costs(study)

    def _weighted_costs(self, study: Study) -> tuple[_Utility, Floats]:
        line, production = (
            for_each_grade(cost, study, self._diameters) for cost in (line_failure_cost, production_cost)
        )
        costs = self._failures.risk(study, line) + production
        utility = _Utility(study.design.risk_tolerance, float(costs.min()))
        return utility, utility.of(costs) * self.states.probabilities[:, None, None]

    @property
    def blind_cost(self) -> float:
        """Of the best design without the information."""
        return self._utility.cost(self._weighted.sum(axis=0).min())

    @property
    def perfect(self) -> float:
        return self._utility.value(self._weighted.reshape(len(self._weighted), -1))

    def perfect_within_code(self) -> float | None:
        """If only designs that meet the code may be built; None if there are none."""
        allowed = highest_uses(self.study, self._diameters) <= 1
        return self._utility.value(self._weighted[:, allowed]) if allowed.any() else None

    def perfect_by_grade(self, consequence_class: str) -> dict[str, float]:
        """With the grade settled beforehand and, as "any", still open."""
        utility, weighted = self._weighted_costs(self.study.with_values({"consequence_class": consequence_class}))
        settled = {grade: utility.value(weighted[:, place]) for place, grade in enumerate(GRADE_NAMES)}
        return settled | {"any": utility.value(weighted.reshape(len(weighted), -1))}

    def _reading_cdf(self, readings: Floats, error: float) -> Floats:
        """P(reading below each value | state), shape (reading, state)."""
        return ndtr((readings[:, None] - self.states.values) / max(error * self.mean, 1e-100))

    def _readings(self, error: float, count: int) -> Floats:
        return self.mean + np.hypot(self.sd, error * self.mean) * np.linspace(-6, 6, count)

    def of_test(self, error: float) -> float:
        """The value of a reading with a normal error whose standard deviation is `error` times the mean."""
        between = (self.states.values[1:] + self.states.values[:-1]) / 2  # so that an exact test tells all states apart
        edges = np.union1d(between, self._readings(error, 121))
        likelihood = np.diff(self._reading_cdf(edges, error), axis=0, prepend=0.0, append=1.0)
        return min(self._utility.value(likelihood @ self._weighted.reshape(len(self._weighted), -1)), self.perfect)

    def outcomes(self, error: float) -> tuple[Outcome, ...]:
        """The best design after a low, a middling and a high reading, and some between."""
        if self.sd == 0:
            return ()
        grid = self._readings(error, 1201)
        readings = np.interp(_PERCENTILES, self._reading_cdf(grid, error) @ self.states.probabilities, grid)
        found = []
        for percentile, reading in zip(_PERCENTILES, readings, strict=True):
            distance = ((reading - self.states.values) / max(error * self.mean, 1e-6 * self.sd)) ** 2
            likelihood = np.exp((distance.min() - distance) / 2)
            costs = np.tensordot(likelihood, self._weighted, 1) / (likelihood @ self.states.probabilities)
            place, choice = np.unravel_index(costs.argmin(), costs.shape)
            grade, diameter = GRADE_NAMES[place], float(self._diameters[choice])
            factor = float(safety_factor(self.study, diameter, grade))
            found.append(Outcome(percentile, float(reading), grade, diameter, factor, self._utility.cost(costs.min())))
        return tuple(found)
