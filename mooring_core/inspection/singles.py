"""The exact value of inspecting one segment, for many segments at once.

The risk is linear in the segment's Pf, so each action is worked out once, with a slope, for all levels and treatments.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.inspection.actions import KEEP, applied, price, prices, published_treatments
from mooring_core.inspection.decisions import Decider, first_least
from mooring_core.inspection.exact import regret
from mooring_core.inspection.model import Model
from mooring_core.inspection.risks import HOLDS
from mooring_core.study.sections.integrity import LEVELS

_SEGMENTS, _STATES = 144, 2000  # at a time


@dataclass(frozen=True, eq=False)
class Single:
    """The last three are by the level found."""

    segment: int
    value: float
    risk_sd: float  # how far the finding moves the expected risk; its square is the variance that inspecting removes
    probabilities: list[float]
    choices: list[int]  # the best action's place among the paper's
    treatments: Ints  # or the best with `per_segment`


def _found_best(decider: Decider, segments: Ints) -> Ints:
    """Doing nothing, the best without inspecting and the best after each level. Shape (segment, action, segment)."""
    model, count = decider.model, len(segments)
    zones, told = model.shape[2], np.repeat((model.zones > 0)[..., None], model.shape[2] * LEVELS, axis=2) * 1.0
    for zone in range(zones):
        own = told[zone, :, zone * LEVELS : (zone + 1) * LEVELS]
        own *= model.level_table
        own /= np.maximum(own.max(axis=0), 1e-300)
    pfs = decider.pfs(decider.levels_given(told)).reshape(-1, zones, LEVELS).take(segments % zones, axis=1)
    pfs[segments, np.arange(count)] = model.pf[segments, :LEVELS]
    actions = np.zeros((count, 2 + LEVELS, len(pfs)), dtype=np.int8)
    actions[:, 1] = decider.blind(0).treatments.ravel()
    actions[:, 2:] = decider.decide(pfs.reshape(*model.shape, -1), 0, count).reshape(pfs.shape).transpose(1, 2, 0)
    return actions


def _risks(model: Model, segments: Ints, actions: Ints, places: Ints, slots: Ints) -> Floats:
    """P(level) x the risk if the segment holds, and x what its failure adds. Shape (segment, action, 2, level).

    Only those at `places` and `slots` on the first two axes are worked out, in that order.
    """
    risks = np.zeros((*actions.shape[:2], 2, LEVELS))
    for first in range(0, len(places), _STATES):
        some = places[first : first + _STATES], slots[first : first + _STATES]
        states, focus = applied(actions[some], model.codes.ravel()), segments[some[0]]
        states[np.arange(len(states)), focus] = HOLDS
        sums = model.risks.summed(states, focus, model.sets.temperatures, len(model.level_table), model.costs)
        risks[some] = (sums.reshape(-1, sums.shape[2]) @ model.level_table).reshape(-1, 2, LEVELS)
    return risks


def _solved(decider: Decider, model: Model, segments: Ints) -> Iterator[Single]:
    each = np.arange(len(segments))
    lines, zones = np.divmod(segments, model.shape[2])
    if model.per_segment:
        actions, own = _found_best(decider, segments), np.arange(3)
    else:
        actions = np.array([published_treatments(model, line) for line in lines.tolist()])
        own = actions[each, :, segments][:, None, :, None]
    # The actions in one slot differ little if they follow findings in one zone, or are the paper's and start alike.
    kinds = zones.repeat(actions.shape[1]).reshape(actions.shape[:2]) if model.per_segment else actions.argmax(axis=2)
    actions[each, :, segments] = KEEP
    new = np.ones(actions.shape[:2], dtype=bool)
    for slot in range(1, actions.shape[1]) if model.per_segment else ():
        new[:, slot] = (actions[:, :slot] != actions[:, slot, None]).any(axis=2).all(axis=1)
    places, slots = np.nonzero(new)
    order = np.lexsort((kinds[new], slots))
    holds, added = _risks(model, segments, actions, places[order], slots[order]).transpose(2, 0, 3, 1)[..., None]
    chances = (model.beliefs @ model.level_table)[zones]
    # Axes: the segment inspected, the level found, the action on the other segments, and the segment's own treatment.
    pfs = model.pf[segments[:, None, None, None], applied(own, np.arange(LEVELS)[:, None, None])]
    paid = price(model, actions)[:, None, :, None] + prices(model)[own]
    costs = np.where(new[:, None, :, None], holds + added * pfs + chances[..., None, None] * paid, np.inf)
    costs = costs.reshape(len(segments), LEVELS, -1)
    values = regret(costs[each, :, first_least(costs.sum(axis=1))], costs.min(axis=2))
    untouched = costs[..., 0] / np.maximum(chances, 1e-300)
    spreads = np.sqrt((chances * (untouched - (chances * untouched).sum(axis=1, keepdims=True)) ** 2).sum(axis=1))
    choices, treated = np.divmod(first_least(costs), own.shape[-1])
    best = actions[each[:, None], choices]
    best[each, :, segments] = treated
    columns = (column.tolist() for column in (segments, values, spreads, chances, choices))
    return map(Single, *columns, best.reshape(len(segments), LEVELS, *model.shape))


def singles(decider: Decider, model: Model, segments: Sequence[int]) -> Iterator[Single]:
    """In an order of their own. `model` is the decider's, or that thinned."""
    ordered = sorted(segments, key=model.zone_of if model.per_segment else int)
    step = _SEGMENTS if model.per_segment else len(model.names)
    for first in range(0, len(ordered), step):
        yield from _solved(decider, model, np.array(ordered[first : first + step]))
