"""A line of any grade and diameter as a policy problem, with overload and fatigue as its causes of failure."""

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.line.fatigue import level_factors, pf_between
from mooring_core.line.overload import overload_pf
from mooring_core.line.pits import level_table
from mooring_core.line.strength import line_ratio
from mooring_core.mechanics.chain import breaking_strength_kn
from mooring_core.policy.problem import Problem, policy_problem
from mooring_core.study import Study

CAUSES = ("overload", "fatigue")


def _exposures_years(study: Study) -> Floats:
    """Damage in years of uncorroded chain, shape (zone, age from 0, corrosion exponent) (Mendoza et al., eq. 20)."""
    settings = study.inspection
    zones = np.array(list(settings.zones.values()))
    levels = [
        level_table(age + 0.5, settings.temperatures_c, settings.pit_model_sd) for age in range(study.policy.years)
    ]
    yearly = np.einsum(
        "zt,atl,le->zae", zones / zones.sum(axis=1, keepdims=True), levels, level_factors(study.fatigue), optimize=True
    )
    return np.pad(yearly.cumsum(axis=1), ((0, 0), (1, 0), (0, 0)))


class Lines:
    def __init__(self, study: Study) -> None:
        self.study, self._ratio = study, line_ratio(study)
        self._exposures = _exposures_years(study) if study.whole_life.fatigue else None
        chances = (study.design.system_failure_given_line, study.whole_life.system_failure_given_fatigue)
        direct, system = study.consequence.line_failure + study.consequence.shutdown, study.system_failure_cost
        self._failure_costs = tuple(direct + study.whole_life.escalation * chance * system for chance in chances)

    def fatigue_pf(self, diameter_mm: float) -> Floats:
        """In each year of a line's age, given survival to it. Stress goes inversely with the nominal section."""
        if self._exposures is None:
            return np.zeros(self.study.policy.years)
        exposures = self._exposures * (self.study.chain.diameter_mm / diameter_mm) ** (2 * self.study.fatigue.sn_slope)
        by_zone = pf_between(self.study.fatigue, exposures[:, :-1], exposures[:, 1:])
        return -np.expm1(np.log1p(-np.minimum(by_zone, 1 - 1e-16)).sum(axis=0))

    def problem(self, grade: str, diameter_mm: float) -> Problem:
        fatigue = self.fatigue_pf(diameter_mm)[:, None]

        def hazard(ages: Floats, rates: Floats) -> Floats:
            strength = breaking_strength_kn(diameter_mm - ages * rates, grade)
            overload = overload_pf(self.study.loads.annual_kn.law, self._ratio, strength)
            return np.stack([overload, (1 - overload) * fatigue])

        return policy_problem(self.study, hazard, self._failure_costs)
