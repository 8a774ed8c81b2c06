"""The search as a whole, for any number of goals at once.

First each line is planned with no inspection, and as if campaigns were free. That fixes its segments' attitudes, under
which they bid for campaigns. Last, each line is planned again with the campaigns that it was given. Only a few lines'
tables outlive their turn, so that memory does not grow with the mooring. Lines that are alike are worked out once.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.integrity.planning.campaigns import Bid, bid_of, share_out, with_own_years
from mooring_core.integrity.planning.chain import PresentChain
from mooring_core.integrity.planning.courses import Menu, menus_of
from mooring_core.integrity.planning.lines import Mix, best_mix, edges_that_matter
from mooring_core.integrity.planning.options import Method, calendars, options_of
from mooring_core.integrity.planning.prices import inspection_prices
from mooring_core.integrity.planning.renewal import NewChain, renewals_of
from mooring_core.integrity.planning.segments import Allowed, Segment
from mooring_core.integrity.planning.stances import Goal, Stances
from mooring_core.integrity.posterior import Posterior
from mooring_core.progress import Progress

# How many segments times years squared are kept between turns; each comes to about 25 MB.
_WHOLE, _CHAINS = 20_000, 480_000


@dataclass(frozen=True, eq=False)
class Found:
    """Each by line."""

    uninspected: Sequence[Mix]
    unlimited: Sequence[Mix]  # with campaigns in any year, at no cost of their own and with no budget
    inspected: Sequence[Mix]


@dataclass(frozen=True, eq=False)
class _Wish:
    """A line's first turn for one goal."""

    plain: Mix
    free: Mix
    bids: list[Bid | None]  # by segment


class _Line:
    def __init__(
        self, chains: Sequence[tuple[PresentChain, NewChain]], stances: Stances, methods: Iterable[Iterable[Method]]
    ) -> None:
        self._posterior = posterior = chains[0][0].posterior
        self._line, self._stances = chains[0][0].segment // posterior.zones, stances
        self._edges, prices = edges_that_matter(posterior, self._line), inspection_prices(posterior.study)
        highest = sum(max(chain.hazard.max(), new.hazard.max()) for chain, new in chains)
        pressed, self._segments = highest > 0.9 * posterior.study.consequence.target_annual_pf, []
        renewals = renewals_of([new for _, new in chains], stances)
        for (chain, _), renewal, own in zip(chains, renewals, methods, strict=True):
            posterior.pulse()
            families = options_of(chain, {method: prices[method] for method in own}, pressed)
            self._segments.append(Segment(chain, families, renewal, self._edges))

    def _menus(self, asked: Sequence[tuple[Goal, Sequence[Allowed]]]) -> list[tuple[Menu, ...]]:
        """For each goal with the years that it is allowed, by segment."""
        menus, stances = [], [(self._stances.of(goal), allowed) for goal, allowed in asked]
        for zone, one in enumerate(self._segments):
            self._posterior.pulse()
            menus.append(menus_of(one, [(some, one.priced.best(some, allowed[zone])) for some, allowed in stances]))
        return list(zip(*menus, strict=True))

    def _mix(self, goal: Goal, menus: Sequence[Menu], below: float = np.inf) -> Mix | None:
        self._posterior.pulse()
        limit = self._posterior.study.consequence.target_annual_pf if goal.to_target else np.inf
        return best_mix(self._posterior, self._line, menus, self._edges, goal.years, limit, below)

    def wishes(self, goals: Sequence[Goal], methods: Sequence[Method]) -> dict[Goal, _Wish]:
        """For the goals that it can reach."""
        zones, always = len(self._segments), dict.fromkeys(methods, np.ones(self._posterior.years, dtype=bool))
        menus, wishes = self._menus([(goal, [allowed] * zones) for goal in goals for allowed in ({}, always)]), {}
        for goal, without, freely in zip(goals, menus[::2], menus[1::2], strict=True):
            if plain := self._mix(goal, without):
                differs = any(one.stances != other.stances for one, other in zip(without, freely, strict=True))
                free = (self._mix(goal, freely, plain.cost) if differs else None) or plain
                wishes[goal] = _Wish(plain, free, list(map(bid_of, self._segments, free.stances)))
        return wishes

    def within(self, given: Mapping[Goal, Sequence[Allowed]], wishes: Mapping[Goal, _Wish]) -> dict[Goal, Mix]:
        menus = zip(given, self._menus(list(given.items())), strict=True)
        return {goal: self._mix(goal, own, wishes[goal].plain.cost) or wishes[goal].plain for goal, own in menus}


def _chains(posterior: Posterior, line: int) -> list[tuple[PresentChain, NewChain]]:
    chains = []
    for segment in posterior.segments_of(line):
        posterior.pulse()
        chains.append((PresentChain(posterior, segment), NewChain(posterior, segment)))
    return chains


class _Lines:
    """Between their turns the first lines stay whole, the next keep their chains, and the rest start again."""

    def __init__(self, posterior: Posterior, goals: Collection[Goal], methods: Sequence[Method]) -> None:
        self._posterior, self._stances, self._methods = posterior, Stances(posterior, goals), methods
        self._whole: dict[int, _Line] = {}
        self._chains: dict[int, list[tuple[PresentChain, NewChain]]] = {}

    def wishes(self, line: int, goals: Sequence[Goal]) -> dict[Goal, _Wish]:
        posterior, chains = self._posterior, _chains(self._posterior, line)
        solver, size = _Line(chains, self._stances, [self._methods] * len(chains)), len(chains) * posterior.years**2
        wishes = solver.wishes(goals, self._methods)
        if (len(self._whole) + 1) * size <= _WHOLE:
            self._whole[line] = solver
        elif (len(self._chains) + 1) * size <= _CHAINS:
            self._chains[line] = chains
        for chain, _ in chains:
            chain.lighten()
        return wishes

    def within(
        self, line: int, given: Mapping[Goal, Sequence[Allowed]], wishes: Mapping[Goal, _Wish]
    ) -> dict[Goal, Mix]:
        if line in self._whole:
            return self._whole[line].within(given, wishes)
        chains = self._chains.get(line) or _chains(self._posterior, line)
        needed = [
            sorted({method for share in shares for method in share}) for shares in zip(*given.values(), strict=True)
        ]
        mixes = _Line(chains, Stances(self._posterior, given), needed).within(given, wishes)
        for chain, _ in chains:
            chain.lighten()
        return mixes


def _fits(mix: Mix, shares: Sequence[Allowed]) -> bool:
    pairs = zip(mix.courses, shares, strict=True)
    return all(not one.method or (one.method in own and own[one.method][one.looks].all()) for one, own in pairs)


def search(
    posterior: Posterior, goals: Collection[Goal], methods: Sequence[Method], progress: Progress
) -> Mapping[Goal, Found]:
    """A goal that some line cannot reach is left out."""
    lines, zones, reached = posterior.study.system.lines, posterior.zones, sorted(goals)
    solver, first = _Lines(posterior, goals, methods), list[dict[Goal, _Wish]]()
    for line, like in enumerate(posterior.first_alike):
        progress(0.65 * line / lines)
        first.append(first[like] if like < line else solver.wishes(line, reached))
        if not (reached := [goal for goal in reached if goal in first[line]]):
            return {}
    every, given = calendars(posterior.years)[2].reshape(-1, posterior.years), {}
    for goal in reached:
        bids = [own for wishes in first for own in wishes[goal].bids]
        given[goal] = share_out(posterior, bids, np.unique(every[:, : goal.years], axis=0))
    last = {goal: [wishes[goal].plain for wishes in first] for goal in reached}
    for line, like in enumerate(posterior.first_alike):
        progress(0.65 + 0.35 * line / lines)
        own = {goal: shares[line * zones :][:zones] for goal, shares in given.items()}
        for goal in [goal for goal, shares in own.items() if _fits(first[line][goal].free, shares)]:
            last[goal][line], own[goal] = first[line][goal].free, []
        if own := {goal: shares for goal, shares in own.items() if any(shares)}:
            for goal, mix in solver.within(like, own, first[line]).items():
                last[goal][line] = mix
    found = {}
    for goal in reached:
        plain, unlimited = [one[goal].plain for one in first], [one[goal].free for one in first]
        found[goal] = Found(plain, unlimited, with_own_years(posterior, last[goal], unlimited))
    return found
