"""Inspection plans: one for each target, and a direct search over the years."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.cracks.segment import Segment, Years
from mooring_core.mechanics.discounting import discount
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study


@dataclass(frozen=True)
class Plan:
    target: float | None  # None for the searched plan
    meets_target: bool
    years: Years
    cost: float
    inspection_cost: float
    failure_cost: float
    clean_probability: float  # that all its inspections find nothing


class Planner:
    def __init__(self, study: Study) -> None:
        self.segment, self.settings = Segment(study), study.cracks
        self.failure_cost = study.consequence.line_failure + study.consequence.shutdown
        self._discounts = discount(study.service.discount_rate, np.arange(self.segment.life + 1))

    def stretches(self, years: Years) -> Iterator[tuple[range, Floats]]:
        """From each inspection to the next: the years, and the Pf accumulated by each."""
        ends = (self.segment.today, *years, self.segment.life)
        for done in range(len(years) + 1):
            first, last = ends[done : done + 2]
            yield range(first, last + 1), self.segment.outlook(years[:done]).segment_pf[first : last + 1]

    def highest_annual_pf(self, plan: Plan) -> float:
        return max(float(np.diff(pf).max(initial=0)) for _, pf in self.stretches(plan.years))

    def exposure(self, years: Years) -> tuple[float, float]:
        """The discounted numbers of inspections and of failures."""
        failures = sum(np.diff(pf) @ self._discounts[span[1:]] for span, pf in self.stretches(years))
        return float(self._discounts[list(years)].sum()), float(failures)

    def plan(self, years: Years, target: float | None = None, meets_target: bool = True) -> Plan:
        inspections, failures = self.exposure(years)
        spent, lost = inspections * self.settings.inspection_cost, failures * self.failure_cost
        clean = np.exp(self.segment.outlook(years).log_evidence - self.segment.outlook().log_evidence)
        return Plan(target, meets_target, years, spent + lost, spent, lost, min(float(clean), 1.0))

    def for_target(self, target: float) -> Plan:
        """Inspect in the last whole year before the target would be passed. Where that is too soon, do so yearly."""
        years: Years = ()
        met = True
        while True:
            pf = self.segment.outlook(years).segment_pf
            over = np.flatnonzero((np.diff(pf, prepend=0.0) if self.settings.target_kind == "annual" else pf) > target)
            if not len(over):
                break
            soonest = max((self.segment.today, *years)) + 1
            met = met and bool(over[0] > soonest)
            if (year := max(int(over[0]) - 1, soonest)) >= self.segment.life:
                break
            years += (year,)
        return self.plan(years, target, met)

    def _changes(self, years: Years) -> Iterator[Years]:
        """Plans with one year moved or dropped, all from one year on moved, or one more or fewer evenly spread."""
        first, life = self.segment.today + 1, self.segment.life
        for place in range(len(years)):
            yield years[:place] + years[place + 1 :]
            for shift in (-1, 1):
                yield (*years[:place], years[place] + shift, *years[place + 1 :])
                yield (*years[:place], *(year + shift for year in years[place:]))
        starts = range(first, life, 1 + life // 30) if len(years) < 2 else range(years[0] - 3, years[0] + 3)
        for start in starts:
            for count in range(max(len(years) - 1, 1), len(years) + 2):
                yield tuple(np.linspace(start, life, count, endpoint=False).round().astype(int).tolist())

    def improved(self, starts: Iterable[Years], prices: tuple[float, float], progress: Progress = unreported) -> Years:
        """Descend from the best start until no small change saves. `prices` are of an inspection and a failure."""

        def cost(years: Years) -> tuple[float, int]:
            return float(np.dot(prices, self.exposure(years))), len(years)

        best, allowed = min([(), *starts], key=cost), set(range(self.segment.today + 1, self.segment.life))
        for step in range(max(3, 400 // (len(best) + 1) ** 2)):  # long plans are dear to vary, and gain little
            progress(1 - 0.7**step)
            changes = (tuple(sorted(set(years) & allowed)) for years in self._changes(best))
            if cost(better := min(changes, key=cost, default=best)) >= cost(best):
                break
            best = better
        return best

    def searched(self, plans: Iterable[Plan], progress: Progress = unreported) -> Plan:
        prices = (self.settings.inspection_cost, self.failure_cost)
        return self.plan(self.improved([plan.years for plan in plans], prices, progress))

    def by_cost_ratio(
        self, plans: Iterable[Plan], ratios: Floats, progress: Progress = unreported
    ) -> list[tuple[Years, Years]]:
        """The best target plan and the searched one, for each ratio of failure cost to inspection cost."""
        plans = list(plans)
        targeted = [plan.years for plan in plans if plan.meets_target] or [plan.years for plan in plans]
        found: list[tuple[Years, Years]] = []
        for place, ratio in enumerate(ratios):
            progress(place / len(ratios))
            best = min(targeted, key=lambda years: float(np.dot((1, ratio), self.exposure(years))))
            found.append((best, self.improved([best, *(pair[1] for pair in found[-1:])], (1, ratio))))
        return found
