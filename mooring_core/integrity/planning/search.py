"""The search as a whole, for any number of goals at once.

First each line is planned with no inspection, and as if campaigns were free. That fixes its segments' attitudes, under
which they bid for campaigns. Last, each line is planned again with the campaigns that it was given. No line's tables
outlive its turn, so that memory does not grow with the mooring.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.integrity.planning.campaigns import Bid, bids_of, share_out, with_own_years
from mooring_core.integrity.planning.chain import PresentChain
from mooring_core.integrity.planning.lines import Mix, best_mix, edges_that_matter
from mooring_core.integrity.planning.options import Method, calendars, options_of
from mooring_core.integrity.planning.prices import inspection_prices
from mooring_core.integrity.planning.renewal import ON_COST, NewChain, Renewal
from mooring_core.integrity.planning.segments import Allowed, Segment
from mooring_core.integrity.posterior import Posterior
from mooring_core.progress import Progress


@dataclass(frozen=True)
class Goal:
    years: int
    to_target: bool

    @property
    def attitudes(self) -> int | None:
        """How many of the ladder it needs; None for all."""
        return None if self.to_target else ON_COST


@dataclass(frozen=True, eq=False)
class Found:
    """Each by line."""

    uninspected: Sequence[Mix]
    unlimited: Sequence[Mix]  # with campaigns in any year, at no cost of their own and with no budget
    inspected: Sequence[Mix]


class _Line:
    def __init__(
        self, posterior: Posterior, line: int, goals: Collection[Goal], methods: Iterable[Iterable[Method]]
    ) -> None:
        self._posterior, self._line, prices = posterior, line, inspection_prices(posterior.study)
        self._edges = edges_that_matter(posterior, line)
        horizons = {goal.years: goal.attitudes for goal in sorted(goals, key=lambda goal: goal.to_target)}
        self.segments: dict[int, list[Segment]] = {years: [] for years in horizons}
        for segment, own in zip(posterior.segments_of(line), methods, strict=True):
            chain, new = PresentChain(posterior, segment), NewChain(posterior, segment)
            families = options_of(chain, {method: prices[method] for method in own})
            for years, attitudes in horizons.items():
                self.segments[years].append(
                    Segment(chain, families, Renewal(posterior, new, years, attitudes), self._edges)
                )

    def mix(self, goal: Goal, allowed: Iterable[Allowed]) -> Mix | None:
        menus = [one.menu(own, goal.attitudes) for one, own in zip(self.segments[goal.years], allowed, strict=True)]
        limit = self._posterior.study.consequence.target_annual_pf if goal.to_target else np.inf
        return best_mix(self._posterior, self._line, menus, self._edges, limit)


def _cheaper(one: Mix | None, other: Mix) -> Mix:
    return one if one and one.cost < other.cost else other


def _fits(mix: Mix, shares: Sequence[Allowed]) -> bool:
    pairs = zip(mix.courses, shares, strict=True)
    return all(not one.method or (one.method in own and own[one.method][one.looks].all()) for one, own in pairs)


def search(
    posterior: Posterior, goals: Collection[Goal], methods: Sequence[Method], progress: Progress
) -> Mapping[Goal, Found]:
    """A goal that some line cannot reach is left out."""
    lines, zones = posterior.study.system.lines, posterior.zones
    first: dict[Goal, list[tuple[Mix, Mix]]] = {goal: [] for goal in goals}
    bids: dict[Goal, list[list[Bid]]] = {goal: [] for goal in goals}
    for line in range(lines):
        progress(0.65 * line / lines)
        solver = _Line(posterior, line, first, [methods] * zones)
        for goal in list(first):
            if (plain := solver.mix(goal, [{}] * zones)) is None:
                del first[goal]
                continue
            free = _cheaper(solver.mix(goal, [dict.fromkeys(methods, np.ones(goal.years, dtype=bool))] * zones), plain)
            first[goal].append((plain, free))
            chosen = zip(solver.segments[goal.years], free.courses, strict=True)
            bids[goal] += [bids_of(segment, course.attitude) for segment, course in chosen]
    every = calendars(posterior.years)[2].reshape(-1, posterior.years)
    given = {goal: share_out(posterior, bids[goal], np.unique(every[:, : goal.years], axis=0)) for goal in first}
    last = {goal: [plain for plain, _ in mixes] for goal, mixes in first.items()}
    for line in range(lines):
        progress(0.65 + 0.35 * line / lines)
        own = {goal: shares[line * zones :][:zones] for goal, shares in given.items()}
        for goal in [goal for goal, shares in own.items() if _fits(first[goal][line][1], shares)]:
            last[goal][line], own[goal] = first[goal][line][1], []
        own = {goal: shares for goal, shares in own.items() if any(shares)}
        if not own:
            continue
        needed = [sorted({method for shares in own.values() for method in shares[zone]}) for zone in range(zones)]
        solver = _Line(posterior, line, own, needed)
        for goal, shares in own.items():
            last[goal][line] = _cheaper(solver.mix(goal, shares), last[goal][line])
    found = {}
    for goal, both in first.items():
        unlimited = [free for _, free in both]
        found[goal] = Found([plain for plain, _ in both], unlimited, with_own_years(posterior, last[goal], unlimited))
    return found
