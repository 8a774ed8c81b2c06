"""The value of single segments and of campaigns, and the search for the best."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.inspection.actions import Standing, describe, likeness, published_actions, standing
from mooring_core.inspection.exact import Preposterior, is_small, preposterior
from mooring_core.inspection.model import REPAIRED, Model
from mooring_core.inspection.sampled import Decider, sampled_value
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study
from mooring_core.study.sections.inspection import LEVELS

# The search and the reported values use different samples, so that a lucky draw is not reported as value.
_SEARCH_SEEDS, _REPORT_SEEDS = range(1), range(1, 11)


@dataclass(frozen=True)
class Outcome:
    level: int
    probability: float
    action: str


@dataclass(frozen=True)
class Ranked:
    segment: str
    voi: float
    risk_sd: float
    outcomes: tuple[Outcome, ...]


@dataclass(frozen=True)
class Campaign:
    segments: tuple[str, ...]
    voi: float
    standard_error: float
    exact: bool
    cost: float
    net_value: float


class Valuer:
    """Values campaigns, each a sequence of segment indices, on one model."""

    def __init__(self, study: Study) -> None:
        self.model = Model(study)
        self.now: Standing = standing(self.model)
        self.unseen = [segment for segment in range(len(self.model.names)) if segment not in self.model.findings]

    def _split(self, campaign: Sequence[int]) -> tuple[list[int], int]:
        """The segments that can tell something new, and one on the given line."""
        unseen = [segment for segment in dict.fromkeys(campaign) if segment not in self.model.findings]
        return unseen, next(iter([*campaign, *self.model.findings]), 0)

    def price(self, size: int) -> float:
        return self.model.settings.mobilisation_cost + size * self.model.settings.segment_cost if size else 0.0

    def _labeller(self, unseen: Sequence[int], given: int) -> Callable[[tuple[int, int]], str]:
        actions, axes = published_actions(self.model, given), [*self.now.open, *unseen]

        def label(choice: tuple[int, int]) -> str:
            repaired = [segment for bit, segment in enumerate(axes) if choice[1] >> bit & 1]
            return describe(self.model, actions[choice[0]], [*self.now.repaired, *repaired])

        return label

    def decision(self, campaign: Sequence[int]) -> tuple[str, float]:
        """The best action without inspecting, among those open to a campaign, and its expected cost."""
        model, (unseen, given) = self.model, self._split(campaign)
        unseen = unseen if model.settings.actions == "per_segment" else []
        if is_small(model, self.now, len(unseen)):
            exact = preposterior(model, self.now, unseen, given)
            return self._labeller(unseen, given)(exact.best()), exact.prior_cost
        action, repairs = Decider(model, unseen, given).blind()
        repairs = repairs[..., 0] & ~action.covers
        risk = model.mean(model.risk(action.applied(np.where(repairs, REPAIRED, model.codes))))
        paid = action.price + model.settings.repair_cost * int(repairs.sum())
        return describe(model, action, np.flatnonzero(repairs)), risk + paid

    def campaign(self, campaign: Sequence[int], seeds: range = _REPORT_SEEDS) -> Campaign:
        unseen, given = self._split(campaign)
        if exact := is_small(self.model, self.now, len(unseen)):
            value, error = preposterior(self.model, self.now, unseen, given).value, 0.0
        else:
            value, error = sampled_value(self.model, unseen, given, seeds)
        names, price = tuple(self.model.names[segment] for segment in dict.fromkeys(campaign)), self.price(len(unseen))
        return Campaign(names, value, error, exact, price, value - price)

    def _unlike(self, chosen: Sequence[int]) -> dict[int, int]:
        """For each segment that could be added, the first that would give the same value."""
        first: dict[object, int] = {}
        return {
            segment: first.setdefault(likeness(self.model, self.now, [*chosen, segment]), segment)
            for segment in self.unseen
            if segment not in chosen
        }

    def singles(self) -> dict[int, Preposterior]:
        alike = self._unlike([])
        solved = {first: preposterior(self.model, self.now, [first], first) for first in set(alike.values())}
        return {segment: solved[first] for segment, first in alike.items()}

    def ranking(self) -> tuple[Ranked, ...]:
        """By value and then, as where there is none, by how much a segment tells about the risk."""
        singles, rows = self.singles(), []
        summary = {
            exact: (exact.value, exact.risk_sd, [exact.best(level) for level in range(LEVELS)])
            for exact in set(singles.values())
        }
        for segment, exact in singles.items():
            label, (value, risk_sd, choices) = self._labeller([segment], segment), summary[exact]
            outcomes = (
                Outcome(level + 1, float(exact.probabilities[level]), label(choice))
                for level, choice in enumerate(choices)
            )
            rows.append(Ranked(self.model.names[segment], value, risk_sd, tuple(outcomes)))
        return tuple(sorted(rows, key=lambda row: (-float(f"{row.voi:.9g}"), -float(f"{row.risk_sd:.9g}"))))

    def search(self, progress: Progress = unreported) -> tuple[Campaign, ...]:
        """Greedy: each campaign adds the best next segment to the one before, while the budget lasts."""
        settings, chosen, found = self.model.settings, list[int](), []
        sizes = range(1, min(settings.largest_campaign, len(self.unseen)) + 1)
        affordable = [size for size in sizes if self.price(size) <= settings.budget * (1 + 1e-9)]
        telling = {segment: float(f"{exact.risk_sd:.9g}") for segment, exact in self.singles().items()}
        for size in affordable:
            values = {}
            for segment in dict.fromkeys(self._unlike(chosen).values()):
                progress((size - 1) / len(affordable))
                values[segment] = float(f"{self.campaign([*chosen, segment], _SEARCH_SEEDS).voi:.9g}")
            # Where nothing has a value, the most telling segment comes first.
            chosen.append(max(values, key=lambda segment: (values[segment], telling[segment])))
            found.append(self.campaign(chosen))
        return tuple(found)
