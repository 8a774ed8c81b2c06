"""A policy as a person reads it: what happens next to the first line, and below which diameter."""

from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.policy.beliefs import reading_precision
from mooring_core.policy.induction import Policy, Solver, first_line_state

KEEP, INSPECT, REPLACE_LATER, REPLACE = range(4)
ACTIONS = ("Keep to the end", "Inspect again later", "Replace later", "Replace now")


def next_steps(policy: Policy, year: int | Ints, rung: Ints, cell: Ints, just_read: bool) -> tuple[Ints, Ints]:
    """For beliefs about the first line in a year: its next action, and the year of that."""
    inspected, replaced = policy.first_line(rung, cell)
    ahead = np.arange(inspected.shape[-1]) - np.asarray(year)[..., None]
    inspected = inspected & (ahead >= just_read)
    acts = inspected | (replaced & (ahead >= 0))
    when, ever = acts.argmax(axis=-1), acts.any(axis=-1)
    inspects = np.take_along_axis(inspected, when[..., None], -1)[..., 0]
    action = np.where(inspects, INSPECT, np.where(when > year, REPLACE_LATER, REPLACE))
    return np.where(ever, action, KEEP), np.where(ever, when, -1)


def first_step(policy: Policy, just_read: bool = False) -> tuple[int, int]:
    """For a line about which nothing more is known."""
    for year in range(len(policy.new_line) - 1):
        blind = first_line_state(year), 0, 0
        if policy.inspected[blind] and (year or not just_read):
            return INSPECT, year
        if policy.replaced[blind]:
            return REPLACE_LATER if year else REPLACE, year
    return KEEP, -1


def after_reading(solver: Solver, policy: Policy, year: int | Ints, loss_mm: Floats) -> Ints:
    """The next action if a reading in that year is the first, and shows that much diameter lost. The two broadcast."""
    age = solver.problem.ages[year]
    estimate = loss_mm / np.maximum(age, 1e-9)
    precision = np.broadcast_to(reading_precision(age, solver.problem.measurement_sd_mm), estimate.shape)
    return next_steps(policy, year, *solver.ladder.locate(estimate, precision), just_read=True)[0]


def likely_losses_mm(solver: Solver, age: float, count: int) -> Floats:
    """From what a reading might show at best to what it might at worst."""
    low, high = np.maximum(solver.problem.rate.at_score([-3.5, 3.5]), 0) * age
    margin = 2 * solver.problem.measurement_sd_mm + 0.5
    return np.linspace(low - margin, high + margin, count)


@dataclass(frozen=True)
class Rule:
    """The first line's first step. Years count from the start of the plan."""

    inspect_after_years: int | None = None
    replace_below_mm: float | None = None  # at that inspection
    watch_below_mm: float | None = None  # below it the line is inspected again or replaced later
    replace_after_years: int | None = None  # without any inspection

    def __str__(self) -> str:
        if self.inspect_after_years is None:
            replace = self.replace_after_years
            return "never inspect or replace" if replace is None else f"never inspect; replace {_after(replace)}"
        text = f"inspect {_after(self.inspect_after_years)}"
        if self.replace_below_mm is not None:
            return f"{text}; replace if below {self.replace_below_mm:.1f} mm"
        return (
            text if self.watch_below_mm is None else f"{text}; plan a follow-up if below {self.watch_below_mm:.1f} mm"
        )


def _after(years: int) -> str:
    return "now" if years == 0 else "after 1 year" if years == 1 else f"after {years} years"


def rule_of(solver: Solver, policy: Policy, nominal_mm: float, just_read: bool = False) -> Rule:
    action, year = first_step(policy, just_read)
    if action != INSPECT:
        return Rule(replace_after_years=None if action == KEEP else year)
    losses = likely_losses_mm(solver, solver.problem.ages[year], 1500)
    actions = after_reading(solver, policy, year, losses)
    replace, watch = (
        round(nominal_mm - float(losses[found.argmax()]), 2) if found.any() and not found.all() else None
        for found in (actions == REPLACE, actions != KEEP)
    )
    return Rule(year, replace, watch)
