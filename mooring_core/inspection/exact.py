"""The exact value of a small campaign.

The risk is linear in each segment's Pf. So it is worked out once with each inspected segment holding or failing,
and every outcome and repair is a blend of those corners.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.inspection.actions import Standing, published_actions
from mooring_core.inspection.model import FREE, REPAIRED, Model
from mooring_core.study.sections.inspection import LEVELS

MAX_EXACT_SEGMENTS = 4
_MAX_CORNER_STATES = 1_100_000


def is_small(model: Model, now: Standing, unseen: int) -> bool:
    return unseen <= MAX_EXACT_SEGMENTS and 2 ** (unseen + len(now.open)) * model.weights.size <= _MAX_CORNER_STATES


@dataclass(frozen=True, eq=False)
class Preposterior:
    """`costs` is P(outcome) x expected cost, by outcome, action and set of repairs. Bit i of a set is axis i."""

    probabilities: Floats
    costs: Floats
    untouched_risk: Floats  # by outcome, with no action and no open repair

    def _flat(self) -> Floats:
        return self.costs.reshape(len(self.costs), -1)

    def best(self, outcome: int | None = None) -> tuple[int, int]:
        """After an outcome, or without inspecting. Of equal costs the simplest action comes first."""
        costs = self._flat().sum(axis=0) if outcome is None else self._flat()[outcome]
        return divmod(int((costs <= costs.min() * (1 + 1e-12)).argmax()), self.costs.shape[2])

    @property
    def prior_cost(self) -> float:
        return float(self._flat().sum(axis=0).min())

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


def preposterior(model: Model, now: Standing, unseen: Sequence[int], given: int) -> Preposterior:
    """`given` is a segment of the line that the published actions name."""
    axes, zones, price = [*now.open, *unseen], model.shape[2], model.settings.repair_cost
    codes = now.codes.copy()
    codes.flat[axes] = FREE + np.arange(len(axes))
    others = tuple(set(range(zones)) - {model.zone_of(segment) for segment in unseen})
    likelihood = _likelihoods(model, unseen, others)
    probabilities = likelihood @ model.weights.sum(axis=others).ravel()
    actions, corners = published_actions(model, given), (2,) * len(axes)
    by_corner = []
    for action in actions:
        paid = action.price + price * sum(not action.covers.flat[segment] for segment in now.repaired)
        weighted = (model.risk(action.applied(codes)) + paid) * model.weights
        summed = weighted.sum(axis=tuple(zone - zones for zone in others))
        by_corner.append(np.broadcast_to(summed, corners + summed.shape[summed.ndim - zones + len(others) :]))
    costs = np.reshape(by_corner, (-1, likelihood.shape[1])) @ likelihood.T
    costs = costs.reshape(len(actions), *corners, -1)
    outcomes = np.indices((LEVELS,) * len(unseen)).reshape(len(unseen), len(probabilities))
    for axis, level in enumerate([*(model.findings[segment] for segment in now.open), *outcomes]):
        holds, fails = np.moveaxis(costs, -2 - axis, 0)
        added = fails - holds
        options = [holds + added * model.pf[level]]
        if model.settings.actions == "per_segment":
            options.append(holds + added * model.pf[REPAIRED] + price * probabilities)
        costs = np.stack(options, axis=-2 - axis)
    costs = np.moveaxis(costs.reshape(len(actions), -1, len(probabilities)), -1, 0)
    return Preposterior(probabilities, costs, costs[:, 0, 0] / np.maximum(probabilities, 1e-300))
