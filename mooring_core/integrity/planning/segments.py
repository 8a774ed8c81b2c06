"""One segment's best course under each attitude: how it is inspected, and when each branch is replaced."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.integrity.planning.chain import PresentChain
from mooring_core.integrity.planning.options import Method, Options, diameter_classes
from mooring_core.integrity.planning.prices import inspection_prices
from mooring_core.integrity.planning.renewal import Renewal

Allowed = Mapping[Method, Bools]  # the years in which a segment may be inspected
_NEGLIGIBLE = 1e-7  # a branch's probability


@dataclass(frozen=True)
class Branch:
    low_mm: float | None  # of the reading
    high_mm: float | None
    probability: float
    replacements: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Course:
    """By year, over all that could be found."""

    attitude: int  # the strictest that leads to it
    method: Method | None
    looks: Bools
    branches: tuple[Branch, ...]
    inspection_cost: float
    replacement_cost: float
    fatigue: Floats
    excess: Floats  # of the annual Pf after the worst finding, over the mean one
    urgency: float  # the present chain's Pf in the coming year, if it is left alone


class Priced:
    """Options up to a horizon: `costs` by attitude and option, and `stops`, the year in which each branch ends."""

    def __init__(self, options: Options, renewal: Renewal, payments: Floats) -> None:
        years, repeats = renewal.years, options.method == "cracks"
        self.options, self.kept = (
            options,
            np.flatnonzero((options.soonest <= options.starts) & (options.starts < years)),
        )
        chances = (options.fatigue, options.overload, options.found, options.hazard)
        *losses, hazard = (chance[self.kept, :, :years] for chance in chances)
        self.looks, intact = options.looks[self.kept, :years], options.intact[self.kept, :, : years + 1]
        paid = (self.looks * payments)[:, None] * intact[..., :-1]
        # The cost of ending in each year, shape (option, branch, attitude, year), as one product of matrices.
        prices = np.array([renewal.fatigue, renewal.overload, renewal.replacing[:, :-1]]).swapaxes(1, 2)
        before = (prices[..., None] * np.tri(years + 1, years, -1).T[:, None]).reshape(3 * years, -1)
        costs = (np.concatenate(losses, axis=2).reshape(-1, 3 * years) @ before).reshape(*paid.shape[:2], -1, years + 1)
        costs += intact[:, :, None] * renewal.replacing
        spent = np.pad(paid.cumsum(axis=2), ((0, 0), (0, 0), (1, 0))) if repeats else paid.sum(axis=2, keepdims=True)
        too_soon = np.arange(years + 1) < options.starts[self.kept, None, None] + repeats
        costs += np.where(too_soon, np.inf, spent)[:, :, None]
        peaks = np.maximum.accumulate(hazard * (intact[..., :-1] > _NEGLIGIBLE), axis=2)
        np.copyto(costs[..., 1:], np.inf, where=peaks[:, :, None] > renewal.limits[:, None])
        stops = years - costs[..., ::-1].argmin(axis=3)
        self.costs = np.take_along_axis(costs, stops[..., None], axis=3).sum(axis=(1, 3)).T
        self.stops = stops.transpose(2, 0, 1)

    def used(self, attitude: int | slice) -> Bools:
        """The years in which each option does inspect."""
        if self.options.method != "cracks":
            return self.looks
        return self.looks & (np.arange(self.looks.shape[1]) < self.stops[attitude])

    def costs_within(self, years: Bools) -> Floats:
        """Infinite for an option that inspects in any other year."""
        return (
            self.costs if years.all() else np.where((self.used(slice(None)) & ~years).any(axis=-1), np.inf, self.costs)
        )


class Segment:
    """Up to a horizon."""

    def __init__(self, chain: PresentChain, families: Sequence[Options], renewal: Renewal, edges: Ints) -> None:
        """The first family is the one without inspection. Tables of diameters keep only some `edges`."""
        self.chain, self.renewal, self.years = chain, renewal, renewal.years
        self._discounts = chain.posterior.discounts[: self.years]
        self._prices = dict[Method | None, float]([(None, 0), *inspection_prices(chain.posterior.study).items()])
        self._edges = edges
        self._present_below, self._new_below = self._in_line(chain.below), self._in_line(renewal.new.below)
        usable = (one for one in families if one.soonest < self.years)
        self.priced = [Priced(one, renewal, self._prices[one.method] * self._discounts) for one in usable]
        self._courses: dict[object, tuple[Course, Floats]] = {}

    def _in_line(self, below: Floats) -> Floats:
        return self.chain.posterior.overload.in_line(self.chain.segment, below[: self.years])[:, self._edges]

    def menu(self, allowed: Allowed, attitudes: int | None) -> list[tuple[Course, Floats]]:
        """The best course under each attitude, with its table of diameters as its line holds it. None comes twice."""
        usable = [self.priced[0], *(priced for priced in self.priced if priced.options.method in allowed)]
        costs = [usable[0].costs * (1 - 1e-7)]  # an inspection must gain more than the rounding
        costs += [priced.costs_within(allowed[method]) for priced in usable if (method := priced.options.method)]
        families, menu = np.array([cost.min(axis=1) for cost in costs]).argmin(axis=0), {}
        for attitude, family in enumerate(families[:attitudes].tolist()):
            priced, option = usable[family], int(costs[family][attitude].argmin())
            stops = priced.stops[attitude, option]
            key = (
                priced.options.method,
                option,
                stops.tobytes(),
                self.renewal.stays[attitude, stops.min() * (family == 0) :].tobytes(),
            )
            if key not in self._courses:
                self._courses[key] = self._course(priced, option, attitude)
            menu[key] = replace(self._courses[key][0], attitude=attitude), self._courses[key][1]
        return list(menu.values())

    def _branches(self, options: Options, option: int, stops: Ints, attitude: int) -> Iterator[Branch]:
        start, edges = options.starts[option], [None, *options.edges_mm[option].tolist(), None]
        chances, years = options.intact[option, :, start], stops.tolist()
        if options.method == "cracks":
            found = options.found[option, 0, start]
            chances, years = np.array([chances[0] - found, found]), [*years, int(start)]
        chances, first = chances / max(chances.sum(), 1e-300), 0
        for past in range(1, len(years) + 1):
            if past == len(years) or years[past] != years[first]:
                replacements = self.renewal.replacements(attitude, years[first])
                yield Branch(edges[first], edges[past], float(chances[first:past].sum()), replacements)
                first = past

    def _kept_below(self, options: Options, option: int, serves: Bools) -> Floats:
        """P(the present chain serves and its diameter is below each edge)."""
        chain, years = self.chain, self.years
        if options.method != "diameter":
            serving = (options.intact[option, :, :years] - options.found[option, :, :years]) * serves
            return serving.sum(axis=0)[:, None] * self._present_below
        joint = diameter_classes(chain, int(options.starts[option]), options.edges_mm[option])
        points, weights, spread = chain.diameters[0][1 : years + 1], serves.T @ joint, chain.posterior.overload.spread
        kept, whole = (spread(points, some, chain.diameters[2] / 2) for some in (weights, joint.sum(axis=0)))
        share = (kept + 1e-14 * weights.sum(axis=1, keepdims=True)) / (whole + 1e-14)
        return self._in_line(chain.intact[:years, None] * share * chain.below[:years])

    def _course(self, priced: Priced, place: int, attitude: int) -> tuple[Course, Floats]:
        options, option, stops = priced.options, int(priced.kept[place]), priced.stops[attitude, place]
        chain, new, years = self.chain, self.renewal.new, self.years
        serves, intact = np.arange(years) < stops[:, None], options.intact[option, :, :years]
        failed, overload, found = (
            (c[option, :, :years] * serves).sum(axis=0) for c in (options.fatigue, options.overload, options.found)
        )
        replaced = found + (intact * (np.arange(years) == stops[:, None])).sum(axis=0)
        planned, by_age, worst = self.renewal.course(attitude, replaced, failed)
        later, fatigue = by_age * new.intact[:years], failed + by_age @ new.failing[:years]
        worst = np.maximum(worst, (options.hazard[option, :, :years] * serves * (intact > _NEGLIGIBLE)).max(axis=0))
        looks = options.looks[option, :years] & (serves[0] | (options.method != "cracks"))
        course = Course(
            attitude,
            options.method,
            looks,
            tuple(self._branches(options, option, stops, attitude)),
            self._prices[options.method] * float((looks * intact.sum(axis=0)) @ self._discounts),
            chain.posterior.study.inspection.replace_cost * float(planned @ self._discounts),
            fatigue,
            np.maximum(worst - fatigue - overload - later @ new.overload[:years], 0),
            float(chain.hazard[0]),
        )
        return course, self._kept_below(options, option, serves) + later @ self._new_below
