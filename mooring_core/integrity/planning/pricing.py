"""What each way to inspect a segment costs under each stance, if every branch ends in its best year."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.integrity.planning.options import Method, Options
from mooring_core.integrity.planning.renewal import Renewal

_NEGLIGIBLE = 1e-7  # a branch's probability
_BARRED = 1e100  # the cost of what may not be done; infinity would spoil a product with zero


class Priced:
    """The options of all methods in one list, the first without inspection, and all their branches in another."""

    def __init__(self, families: Sequence[Options], renewal: Renewal, payments: Sequence[Floats]) -> None:
        """`payments` are for one inspection in each year, by family."""
        self._renewal, stances, years = renewal, renewal.stances, renewal.stays.shape[1]
        counts = [len(one.looks) for one in families]
        self.families, self.family = families, np.arange(len(families)).repeat(counts)
        self._spans = {
            one.method: slice(*ends) for one, ends in zip(families, pairwise([0, *accumulate(counts)]), strict=True)
        }
        self.looks = np.concatenate([one.looks for one in families])
        self.starts = self.looks.argmax(axis=1)
        self.repeats = np.repeat([one.method == "cracks" for one in families], counts)
        self._sizes = np.repeat([one.intact.shape[1] for one in families], counts)
        self._firsts = self._sizes.cumsum() - self._sizes
        self.intact = np.concatenate([one.intact.reshape(-1, years + 1) for one in families])
        self.hazard = np.concatenate([one.hazard.reshape(-1, years) for one in families])
        self.hazard *= self.intact[:, :-1] > _NEGLIGIBLE
        self._peaks, repeats = np.maximum.accumulate(self.hazard, axis=1), self.repeats.repeat(self._sizes)
        self._earliest = (self.starts + self.repeats).repeat(self._sizes)
        paid = np.concatenate([one.looks * own for one, own in zip(families, payments, strict=True)])
        paid = paid.repeat(self._sizes, axis=0) * self.intact[:, :-1]
        self.paid_once = paid.sum(axis=1) * ~repeats  # even if the chain then goes at once
        # By branch and year: P(fatigue), P(overload), P(replaced for a crack), and what is paid to keep looking.
        self.flows = np.empty((4, *paid.shape))
        for flow, kind in zip(self.flows, ("fatigue", "overload", "found"), strict=False):
            np.concatenate([getattr(one, kind).reshape(-1, years) for one in families], out=flow)
        self.flows[3] = paid * repeats[:, None]
        self._prices = np.array([renewal.fatigue, stances.overload, renewal.replacing[:, :-1], stances.within])
        soonest = np.repeat([one.soonest for one in families], counts)
        usable = (soonest <= self.starts) & (self.starts < stances.horizons[:, None])
        first_paid = np.add.reduceat(paid[np.arange(len(paid)), self.starts.repeat(self._sizes)], self._firsts)
        self.costs = self._costs(usable, first_paid)

    def _costs(self, usable: Bools, first_paid: Floats) -> Floats:
        """Shape (stance, option). Inspections are left infinite under a stance in which none could gain.

        That is so if each costs more than all that is at stake, or if a limit of zero has the chain replaced at once.
        """
        costs, limits = np.full(usable.shape, np.inf), self._renewal.stances.limits
        costs[:, 0] = self._ends(np.arange(len(usable)), np.zeros(len(usable), dtype=np.intp)).min(axis=1)
        gaining = ((costs[:, :1] > first_paid) & usable)[:, 1:].any(axis=1) & ((limits > 0) | (self.hazard[0, 0] == 0))
        if len(some := gaining.nonzero()[0]):
            inspected = np.add.reduceat(self._least(some) + self.paid_once, self._firsts, axis=1)
            costs[some, 1:] = np.where(usable[some], inspected, np.inf)[:, 1:]
        return costs

    def _least(self, some: Ints) -> Floats:
        """The cost of each branch's best end, shape (stance, branch). Going year by year keeps the tables small."""
        ladder, horizons = self._renewal.stances.ladder, self._renewal.stances.horizons[some]
        flows, prices = self.flows.transpose(2, 0, 1).copy(), self._prices[:, some].T.copy()
        # The cost of ending is a product of these two: the replacement, too early an end, and each limit passed.
        facts = np.empty((len(flows) + 1, 2 + len(ladder), len(self.intact)))
        facts[:, 0], facts[:, 1], facts[0, 2:] = self.intact.T, np.arange(len(facts))[:, None] < self._earliest, 0
        facts[1:, 2:] = self._peaks.T.copy()[:, None] > ladder[:, None]
        charges = np.empty((len(facts), len(some), facts.shape[1]))
        charges[..., 0], charges[..., 1] = self._renewal.replacing[some].T, _BARRED
        charges[..., 2:] = _BARRED * (self._renewal.stances.limits[some, None] == ladder)
        least = charges[0] @ facts[0]
        spent = np.zeros_like(least)
        for year, first in enumerate(horizons.searchsorted(np.arange(horizons[-1]), "right").tolist()):
            so_far, best = spent[first:], least[first:]
            so_far += prices[year, first:] @ flows[year]
            ending = charges[year + 1, first:] @ facts[year + 1]
            ending += so_far
            np.minimum(best, ending, out=best)
        return least

    def origin(self, option: int) -> tuple[Options, int]:
        """Its family, and its place there."""
        family = self.families[self.family[option]]
        return family, option - self._spans[family.method].start

    def branches(self, options: Ints) -> tuple[Ints, Ints, Ints]:
        """Those of some options in a row; the place of each one's option; and where each option's begin."""
        sizes = self._sizes[options]
        owners, firsts = np.arange(len(options)).repeat(sizes), sizes.cumsum() - sizes
        return (self._firsts[options] - firsts)[owners] + np.arange(len(owners)), owners, firsts

    def _ends(self, stances: Ints, branches: Ints) -> Floats:
        """The cost of ending each branch in each year under its stance."""
        every, years = self._renewal.stances, np.arange(self.intact.shape[1])
        costs = self.intact[branches] * self._renewal.replacing[stances]
        costs[:, 1:] += np.einsum("kby,kby->by", self.flows.take(branches, 1), self._prices.take(stances, 1)).cumsum(1)
        barred = years < self._earliest[branches, None]
        barred[:, 1:] |= (self._peaks[branches] > every.limits[stances, None]) | ~every.within[stances]
        costs[barred] = np.inf
        return costs

    def stops(self, stances: Ints, branches: Ints) -> Ints:
        """The year in which each branch ends under its stance: the latest of the cheapest."""
        return self.hazard.shape[1] - self._ends(stances, branches)[:, ::-1].argmin(axis=1)

    def used(self, stances: Ints, options: Ints) -> Bools:
        """The years in which each option does inspect under its stance."""
        looks, repeats = self.looks[options], self.repeats[options]
        if repeats.any():
            stops = self.stops(stances[repeats], self._firsts[options[repeats]])
            looks[repeats] &= np.arange(looks.shape[1]) < stops[:, None]
        return looks

    def best(self, stances: range, allowed: Mapping[Method, Bools]) -> Ints:
        """The cheapest option under each stance, of those that inspect only in the years allowed."""
        if not allowed:
            return np.zeros(len(stances), dtype=np.intp)
        own = self.costs[stances.start : stances.stop]
        costs = np.full(own.shape, np.inf)
        costs[:, 0] = own[:, 0] * (1 - 1e-7)  # an inspection must gain more than the rounding
        for method, years in allowed.items():
            if (span := self._spans.get(method)) and years.all():
                costs[:, span] = own[:, span]
            elif span:
                begins = years[np.minimum(self.starts[span], len(years) - 1)]
                places, options = np.nonzero((own[:, span] < costs[:, :1]) & begins)
                options += span.start
                fits = ~(self.used(places + stances.start, options)[:, : len(years)] & ~years).any(axis=1)
                costs[places[fits], options[fits]] = own[places[fits], options[fits]]
        return costs.argmin(axis=1)
