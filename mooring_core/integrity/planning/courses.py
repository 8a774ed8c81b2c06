"""What follows from some courses of one segment: how it is inspected, and when each branch is replaced."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.integrity.planning.options import Method
from mooring_core.integrity.planning.renewal import by_age
from mooring_core.integrity.planning.segments import Segment


class Choice(NamedTuple):
    stance: int
    option: int
    stops: tuple[int, ...]  # the year in which each branch ends


@dataclass(frozen=True)
class Branch:
    low_mm: float | None  # of the reading
    high_mm: float | None
    probability: float
    replacements: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Course:
    method: Method | None
    looks: Bools
    branches: tuple[Branch, ...]
    inspection_cost: float
    replacement_cost: float
    urgency: float  # the present chain's Pf in the coming year, if it is left alone


class Courses:
    """Arrays have the shape (course, year), are over all that could be found, and hold up to each one's horizon."""

    def __init__(self, segment: Segment, choices: Sequence[Choice]) -> None:
        self._segment, self._choices, self._described = segment, choices, dict[int, Course]()
        priced, new, posterior = segment.priced, segment.renewal.new, segment.posterior
        stances, options = np.array([choice[:2] for choice in choices]).T
        within, years = segment.renewal.stances.within[stances], np.arange(posterior.years)
        branches, _, firsts = priced.branches(options)
        stops = np.array([stop for choice in choices for stop in choice.stops])[:, None]
        serves, intact = years < stops, priced.intact[branches, :-1]
        failed, overload, found, paid = np.add.reduceat(priced.flows.take(branches, 1) * serves, firsts, axis=1)
        serving, leaving = np.add.reduceat(intact * np.array([serves, years == stops]), firsts, axis=1)
        self._serving, self._stays = serving - found, segment.renewal.stays[stances]
        self._put_in, planned = new.put_in(self._stays, found + leaving, failed)
        ageing = np.array([new.failing, new.intact[:-1] * new.overload, segment.new_below @ segment.steps]).T
        later = (by_age(self._put_in, self._stays, len(years)).reshape(-1, len(years)) @ ageing).T.reshape(
            3, -1, len(years)
        )
        worst = np.maximum(
            new.worst(self._stays, planned), np.maximum.reduceat(priced.hazard[branches] * serves, firsts)
        )
        self._inspection = paid.sum(axis=1) + np.add.reduceat(priced.paid_once[branches], firsts)
        self._replacement = (planned * segment.renewal.stances.replacing[stances]).sum(axis=1)
        read = np.array([one.method == "diameter" for one in priced.families])[priced.family[options]].nonzero()[0]
        self._measured = {row: segment.measured_below(*choices[row][1:]) for row in read.tolist()}
        alone = self._serving * (segment.present_below @ segment.steps)
        for row, below in self._measured.items():
            alone[row] = below @ segment.steps
        self.fatigue = (failed + later[0]) * within
        # The part of the line's annual Pf that adds up: fatigue, and what the worst finding adds to the mean Pf.
        self.added = np.maximum(worst - overload - later[1], self.fatigue) * within
        self.alone = (alone + later[2]) * within  # what it would add to the line's overload if it governed
        overload_costs, fatigue_costs, _ = posterior.failure_costs[:, None] * posterior.discounts[1:]
        self.costs = self._inspection + self._replacement + self.fatigue @ fatigue_costs  # without overload
        self.alone_costs, self.peaks = self.alone @ overload_costs, (self.added + self.alone).max(axis=1)

    def below(self, rows: Ints, years: int) -> Floats:
        """The tables of diameters as the line holds them, shape (course, year, edge)."""
        below = self._serving[rows, :years, None] * self._segment.present_below[:years]
        for place, row in enumerate(rows.tolist() if self._measured else ()):
            if row in self._measured:
                below[place] = self._measured[row][:years]
        below += by_age(self._put_in[rows], self._stays[rows], years) @ self._segment.new_below[:years]
        return below

    def _branches(self, choice: Choice) -> Iterator[Branch]:
        options, option = self._segment.priced.origin(choice.option)
        start, edges = int(self._segment.priced.starts[choice.option]), [None, *options.edges_mm[option].tolist(), None]
        chances, years = options.intact[option, :, start].tolist(), choice.stops
        if options.method == "cracks":
            found = float(options.found[option, 0, start])
            chances, years = [chances[0] - found, found], (*years, start)
        total, first = max(sum(chances), 1e-300), 0
        for past in range(1, len(years) + 1):
            if past == len(years) or years[past] != years[first]:
                replacements = self._segment.renewal.replacements(choice.stance, years[first])
                yield Branch(edges[first], edges[past], sum(chances[first:past]) / total, replacements)
                first = past

    def described(self, row: int) -> Course:
        if row not in self._described:
            segment, choice = self._segment, self._choices[row]
            method = segment.priced.origin(choice.option)[0].method
            looks = segment.priced.looks[choice.option, : segment.renewal.stances.horizons[choice.stance]].copy()
            if method == "cracks":
                looks[choice.stops[0] :] = False
            costs = float(self._inspection[row]), float(self._replacement[row])
            self._described[row] = Course(method, looks, tuple(self._branches(choice)), *costs, segment.urgency)
        return self._described[row]


@dataclass(frozen=True, eq=False)
class Menu:
    """A segment's best course under each of a goal's attitudes. None comes twice."""

    courses: Courses
    stances: dict[int, int]  # by row of `courses`: the strictest that leads to it


def menus_of(segment: Segment, wishes: Sequence[tuple[range, Ints]]) -> list[Menu]:
    """One for each range of stances, with the option to take under each. They share the work on their courses."""
    stances, options = [stance for some, _ in wishes for stance in some], np.concatenate([own for _, own in wishes])
    branches, owners, firsts = segment.priced.branches(options)
    stops, ends = segment.priced.stops(np.array(stances)[owners], branches).tolist(), [*firsts.tolist(), len(branches)]
    stays, horizons = segment.renewal.stays.tolist(), segment.renewal.stances.horizons.tolist()
    known: dict[object, int] = {}
    choices, rows = list[Choice](), []
    for stance, option, first, past in zip(stances, options.tolist(), ends, ends[1:], strict=False):
        own = tuple(stops[first:past])
        key = (horizons[stance], option, own, *stays[stance][0 if option else own[0] :])
        rows.append(known.setdefault(key, len(choices)))
        if rows[-1] == len(choices):
            choices.append(Choice(stance, option, own))
    courses, each = Courses(segment, choices), iter(rows)
    return [Menu(courses, {next(each): stance for stance in some}) for some, _ in wishes]
