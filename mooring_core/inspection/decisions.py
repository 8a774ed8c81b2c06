"""What to do, given a Pf for each segment. Many cases are decided at once.

Deciding on the segments' Pf leaves out that they share the sea temperature, which changes the risk in second order
only. Whatever is decided is then charged its true expected cost.
"""

from collections.abc import Mapping

import numpy as np
from opt_einsum import contract

from mooring_core.arrays import Floats, Ints
from mooring_core.inspection.actions import KEEP, REPAIR, REPLACE, Action, expected_cost, prices, published_actions
from mooring_core.inspection.model import NEW, REPAIRED, Model, lost_counts
from mooring_core.study.sections.integrity import LEVELS

_SWEEPS = 4
_DOOMED = 0.02  # from this system Pf on, treating one line can seem useless while the others would fail anyway


def _least(costs: list[Floats]) -> Ints:
    """The first of the cheapest, which is far quicker than stacking them."""
    best, choice = costs[0], np.zeros(costs[0].shape, dtype=np.int8)
    for place, cost in enumerate(costs[1:], 1):
        choice[cost < best] = place
        best = np.minimum(best, cost)
    return choice


class Decider:
    """Arrays of segments have shape (cluster, line, zone, case)."""

    def __init__(self, model: Model) -> None:
        self.model, self._prices = model, prices(model)
        self._treated = [model.pf[:, code].reshape(*model.shape, 1) for code in (REPAIRED, NEW)]
        self._by_lost = np.array(model.cluster_pf).T[..., None]

    def pfs(self, levels: Floats) -> Floats:
        """From P(level) of a segment not yet seen, shape (zone, case, level)."""
        model = self.model
        pfs = (model.pf[:, :LEVELS].reshape(*model.shape, 1, LEVELS) @ levels.swapaxes(1, 2))[..., 0, :]
        return self.with_seen(pfs, model.findings)

    def believed(self, seen: dict[int, Ints]) -> Floats:
        """After seeing some segments, each at a level in each case."""
        model, cases = self.model, max(map(len, seen.values()), default=1)
        likelihoods = [np.ones((cases, len(levels))) for levels in model.levels]
        for segment, level in seen.items():
            zone = model.zone_of(segment)
            likelihoods[zone] *= model.levels[zone].T[level]
            likelihoods[zone] /= np.maximum(likelihoods[zone].max(axis=1, keepdims=True), 1e-300)
        told = sorted({model.zone_of(segment) for segment in seen}) or [0]
        axes, operands = (
            list(range(1, model.shape[2] + 1)),
            [part for z in told for part in (likelihoods[z], [0, z + 1])],
        )
        beliefs = [contract(model.weights, axes, *operands, [0, axis]) for axis in axes]
        levels = [
            b @ table / np.maximum(b.sum(1, keepdims=True), 1e-300)
            for b, table in zip(beliefs, model.levels, strict=True)
        ]
        return self.with_seen(self.pfs(np.array(levels)), seen)

    def with_seen(self, pfs: Floats, seen: Mapping[int, Ints | int]) -> Floats:
        for segment, level in seen.items():
            pfs.reshape(-1, pfs.shape[-1])[segment] = self.model.pf[segment, level]
        return pfs

    def _after(self, pfs: Floats, treatments: Ints) -> Floats:
        repaired, new = self._treated
        return np.where(treatments == KEEP, pfs, np.where(treatments == REPAIR, repaired, new))

    def _cluster_pfs(self, counts: list[Floats], lost_already: int = 0) -> Floats:
        return np.asarray(sum(n * pf for n, pf in zip(counts, self._by_lost[lost_already:], strict=False)))

    def _system_pf(self, lines: Floats) -> Floats:
        return 1 - (1 - self._cluster_pfs(lost_counts(list(lines.swapaxes(0, 1))))).prod(axis=0)

    def cost(self, pfs: Floats, treatments: Ints) -> Floats:
        model, lines = self.model, 1 - (1 - self._after(pfs, treatments)).prod(2)
        risk = model.line_cost * lines.sum(axis=(0, 1)) + model.study.consequence.system_failure * self._system_pf(
            lines
        )
        return risk + self._prices[treatments].sum(axis=(0, 1, 2))

    def _stakes(self, lines: Floats, line: int) -> Floats:
        """What the failure of that line of each cluster adds to the risk, shape (cluster, case)."""
        others = lost_counts(list(np.delete(lines, line, axis=1).swapaxes(0, 1)))
        kept, lost = self._cluster_pfs(others), self._cluster_pfs(others, 1)
        standing = np.maximum(1 - kept - lines[:, line] * (lost - kept), 1e-12)
        system = (lost - kept) * standing.prod(axis=0) / standing
        return self.model.line_cost + self.model.study.consequence.system_failure * system

    def _descend(self, pfs: Floats, start: int) -> Ints:
        """Lines take turns, each given the others. A line is first tried as a whole, then segment by segment."""
        treatments, zones = np.full(pfs.shape, start, dtype=np.int8), range(pfs.shape[2])
        options = [1 - pfs, *(1 - pf for pf in self._treated)]
        wholes, holds = [option.prod(axis=2) for option in options], 1 - self._after(pfs, treatments)
        lines = 1 - holds.prod(axis=2)
        for _ in range(_SWEEPS):
            before = treatments.copy()
            for line in range(pfs.shape[1]):
                stake, chosen, held = self._stakes(lines, line), treatments[:, line], holds[:, line]
                now = self._prices[chosen].sum(axis=1) + stake * lines[:, line]
                alike = [
                    len(zones) * paid + stake * (1 - whole[:, line])
                    for paid, whole in zip(self._prices, wholes, strict=True)
                ]
                whole = _least([now * (1 - 1e-12), *alike])[:, None]
                for treatment, option in enumerate(options):
                    np.copyto(chosen, treatment, where=whole == treatment + 1)
                    np.copyto(held, option[:, line], where=whole == treatment + 1)
                for zone in zones:
                    rest, choices = (
                        stake * np.delete(held, zone, axis=1).prod(axis=1),
                        [o[:, line, zone] for o in options],
                    )
                    chosen[:, zone] = _least(
                        [paid - rest * one for paid, one in zip(self._prices, choices, strict=True)]
                    )
                    held[:, zone] = np.choose(chosen[:, zone], choices)
                lines[:, line] = 1 - held.prod(axis=1)
            if (before == treatments).all():
                break
        return treatments

    def _candidates(self, pfs: Floats, given: int) -> list[Ints]:
        if not self.model.per_segment:
            return [action.treatments[..., None] for action in published_actions(self.model, given)]
        doomed = self._system_pf(1 - (1 - pfs).prod(axis=2)).max() > _DOOMED
        return [self._descend(pfs, start) for start in ((KEEP, REPLACE) if doomed else (KEEP,))]

    def decide(self, pfs: Floats, given: int) -> Ints:
        """`given` is a segment of the line that the paper's actions name."""
        chosen, *others = self._candidates(pfs, given)
        best = _least([self.cost(pfs, treatments) for treatments in (chosen, *others)]) if others else 0
        for place, other in enumerate(others, 1):
            chosen = np.where(best == place, other, chosen)
        return np.broadcast_to(chosen, pfs.shape)

    def blind(self, given: int) -> Action:
        """Without more inspection. Of equal costs the simplest action comes first."""
        model = self.model
        if model.per_segment:
            actions = [
                Action(treatments[..., 0].astype(int)) for treatments in self._candidates(self.believed({}), given)
            ]
        else:
            actions = published_actions(model, given)
        costs = np.array([expected_cost(model, action) for action in actions])
        return actions[int((costs <= costs.min() * (1 + 1e-12)).argmax())]
