"""The value of a campaign of any size, by seeded sampling of temperatures and findings.

Each sample's decision follows a rule that can be followed in practice and is all but optimal, so the estimate errs
low if at all.
"""

from collections.abc import Sequence

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.inspection.actions import Action
from mooring_core.inspection.decisions import Decider

BATCH = 1000


def _gains(decider: Decider, unseen: Sequence[int], given: int, blind: Action, seed: int) -> Floats:
    model = decider.model
    drawn = np.random.default_rng(seed).choice(model.weights.size, BATCH, p=model.weights.ravel() / model.weights.sum())
    truth = [levels[at] for levels, at in zip(model.levels, np.unravel_index(drawn, model.weights.shape), strict=True)]
    below, seen = [levels.cumsum(axis=1)[:, :-1] for levels in truth], {}
    for segment in unseen:
        # Evenly spread, and the same for a segment in any campaign, so that campaigns compare with little noise.
        random = np.random.default_rng([seed, segment + 1])
        chance = (random.permutation(BATCH) + random.random(BATCH)) / BATCH
        seen[segment] = (below[model.zone_of(segment)] < chance[:, None]).sum(axis=1)
    true = decider.with_seen(decider.pfs(np.array(truth)), seen)
    informed = decider.decide(decider.believed(seen), given)
    return decider.cost(true, blind.treatments[..., None]) - decider.cost(true, informed)


def sampled_value(
    decider: Decider, unseen: Sequence[int], given: int, blind: Action, seeds: range
) -> tuple[float, float]:
    """The value and its standard error, from BATCH samples for each seed."""
    model, gains = decider.model, np.concatenate([_gains(decider, unseen, given, blind, seed) for seed in seeds])
    gains[np.abs(gains) < 1e-12 * model.mean(model.risk(model.codes))] = 0
    return max(float(gains.mean()), 0.0), float(gains.std() / np.sqrt(len(gains)))
