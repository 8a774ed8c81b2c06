"""The exact value of a small campaign.

The risk is linear in each segment's Pf. So it is worked out once with each inspected segment holding or failing,
and every outcome and treatment is a blend of those corners.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats, Ints
from mooring_core.inspection.actions import KEEP, Action, applied, price, prices, published_actions
from mooring_core.inspection.decisions import Decider, first_least
from mooring_core.inspection.model import Model
from mooring_core.inspection.risks import FAILS, HOLDS, NEW, REPAIRED
from mooring_core.study.sections.integrity import LEVELS

MAX_EXACT_SEGMENTS = 4
_MAX_CORNER_STATES = 1_100_000
_MOST_OUTCOMES = 24  # that are decided in full, to find the actions worth weighing


def is_small(model: Model, unseen: int) -> bool:
    return unseen <= MAX_EXACT_SEGMENTS and 2**unseen * model.weights.size <= _MAX_CORNER_STATES


def regret(blind: Floats, informed: Floats) -> Floats:
    """Summed over outcomes, on the last axis. It is exactly zero where no outcome changes the decision."""
    saved = blind - informed
    return (saved * (saved > 1e-11 * blind)).sum(axis=-1)


def _by_outcome(model: Model, unseen: Sequence[int], sums: Floats) -> Floats:
    """From sums with a last axis for each zone inspected, the same with one last axis of outcomes."""
    lead = sums.shape[: -len(zones := sorted({model.zone_of(segment) for segment in unseen}))]
    order = [place for zone in zones for place, segment in enumerate(unseen) if model.zone_of(segment) == zone]
    for zone in zones:
        table = np.ones((len(model.levels[zone]), 1))
        for _ in range(sum(model.zone_of(segment) == zone for segment in unseen)):
            table = (table[..., None] * model.levels[zone][:, None]).reshape(len(table), -1)
        sums = np.tensordot(sums, table, (len(lead), 0))
    return sums.reshape(-1, *[LEVELS] * len(unseen)).transpose(0, *np.argsort(order) + 1).reshape(*lead, -1)


def _rising(values: Floats) -> Ints:
    """Their order. Those that are equal but for rounding keep theirs, so that every machine picks the same."""
    order = values.argsort()
    ranks = np.r_[0, np.cumsum(np.diff(values[order]) > 1e-11 * values[order][1:])]
    return order[np.lexsort((order, ranks))]


def _actions_on_the_rest(decider: Decider, blind: Action, seen: dict[int, Ints], probabilities: Floats) -> list[Ints]:
    """Doing nothing, and what is best for the segments not inspected after good, bad and likely outcomes."""
    pfs = decider.believed(seen)
    if len(probabilities) > _MOST_OUTCOMES:
        rest = np.delete(pfs.reshape(-1, len(probabilities)), list(seen), axis=0).sum(axis=0)
        order = _rising(rest)
        shares = ndtr(np.linspace(-3, 3, _MOST_OUTCOMES))
        pfs = pfs[..., order[np.searchsorted(probabilities[order].cumsum()[:-1], shares)]]
    found = np.array([0 * blind.treatments, blind.treatments, *np.moveaxis(decider.decide(pfs, 0), -1, 0)])
    found.reshape(len(found), -1)[:, list(seen)] = KEEP
    return list({one.tobytes(): one for one in found}.values())


def _corners(model: Model, unseen: Sequence[int], treatments: Ints, groups: Ints, sizes: list[int]) -> Floats:
    """The weighted risk after an action, with an axis for each segment's fate and each inspected zone's temperature."""
    first, *others = unseen
    fates = np.indices((2,) * len(others)).reshape(len(others), 2 ** len(others)).T
    states = np.tile(model.codes.ravel(), (len(fates), 1))
    states[:, first], states[:, others] = HOLDS, np.where(fates, FAILS, HOLDS)
    states = applied(treatments.ravel(), states)
    sums = model.risks.summed(states, np.full(len(states), first), groups, int(np.prod(sizes)), model.costs)
    holds, added = sums.swapaxes(0, 1)
    return np.reshape([holds, holds + added * (treatments.flat[first] == KEEP)], [2] * len(unseen) + sizes)


def exact_value(decider: Decider, model: Model, blind: Action, unseen: Sequence[int], given: int) -> float:
    """`model` is the decider's, or that thinned. `given` is a segment of the line that the published actions name."""
    if not unseen:
        return 0.0
    zones = sorted({model.zone_of(segment) for segment in unseen})
    sizes = [len(model.levels[zone]) for zone in zones]
    places = [(np.cumsum(model.zones[zone] > 0) - 1)[model.sets.temperatures[zone]] for zone in zones]
    groups = np.array([np.ravel_multi_index(places, sizes)] * model.shape[2])
    belief = np.bincount(groups[0].ravel(), model.sets.weights.ravel(), int(np.prod(sizes)))
    probabilities = _by_outcome(model, unseen, belief.reshape(sizes))
    seen = dict(zip(unseen, np.indices((LEVELS,) * len(unseen)).reshape(len(unseen), -1), strict=True))
    actions = (
        _actions_on_the_rest(decider, blind, seen, probabilities)
        if model.per_segment
        else [action.treatments for action in published_actions(model, given)]
    )
    # P(outcome) x expected cost, of the best action for each outcome and of the best for all.
    informed = uninformed = np.full(len(probabilities), np.inf)
    for treatments in actions:
        costs = _by_outcome(model, unseen, _corners(model, unseen, treatments, groups, sizes))
        costs = (costs + price(model, treatments.ravel()) * probabilities)[None]
        for segment, level in seen.items():
            holds, added = costs[:, 0], costs[:, 1] - costs[:, 0]
            states: list[Any] = [level, REPAIRED, NEW] if model.per_segment else [level]
            options = zip(states, prices(model), strict=False)
            costs = np.concatenate(
                [holds + added * model.pf[segment, to] + paid * probabilities for to, paid in options]
            )
        informed, cheapest = np.minimum(informed, costs.min(axis=0)), costs[first_least(costs.sum(axis=1))]
        uninformed = cheapest if cheapest.sum() * (1 + 1e-12) < uninformed.sum() else uninformed
    return float(regret(uninformed, informed))
