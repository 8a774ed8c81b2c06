"""The value of a campaign of any size, by seeded sampling of temperatures and findings.

Each sample's decision is made on the segments' updated Pf, and is then charged its true expected cost. That rule
can be followed in practice and is all but optimal, so the estimate errs low if at all.
"""

from collections.abc import Sequence

import numpy as np
from opt_einsum import contract

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.inspection.actions import Action, published_actions
from mooring_core.inspection.model import REPAIRED, Model, lost_counts

BATCH = 1000


class Decider:
    """Arrays of segments' Pf have shape (cluster, line, zone, sample)."""

    def __init__(self, model: Model, inspected: Sequence[int], given: int) -> None:
        self.model, self.actions = model, published_actions(model, given)
        self._repairable = np.zeros((*model.shape, 1), dtype=bool)
        self._repairable.flat[[*model.findings, *inspected]] = model.settings.actions == "per_segment"

    def pfs(self, by_zone: Floats) -> Floats:
        """From the Pf of a segment not yet seen, shape (zone, sample)."""
        pfs = np.tile(by_zone, (*self.model.shape[:2], 1, 1))
        for segment, level in self.model.findings.items():
            pfs.reshape(-1, pfs.shape[-1])[segment] = self.model.pf[level]
        return pfs

    def _cluster_pf(self, lines: Floats, lost_already: int = 0) -> Floats:
        counts = lost_counts(list(lines.swapaxes(0, 1)))
        return np.asarray(sum(n * pf for n, pf in zip(counts, self.model.cluster_pf[lost_already:], strict=False)))

    def cost(self, pfs: Floats, action: Action, repairs: Bools) -> Floats:
        model, covers = self.model, action.covers[..., None]
        repairs = repairs & ~covers
        lines = 1 - (1 - np.where(covers | repairs, model.pf[REPAIRED], pfs)).prod(2)
        system = 1 - (1 - self._cluster_pf(lines)).prod(axis=0)
        paid = action.price + model.settings.repair_cost * repairs.sum(axis=(0, 1, 2))
        return paid + model.line_cost * lines.sum(axis=(0, 1)) + model.study.consequence.system_failure * system

    def _repairs(self, pfs: Floats) -> Bools:
        """Those that pay, each given the others. Lines take turns, so that the cost can only fall."""
        model, repairs = self.model, np.zeros(pfs.shape, dtype=bool)
        holds = 1 - pfs
        for line in 2 * list(np.flatnonzero(self._repairable.any(axis=(0, 2, 3)))):
            lines = 1 - holds.prod(axis=2)
            others, standing = np.delete(lines, line, axis=1), np.maximum(1 - self._cluster_pf(lines), 1e-12)
            system = (self._cluster_pf(others, 1) - self._cluster_pf(others)) * standing.prod(axis=0) / standing
            at_stake = model.line_cost + model.study.consequence.system_failure * system
            for zone in np.flatnonzero(self._repairable[:, line].any(axis=(0, 2))):
                rest = np.delete(holds[:, line], zone, axis=1).prod(axis=1)
                pays = (pfs[:, line, zone] - model.pf[REPAIRED]) * rest * at_stake > model.settings.repair_cost
                repairs[:, line, zone] = pays & self._repairable[:, line, zone]
                holds[:, line, zone] = 1 - np.where(repairs[:, line, zone], model.pf[REPAIRED], pfs[:, line, zone])
        return repairs

    def decide(self, pfs: Floats) -> tuple[Ints, Bools]:
        repairs = self._repairs(pfs)
        return np.argmin([self.cost(pfs, action, repairs) for action in self.actions], axis=0), repairs

    def blind(self) -> tuple[Action, Bools]:
        model = self.model
        by_zone = [[model.temperature_belief(z) @ levels @ model.pf] for z, levels in enumerate(model.levels)]
        choice, repairs = self.decide(self.pfs(np.array(by_zone)))
        return self.actions[choice[0]], repairs


def _updated(model: Model, likelihoods: list[Floats]) -> Floats:
    """The Pf of a segment not seen, shape (zone, sample), from zones' likelihoods of shape (sample, temperature)."""
    zones = list(range(1, model.shape[2] + 1))
    operands = [part for zone, table in zip(zones, likelihoods, strict=True) for part in (table, [0, zone])]
    beliefs = [contract(model.weights, zones, *operands, [0, zone]) for zone in zones]
    return np.array([b @ levels @ model.pf / b.sum(1) for b, levels in zip(beliefs, model.levels, strict=True)])


def _gains(decider: Decider, unseen: Sequence[int], blind: tuple[Action, Bools], seed: int) -> Floats:
    model = decider.model
    drawn = np.random.default_rng(seed).choice(model.weights.size, BATCH, p=model.weights.ravel() / model.weights.sum())
    truth = [levels[at] for levels, at in zip(model.levels, np.unravel_index(drawn, model.weights.shape), strict=True)]
    likelihoods, seen = [np.ones((BATCH, len(levels))) for levels in model.levels], []
    for segment in unseen:
        zone = model.zone_of(segment)
        # Evenly spread, and the same for a segment in any campaign, so that campaigns compare with little noise.
        random = np.random.default_rng([seed, segment + 1])
        chance = (random.permutation(BATCH) + random.random(BATCH)) / BATCH
        level = (truth[zone].cumsum(axis=1)[:, :-1] < chance[:, None]).sum(axis=1)
        likelihoods[zone] *= model.levels[zone].T[level]
        likelihoods[zone] /= likelihoods[zone].max(axis=1, keepdims=True)
        seen.append(model.pf[level])
    believed, true = decider.pfs(_updated(model, likelihoods)), decider.pfs(np.array(truth) @ model.pf)
    for pfs in (believed, true):
        pfs.reshape(-1, BATCH)[list(unseen)] = seen
    choice, repairs = decider.decide(believed)
    gains = decider.cost(true, *blind)
    for place in np.unique(choice):
        chosen = choice == place
        gains[chosen] -= decider.cost(true[..., chosen], decider.actions[place], repairs[..., chosen])
    return gains


def sampled_value(model: Model, unseen: Sequence[int], given: int, seeds: range) -> tuple[float, float]:
    """The value and its standard error, from BATCH samples for each seed."""
    decider = Decider(model, unseen, given)
    blind = decider.blind()
    gains = np.concatenate([_gains(decider, unseen, blind, seed) for seed in seeds])
    gains[np.abs(gains) < 1e-12 * model.mean(model.risk(model.codes))] = 0
    return max(float(gains.mean()), 0.0), float(gains.std() / np.sqrt(len(gains)))
