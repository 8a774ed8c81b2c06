"""What can be done: the paper's actions, and repairs of single segments on top of them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mooring_core.arrays import Bools, Ints
from mooring_core.inspection.model import FREE, REPAIRED, Model
from mooring_core.wording import listed

OPEN_FINDINGS = 3


@dataclass(frozen=True, eq=False)
class Action:
    """Repair and replacement both set level 1, as in the paper."""

    label: str
    covers: Bools  # shape (cluster, line, zone)
    price: float

    def applied(self, codes: Ints) -> Ints:
        return np.where(self.covers, REPAIRED, codes)


def published_actions(model: Model, segment: int) -> list[Action]:
    """The paper's 15 for three zones. The given line is that of `segment`."""
    cluster, line, _ = map(int, np.unravel_index(segment, model.shape))
    name, every = model.study.line_names[segment // model.shape[2]], slice(None)

    def action(label: str, where: Any, unit_price: float = model.settings.repair_cost) -> Action:
        covers = np.zeros(model.shape, dtype=bool)
        covers[where] = True
        return Action(label, covers, unit_price * int(covers.sum()))

    def repairs(label: str, *where: Any) -> Iterator[Action]:
        for place, zone in enumerate(model.zone_names):
            yield action(label.replace("ZONE", zone), (*where, place))

    return [
        action("", slice(0)),
        *repairs(f"repair {name}-ZONE", cluster, line),
        *repairs(f"repair the ZONE zone of line {line + 1} in every cluster", every, line),
        action(f"replace line {name}", (cluster, line), model.settings.replace_cost),
        action(f"replace line {line + 1} in every cluster", (every, line), model.settings.replace_cost),
        *repairs(f"repair the ZONE zone of all lines in cluster {name[0]}", cluster, every),
        *repairs("repair the ZONE zone of all lines", every, every),
    ]


def describe(model: Model, action: Action, repaired: Iterable[int]) -> str:
    names = [model.names[segment] for segment in sorted(repaired) if not action.covers.flat[segment]]
    repairs = f"repair {listed(names if len(names) <= 4 else [*names[:3], f'{len(names) - 3} more'])}" if names else ""
    return "; ".join(filter(None, [action.label, repairs])) or "do nothing"


@dataclass(frozen=True, eq=False)
class Standing:
    """The findings, as a decision on a further inspection meets them."""

    codes: Ints
    open: tuple[int, ...]  # whose repair is weighed anew for each outcome; each has a FREE code
    repaired: tuple[int, ...]  # whatever is found next


def standing(model: Model) -> Standing:
    """Settle the repair of each finding by changing one at a time, and keep the closest calls open."""
    codes = model.codes.copy()
    found = [segment for segment, level in model.findings.items() if model.pf[level] > model.pf[REPAIRED]]
    if model.settings.actions == "published":
        return Standing(codes, (), ())
    gain = dict.fromkeys(found, 0.0)
    for _ in range(4 if len(found) > OPEN_FINDINGS else 0):
        before = codes.copy()
        for segment in sorted(found, key=lambda segment: -model.findings[segment]):
            risks = []
            for code in (model.findings[segment], REPAIRED):
                codes.flat[segment] = code
                risks.append(model.mean(model.risk(codes)))
            gain[segment] = risks[0] - risks[1] - model.settings.repair_cost
            codes.flat[segment] = REPAIRED if gain[segment] > 0 else model.findings[segment]
        if (before == codes).all():
            break
    found.sort(key=lambda segment: abs(gain[segment]))
    still_open = found[:OPEN_FINDINGS]
    codes.flat[still_open] = FREE + np.arange(len(still_open))
    return Standing(codes, tuple(still_open), tuple(s for s in found[OPEN_FINDINGS:] if gain[s] > 0))


def likeness(model: Model, now: Standing, campaign: Sequence[int]) -> object:
    """Equal for campaigns that differ only by the names of lines and clusters, and so have one value."""
    codes = now.codes.copy()
    codes.flat[list(now.repaired)] = [-2 - model.findings[segment] for segment in now.repaired]
    codes.flat[list(campaign)] = -1
    given, line, _ = np.unravel_index(campaign[0], model.shape)
    clusters = ([tuple(row) for row in cluster] for cluster in codes.tolist())
    return tuple(sorted((place == given, rows[line], tuple(sorted(rows))) for place, rows in enumerate(clusters)))
