"""The value of a campaign of any size, by seeded sampling of temperatures and findings.

Each sample's decision follows a rule that can be followed in practice and is all but optimal, so the estimate errs
low if at all.
"""

from collections.abc import Sequence

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.inspection.actions import Action
from mooring_core.inspection.decisions import Decider

BATCH = 1000


class Sampler:
    """It keeps its draws, which are the same in any campaign, so that campaigns compare with little noise."""

    def __init__(self, decider: Decider) -> None:
        self._decider = decider
        self._truths: dict[int, Floats] = {}
        self._found: dict[tuple[int, int], Ints] = {}

    def _truth(self, seed: int) -> Floats:
        """P(level) at the temperatures drawn, shape (zone, level, sample)."""
        if seed not in self._truths:
            weights, levels = self._decider.model.weights, self._decider.model.levels
            drawn = np.random.default_rng(seed).choice(weights.size, BATCH, p=weights.ravel() / weights.sum())
            places = np.unravel_index(drawn, weights.shape)
            self._truths[seed] = np.array([table.T[:, at] for table, at in zip(levels, places, strict=True)])
        return self._truths[seed]

    def _finding(self, seed: int, segment: int) -> Ints:
        """Evenly spread."""
        if (seed, segment) not in self._found:
            random = np.random.default_rng([seed, segment + 1])
            chance = (random.permutation(BATCH) + random.random(BATCH)) / BATCH
            below = self._truth(seed)[self._decider.model.zone_of(segment), :-1].cumsum(axis=0)
            self._found[seed, segment] = (below < chance).sum(axis=0, dtype=np.int8)
        return self._found[seed, segment]

    def _gains(self, unseen: Sequence[int], given: int, blind: Action, seed: int) -> Floats:
        decider, seen = self._decider, {segment: self._finding(seed, segment) for segment in unseen}
        informed = decider.decide(decider.believed(seen), given)
        true = decider.with_seen(decider.pfs(self._truth(seed)), seen)
        return decider.cost(true, blind.treatments[..., None]) - decider.cost(true, informed)

    def value(self, unseen: Sequence[int], given: int, blind: Action, seeds: range) -> tuple[float, float]:
        """The value and its standard error, from BATCH samples for each seed."""
        model, gains = self._decider.model, np.concatenate([self._gains(unseen, given, blind, seed) for seed in seeds])
        gains[np.abs(gains) < 1e-12 * model.risk(model.codes)] = 0
        return max(float(gains.mean()), 0.0), float(gains.std() / np.sqrt(len(gains)))
