"""The search over grades and diameters.

A line's cost with its rate known bounds every policy's from below and is quick, so most designs are never solved.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from mooring_core.mechanics.chain import diameter_for_factor_mm, production_cost, safety_factor
from mooring_core.policy.beliefs import COARSE, Resolution, ladder
from mooring_core.policy.induction import Solver
from mooring_core.policy.problem import without_inspection
from mooring_core.policy.rules import Rule, rule_of
from mooring_core.study import Study
from mooring_core.study.catalogue import mass_kg_per_m
from mooring_core.study.sections.mooring import GRADE_NAMES
from mooring_core.whole_life.lines import CAUSES, Lines

_POINTS, _HALVINGS = 17, 6
_LOOSER_LIMITS = (1, 2, 5, 20)


@dataclass(frozen=True)
class LifeDesign:
    """A chain with its policy. Costs are for all lines; probabilities are annual, for one."""

    grade: str
    diameter_mm: float
    safety_factor: float
    steel_tonnes: float
    production_cost: float
    inspection_cost: float
    replacement_cost: float
    failure_cost: float
    expected_cost: float
    max_annual_pf: float
    annual_pf: dict[str, tuple[float, ...]]  # by cause
    rule: Rule


class Search:
    def __init__(
        self, study: Study, tick: Callable[[], object] = lambda: None, resolution: Resolution = COARSE
    ) -> None:
        self.study, self._lines, self._tick, self._resolution = study, Lines(study), tick, resolution
        self.diameters_mm = np.geomspace(*study.design.diameter_range_mm, _POINTS).round(6).tolist()
        self._problem = cache(self._lines.problem)
        self.design, self._bound, self._to_target = (
            cache(self._design),
            cache(self._least_cost),
            cache(self._under_target),
        )

    def _production(self, grade: str, diameter_mm: float) -> float:
        return float(production_cost(self.study, diameter_mm, grade))

    def _least_cost(self, grade: str, diameter_mm: float) -> float:
        problem = self._problem(grade, diameter_mm)
        running = without_inspection(problem, ladder(problem.rate, self._resolution).rates, rate_known=True).cost
        return self._production(grade, diameter_mm) + self.study.system.lines * running

    def _design(self, grade: str, diameter_mm: float, inspect: bool = True, limit: float = 1.0) -> LifeDesign:
        self._tick()
        study, solver = self.study, Solver(self._problem(grade, diameter_mm), self._resolution)
        policy = solver.solve(None if inspect else (), limit)
        course, lines, production = solver.course(policy), study.system.lines, self._production(grade, diameter_mm)
        return LifeDesign(
            grade=grade,
            diameter_mm=diameter_mm,
            safety_factor=float(safety_factor(study, diameter_mm, grade)),
            steel_tonnes=float(mass_kg_per_m(diameter_mm, study.chain.link))
            * lines
            * study.system.line_length_m
            / 1000,
            production_cost=production,
            inspection_cost=lines * course.split["inspection"],
            replacement_cost=lines * course.split["replacement"],
            failure_cost=lines * course.split["failure"],
            expected_cost=production + lines * course.cost,
            max_annual_pf=min(float(course.annual_pf.max()), 1.0),
            annual_pf={cause: tuple(pf.tolist()) for cause, pf in zip(CAUSES, course.failures, strict=True)},
            rule=rule_of(solver, policy, diameter_mm),
        )

    def _under_target(self, grade: str, diameter_mm: float, inspect: bool) -> LifeDesign | None:
        """Replace a line whose believed Pf passes a limit. Few get there, so the limit can lie over the target."""
        target, problem = self.study.consequence.target_annual_pf, self._problem(grade, diameter_mm)
        rates = ladder(problem.rate, self._resolution).rates
        if problem.hazards(rates.values)[:, 0].sum(axis=0) @ rates.probabilities > target:
            return None
        if (free := self.design(grade, diameter_mm, inspect)).max_annual_pf <= target:
            return free
        best = None
        for factor in _LOOSER_LIMITS if inspect else _LOOSER_LIMITS[:1]:
            found = self.design(grade, diameter_mm, inspect, factor * target)
            if found.max_annual_pf > target * (1 + 1e-6):
                break
            best = found
        return best

    def _least_mm(self, grade: str, to_code: bool) -> float:
        code, (low, high) = self.study.consequence.code_safety_factor, self.study.design.diameter_range_mm
        if not to_code:
            return low
        reached = safety_factor(self.study, high, grade) >= code
        return (
            min(max(float(diameter_for_factor_mm(self.study, code, grade)) + 1e-9, low), high) if reached else math.inf
        )

    def cheapest(self, inspect: bool = True, to_code: bool = False, to_target: bool = False) -> LifeDesign | None:
        """The best on a coarse grid, then halving steps round each grade's best that could still win."""
        solve, high = self._to_target if to_target else self.design, self.study.design.diameter_range_mm[1]
        least: dict[str, float] = {grade: self._least_mm(grade, to_code) for grade in GRADE_NAMES}
        best: dict[str, LifeDesign] = {}

        def lowest() -> float:
            return min((design.expected_cost for design in best.values()), default=math.inf)

        def attempt(grade: str, diameter_mm: float, slack: float) -> None:
            to_beat = min(best[grade].expected_cost if grade in best else math.inf, lowest() * slack)
            if self._production(grade, diameter_mm) < to_beat and self._bound(grade, diameter_mm) < to_beat:
                found = solve(grade, diameter_mm, inspect)
                if found and (grade not in best or found.expected_cost < best[grade].expected_cost):
                    best[grade] = found

        step = self.diameters_mm[1] / self.diameters_mm[0]
        grid = {
            (grade, max(size, least[grade]))
            for grade in GRADE_NAMES
            for size in self.diameters_mm
            if least[grade] <= high
        }
        for grade, size in sorted(sorted(grid), key=lambda pair: self._bound(*pair)):
            attempt(grade, size, step**2)  # a step in diameter can save about its square in cost
        for _ in range(_HALVINGS):
            step = math.sqrt(step)
            for design in sorted(best.values(), key=lambda design: design.expected_cost):
                for size in (design.diameter_mm / step, design.diameter_mm * step):
                    if design.expected_cost < lowest() * step**5:
                        attempt(design.grade, min(max(size, least[design.grade]), high), step**3)
        return min(best.values(), key=lambda design: design.expected_cost, default=None)
