"""Sharing out campaigns and their budget. It is greedy: on each calendar, segments choose in the order of gain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Bools, Floats
from mooring_core.integrity.planning.lines import Mix
from mooring_core.integrity.planning.options import Method
from mooring_core.integrity.planning.prices import inspection_prices, spendable
from mooring_core.integrity.planning.segments import Allowed, Segment
from mooring_core.integrity.posterior import Posterior


@dataclass(frozen=True, eq=False)
class Bid:
    """The options of one method that would gain for a segment."""

    method: Method
    gains: Floats
    years: Bools  # shape (option, year)


def bids_of(segment: Segment, stance: int) -> list[Bid]:
    priced, bids = segment.priced, []
    gains = priced.costs[stance, 0] - priced.costs[stance]
    for method, span in priced.spans.items():
        if method and len(options := span.start + (gains[span] > 1e-9).nonzero()[0]):
            options = options[np.argsort(-gains[options], kind="stable")[::-1]]
            years = priced.used(np.full(len(options), stance), options)[:, : segment.renewal.stances.horizons[stance]]
            best = list(dict(zip(map(bytes, years), range(len(years)), strict=True)).values())
            bids.append(Bid(method, gains[options[best]], years[best]))
    return bids


def share_out(posterior: Posterior, bids: Sequence[Sequence[Bid]], calendars: Bools) -> list[Allowed]:
    """By segment. Each calendar is tried twice: with a year's mobilisation charged to the first to use it, and not."""
    study, prices = posterior.study, inspection_prices(posterior.study)
    mobilisation = study.service.mobilisation_cost * posterior.discounts[: calendars.shape[1]]
    left = np.where(np.r_[calendars, calendars], spendable(study), -1.0)
    charged = np.arange(len(left))[:, None] >= len(calendars)
    opened, gained, taken = np.zeros(left.shape, dtype=bool), np.zeros(len(left)), {}
    bidders = [segment for segment, own in enumerate(bids) if own]
    for segment in sorted(bidders, key=lambda one: -max(float(bid.gains.max()) for bid in bids[one])):
        posterior.pulse()
        own, fees = bids[segment], charged * ~opened * mobilisation
        nets = [bid.gains - np.where(left < prices[bid.method], 1e200, fees) @ bid.years.T.astype(float) for bid in own]
        choice = taken[segment] = np.hstack([np.zeros((len(left), 1)), *nets]).argmax(axis=1)
        years = np.vstack([np.zeros_like(opened[0]), *(bid.years for bid in own)])[choice]
        costs = np.concatenate([[0], *([prices[bid.method]] * len(bid.gains) for bid in own)])[choice]
        gained += np.concatenate([[0], *(bid.gains for bid in own)])[choice]
        left, opened = left - years * costs[:, None], opened | years
    best = np.argmax(gained - opened @ mobilisation)
    shares: list[Allowed] = [{} for _ in bids]
    for segment, choice in taken.items():
        shares[segment] = [{}, *({bid.method: years} for bid in bids[segment] for years in bid.years)][choice[best]]
    return shares


def with_own_years(posterior: Posterior, given: Sequence[Mix], unlimited: Sequence[Mix]) -> list[Mix]:
    """A line that its share serves badly gets the years that it wanted, if the budget allows and the vessel pays."""
    study, prices, mixes = posterior.study, inspection_prices(posterior.study), list(given)

    def spending(mix: Mix) -> Floats:
        """By year: the number of segments inspected, and their price."""
        return np.sum(
            [np.outer([1, prices[one.method] if one.method else 0], one.looks) for one in mix.courses], axis=0
        )

    total = np.sum([spending(mix) for mix in mixes], axis=0)
    mobilisation = study.service.mobilisation_cost * posterior.discounts[: total.shape[1]]
    for line in sorted(range(len(mixes)), key=lambda one: unlimited[one].cost - given[one].cost):
        changed = total - spending(given[line]) + spending(unlimited[line])
        dearer = (changed[0] > 0) @ mobilisation - (total[0] > 0) @ mobilisation
        if (changed[1][changed[0] > 0] <= spendable(study)).all() and unlimited[line].cost + dearer < given[line].cost:
            mixes[line], total = unlimited[line], changed
    return mixes
