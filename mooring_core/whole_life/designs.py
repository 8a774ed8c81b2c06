"""One chain with its policy, and what the two cost over the life."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, partial

import numpy as np

from mooring_core.checks.spans import allowed_spans
from mooring_core.line.hazard import CAUSES, Hazards
from mooring_core.mechanics.chain import production_cost, safety_factor, unit_strength_kn
from mooring_core.policy.beliefs import BLIND, Resolution
from mooring_core.policy.induction import Solver
from mooring_core.policy.problem import line_problem, rate_known_cost
from mooring_core.policy.rules import Rule, rule_of
from mooring_core.policy.target import Solved, under_target
from mooring_core.study import Study
from mooring_core.study.catalogue import mass_kg_per_m
from mooring_core.study.keys import class_key
from mooring_core.study.sized import load_factor, stress_factor

_KEPT_SOLVERS = 48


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


@dataclass(frozen=True)
class _Running:
    """What one line costs to run without inspection, and the least that an inspection can cost today."""

    on_cost_alone: float
    to_target: float  # infinite if the target cannot be held
    rate_known: float
    price: float

    def blind(self, to_target: bool) -> float:
        return self.to_target if to_target else self.on_cost_alone


class Designs:
    """Any chain of one study, each solved once. `tick` is called for each solution."""

    def __init__(self, study: Study, tick: Callable[[], object] = lambda: None) -> None:
        self.study, self._hazards, self._tick = study, Hazards(study), tick
        self.prices_follow = study.follows("policy.replacement_cost") or study.follows(class_key(study, "line_failure"))
        self.cost, self.design = cache(self._cost), cache(self._design)
        self.production, self.thicker_is_safer = cache(self._production), cache(self._thicker_is_safer)
        self.allowed = cache(partial(allowed_spans, study))
        # Tables and policies are too large to keep for every chain, so of most only the costs are.
        self._blind = lru_cache(_KEPT_SOLVERS)(self._blind_solver)
        self._running = cache(self._without_inspection)

    def _production(self, grade: str, diameter_mm: float) -> float:
        return float(production_cost(self.study, diameter_mm, grade))

    def _thicker_is_safer(self, thin_mm: float, thick_mm: float) -> bool:
        """Whether no chain between two diameters has less stress, or more strength for its load, than the thicker."""
        if not self.study.sizes.simulated:
            return True
        sizes = np.linspace(thin_mm, thick_mm, 30)
        margins = unit_strength_kn(sizes) / load_factor(self.study, sizes), -stress_factor(self.study, sizes)
        return all(margin[-1] >= margin.max() for margin in margins)

    def _blind_solver(self, grade: str, diameter_mm: float) -> Solver:
        return Solver(line_problem(self._hazards, grade, diameter_mm), BLIND, self._tick)

    def _solved(self, solver: Solver, to_target: bool) -> Solved | None:
        return under_target(solver, self.study.consequence.target_annual_pf) if to_target else Solved(solver)

    def _without_inspection(self, grade: str, diameter_mm: float) -> _Running:
        solver = self._blind(grade, diameter_mm)
        problem, free, held = solver.problem, Solved(solver), self._solved(solver, to_target=True)
        known, price = rate_known_cost(problem, solver.ladder.rates), problem.inspection_cost * problem.discounts[-1]
        return _Running(free.cost, held.cost if held else math.inf, known, price)

    def _grid(self, grade: str, diameter_mm: float, to_target: bool, resolution: Resolution) -> Resolution:
        """Where even knowing the rate would not repay one inspection, none is looked for."""
        running = self._running(grade, diameter_mm)
        return resolution if running.price / 2 < running.blind(to_target) - running.rate_known < math.inf else BLIND

    def _best(self, grade: str, diameter_mm: float, to_target: bool, resolution: Resolution) -> Solved | None:
        blind = self._blind(grade, diameter_mm)
        return self._solved(blind if resolution == BLIND else Solver(blind.problem, resolution, self._tick), to_target)

    def _total(self, grade: str, diameter_mm: float, running: float) -> float:
        return self.production(grade, diameter_mm) + self.study.system.lines * running

    def least_cost(self, grade: str, diameter_mm: float) -> float:
        """With the rate known, which bounds every policy's cost from below and is quick."""
        return self._total(grade, diameter_mm, self._running(grade, diameter_mm).rate_known)

    def _cost(self, grade: str, diameter_mm: float, to_target: bool, resolution: Resolution) -> float:
        """Infinite if the target cannot be held."""
        if self._grid(grade, diameter_mm, to_target, resolution) == BLIND:
            return self._total(grade, diameter_mm, self._running(grade, diameter_mm).blind(to_target))
        found = self._best(grade, diameter_mm, to_target, resolution)
        return self._total(grade, diameter_mm, found.cost if found else math.inf)

    def _design(self, grade: str, diameter_mm: float, to_target: bool, resolution: Resolution) -> LifeDesign | None:
        if (grid := self._grid(grade, diameter_mm, to_target, resolution)) != resolution:
            return self.design(grade, diameter_mm, to_target, grid)
        if (found := self._best(grade, diameter_mm, to_target, resolution)) is None:
            return None
        study, course, production = self.study, found.course, self.production(grade, diameter_mm)
        lines = study.system.lines
        return LifeDesign(
            grade=grade,
            diameter_mm=diameter_mm,
            safety_factor=float(safety_factor(study, diameter_mm, grade)),
            steel_tonnes=float(mass_kg_per_m(diameter_mm, study.chain.link)) * lines * study.system.line_length_m / 1e3,
            production_cost=production,
            inspection_cost=lines * course.split["inspection"],
            replacement_cost=lines * course.split["replacement"],
            failure_cost=lines * course.split["failure"],
            expected_cost=production + lines * course.cost,
            max_annual_pf=min(float(course.annual_pf.max()), 1.0),
            annual_pf={cause: tuple(pf.tolist()) for cause, pf in zip(CAUSES, course.failures, strict=True)},
            rule=rule_of(found.solver, found.policy, diameter_mm),
        )
