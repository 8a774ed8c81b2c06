"""Sharing out campaigns and their budget. It is greedy: on each calendar, segments choose in the order of gain."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.integrity.planning.lines import Mix
from mooring_core.integrity.planning.options import Method
from mooring_core.integrity.planning.prices import inspection_prices, spendable
from mooring_core.integrity.planning.segments import Allowed, Segment
from mooring_core.integrity.posterior import Posterior


@dataclass(frozen=True, eq=False)
class Bid:
    """The options that would gain for a segment, after a first one that does nothing."""

    methods: tuple[Method | None, ...]
    prices: Floats  # of one inspection, by method
    method: Ints  # of each option, in rising order
    gains: Floats
    years: Bools  # shape (option, year)


def bid_of(segment: Segment, stance: int) -> Bid | None:
    """Of the options that use one method in the same years, only the best is offered."""
    priced, years = segment.priced, segment.renewal.stances.horizons[stance]
    gains = priced.costs[stance, 0] - priced.costs[stance]
    if not len(options := (gains > 1e-9).nonzero()[0]):
        return None
    options = np.append(0, options[np.lexsort((-options, gains[options], priced.family[options]))])
    used, family = priced.used(np.full(len(options), stance), options)[:, :years], priced.family[options]
    patterns = np.column_stack([family.astype(np.uint8), np.packbits(used, axis=1)])
    rows = patterns.view(f"V{patterns.shape[1]}").ravel().tolist()
    best = np.fromiter(dict(zip(rows, range(len(rows)), strict=True)).values(), np.intp)
    methods = tuple(one.method for one in priced.families)
    prices = np.array([segment.prices[method] for method in methods])
    return Bid(methods, prices, family[best], gains[options[best]], used[best])


def share_out(posterior: Posterior, bids: Sequence[Bid | None], calendars: Bools) -> list[Allowed]:
    """By segment. Each calendar is tried twice: with a year's mobilisation charged to the first to use it, and not."""
    mobilisation = posterior.study.service.mobilisation_cost * posterior.discounts[: calendars.shape[1]]
    left = np.where(np.concatenate([calendars, calendars]), spendable(posterior.study), -1.0)
    charges = (np.arange(len(left))[:, None] >= len(calendars)) * mobilisation
    opened, gained, taken = np.zeros(left.shape, dtype=bool), np.zeros(len(left)), []
    bidders = [(segment, bid) for segment, bid in enumerate(bids) if bid]
    for segment, bid in sorted(bidders, key=lambda one: -one[1].gains.max()):
        posterior.pulse()
        fees, nets = charges * ~opened, np.zeros((len(left), len(bid.gains)))
        firsts = bid.method.searchsorted(np.arange(1, len(bid.methods) + 1)).tolist()
        for price, own in zip(bid.prices[1:], map(slice, firsts, firsts[1:]), strict=True):
            nets[:, own] = bid.gains[own] - np.where(left < price, 1e200, fees) @ bid.years[own].T.astype(float)
        choice = nets.argmax(axis=1)
        taken.append((segment, bid, choice))
        years = bid.years[choice]
        gained, left, opened = (
            gained + bid.gains[choice],
            left - years * bid.prices[bid.method[choice], None],
            opened | years,
        )
    best = np.argmax(gained - opened @ mobilisation)
    shares: list[Allowed] = [{} for _ in bids]
    for segment, bid, choice in taken:
        if method := bid.methods[bid.method[choice[best]]]:
            shares[segment] = {method: bid.years[choice[best]]}
    return shares


def with_own_years(posterior: Posterior, given: Sequence[Mix], unlimited: Sequence[Mix]) -> list[Mix]:
    """A line that its share serves badly gets the years that it wanted, if the budget allows and the vessel pays."""
    study, prices, mixes = posterior.study, inspection_prices(posterior.study), list(given)

    @cache
    def spending(mix: Mix) -> Floats:
        """By year: the number of segments inspected, and their price."""
        each = np.array([(1, prices[one.method] if one.method else 0) for one in mix.courses], dtype=float)
        return each.T @ np.array([one.looks for one in mix.courses])

    total = np.sum([spending(mix) for mix in mixes], axis=0)
    mobilisation = study.service.mobilisation_cost * posterior.discounts[: total.shape[1]]
    for line in sorted(range(len(mixes)), key=lambda one: unlimited[one].cost - given[one].cost):
        changed = total - spending(given[line]) + spending(unlimited[line])
        dearer = (changed[0] > 0) @ mobilisation - (total[0] > 0) @ mobilisation
        if (changed[1][changed[0] > 0] <= spendable(study)).all() and unlimited[line].cost + dearer < given[line].cost:
            mixes[line], total = unlimited[line], changed
    return mixes
