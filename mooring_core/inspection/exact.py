"""The exact value of a small campaign.

The risk is linear in each segment's Pf. So it is worked out once with each inspected segment holding or failing,
and every outcome and treatment is a blend of those corners.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats, Ints
from mooring_core.inspection.actions import KEEP, Action, price, prices, published_actions
from mooring_core.inspection.decisions import Decider
from mooring_core.inspection.model import FREE, NEW, REPAIRED, Model
from mooring_core.study.sections.integrity import LEVELS

MAX_EXACT_SEGMENTS = 4
_MAX_CORNER_STATES = 1_100_000
_MOST_OUTCOMES = 24  # that are decided in full, to find the actions worth weighing


def is_small(model: Model, unseen: int) -> bool:
    return unseen <= MAX_EXACT_SEGMENTS and 2**unseen * model.weights.size <= _MAX_CORNER_STATES


@dataclass(frozen=True, eq=False)
class Preposterior:
    """`costs` is P(outcome) x expected cost, by outcome, action and treatments of the inspected segments."""

    unseen: tuple[int, ...]
    actions: list[Action]
    probabilities: Floats
    costs: Floats
    untouched_risk: Floats  # by outcome

    def _flat(self) -> Floats:
        return self.costs.reshape(len(self.costs), -1)

    def best(self, outcome: int | None = None) -> tuple[int, int]:
        """After an outcome, or without inspecting. Of equal costs the simplest action comes first."""
        costs = self._flat().sum(axis=0) if outcome is None else self._flat()[outcome]
        return divmod(int((costs <= costs.min() * (1 + 1e-12)).argmax()), self.costs.shape[2])

    def action_after(self, outcome: int) -> Action:
        """With `per_segment`, where each inspected segment has a treatment of its own."""
        place, own = self.best(outcome)
        treatments = self.actions[place].treatments.copy()
        treatments.flat[list(self.unseen)] = np.unravel_index(own, (3,) * len(self.unseen))[::-1]
        return Action(treatments)

    @property
    def value(self) -> float:
        """As a sum of regrets, it is exactly zero where no outcome changes the decision."""
        blind = self.costs[:, *self.best()]
        regret = blind - self._flat().min(axis=1)
        return float(regret[regret > 1e-11 * blind].sum())

    @property
    def risk_sd(self) -> float:
        """How far the outcome moves the expected risk. Its square is the variance that inspecting removes."""
        deviation = self.untouched_risk - self.probabilities @ self.untouched_risk
        return float(np.sqrt(self.probabilities @ deviation**2))


def _likelihoods(model: Model, unseen: Sequence[int], others: tuple[int, ...]) -> Floats:
    """P(outcome | temperatures of the zones inspected), shape (outcome, temperatures)."""
    table = np.ones((1, *(1 if axis in others else size for axis, size in enumerate(model.weights.shape))))
    for segment in unseen:
        zone = model.zone_of(segment)
        by_level = model.levels[zone].T.reshape(LEVELS, *(-1 if axis == zone else 1 for axis in range(model.shape[2])))
        table = (table[:, None] * by_level).reshape(-1, *table.shape[1:])
    return table.reshape(len(table), -1)


def _actions_on_the_rest(decider: Decider, blind: Action, seen: dict[int, Ints], probabilities: Floats) -> list[Action]:
    """Doing nothing, and what is best for the segments not inspected after good, bad and likely outcomes."""
    pfs = decider.believed(seen)
    if len(probabilities) > _MOST_OUTCOMES:
        rest = np.delete(pfs.reshape(-1, len(probabilities)), list(seen), axis=0).sum(axis=0)
        order = rest.argsort()
        shares = ndtr(np.linspace(-3, 3, _MOST_OUTCOMES))
        pfs = pfs[..., order[np.searchsorted(probabilities[order].cumsum()[:-1], shares)]]
    found = np.array([0 * blind.treatments, blind.treatments, *np.moveaxis(decider.decide(pfs, 0), -1, 0)])
    found.reshape(len(found), -1)[:, list(seen)] = KEEP
    return [Action(treatments) for treatments in {one.tobytes(): one for one in found}.values()]


def preposterior(decider: Decider, blind: Action, unseen: Sequence[int], given: int) -> Preposterior:
    """`given` is a segment of the line that the published actions name."""
    model = decider.model
    codes, zones, corners = model.codes.copy(), model.shape[2], (2,) * len(unseen)
    codes.flat[list(unseen)] = FREE + np.arange(len(unseen))
    others = tuple(set(range(zones)) - {model.zone_of(segment) for segment in unseen})
    likelihood = _likelihoods(model, unseen, others)
    probabilities = likelihood @ model.weights.sum(axis=others).ravel()
    seen = dict(zip(unseen, np.indices((LEVELS,) * len(unseen)).reshape(len(unseen), len(probabilities)), strict=True))
    actions = (
        _actions_on_the_rest(decider, blind, seen, probabilities)
        if model.per_segment
        else published_actions(model, given)
    )
    by_corner = []
    for action in actions:
        weighted = (model.risk(action.applied(codes)) + price(model, action)) * model.weights
        summed = weighted.sum(axis=tuple(zone - zones for zone in others))
        by_corner.append(np.broadcast_to(summed, corners + summed.shape[summed.ndim - zones + len(others) :]))
    costs = np.reshape(by_corner, (-1, likelihood.shape[1])) @ likelihood.T
    costs = costs.reshape(len(actions), *corners, -1)
    for axis, (segment, level) in enumerate(seen.items()):
        holds, fails = np.moveaxis(costs, -2 - axis, 0)
        states: list[Any] = [level, REPAIRED, NEW] if model.per_segment else [level]
        options = [
            holds + (fails - holds) * model.pf[segment, state] + paid * probabilities
            for state, paid in zip(states, prices(model), strict=False)
        ]
        costs = np.stack(options, axis=-2 - axis)
    costs = np.moveaxis(costs.reshape(len(actions), -1, len(probabilities)), -1, 0)
    return Preposterior(
        tuple(unseen), actions, probabilities, costs, costs[:, 0, 0] / np.maximum(probabilities, 1e-300)
    )
