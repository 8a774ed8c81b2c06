"""The value of single segments and of campaigns, and the search for the best."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from mooring_core.arrays import Ints
from mooring_core.inspection.actions import Action, describe, expected_cost, likeness, published_actions
from mooring_core.inspection.decisions import Decider
from mooring_core.inspection.exact import Preposterior, is_small, preposterior
from mooring_core.inspection.model import Model
from mooring_core.inspection.sampled import sampled_value
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study
from mooring_core.study.sections.integrity import LEVELS

# The search and the reported values use different samples, so that a lucky draw is not reported as value.
_SEARCH_SEEDS, _REPORT_SEEDS = range(1), range(1, 11)
# Small campaigns can be worth nothing where larger ones pay, so the search tries these sizes whatever they are worth.
# It then goes on until so many sizes in a row have not raised the net value.
_ALWAYS_SEARCHED, _PATIENCE = 6, 2
_MOST_TRIED = 8  # unlike segments, for each size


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
        self.decider = Decider(self.model)
        self._blind, self._described = cache(self.decider.blind), dict[tuple[bytes, str], str]()
        self.unseen = [segment for segment in range(len(self.model.names)) if segment not in self.model.findings]

    def _split(self, campaign: Sequence[int]) -> tuple[list[int], int]:
        """The segments that can tell something new, and one on the given line."""
        unseen = [segment for segment in dict.fromkeys(campaign) if segment not in self.model.findings]
        return unseen, next(iter([*campaign, *self.model.findings]), 0)

    def price(self, size: int) -> float:
        return self.model.settings.mobilisation_cost + size * self.model.settings.segment_cost if size else 0.0

    def blind(self, given: int = 0) -> Action:
        """The best action without inspecting. The paper's actions name the line of the `given` segment."""
        return self._blind(0 if self.model.per_segment else given)

    def decision(self, campaign: Sequence[int]) -> tuple[Action, float]:
        """That action, among those open to a campaign, and its expected cost."""
        action = self.blind(self._split(campaign)[1])
        return action, expected_cost(self.model, action)

    def _exact(self, unseen: Sequence[int], given: int) -> Preposterior:
        return preposterior(self.decider, self.blind(), unseen, given)

    def _value(self, campaign: Sequence[int], exact: bool, seeds: range) -> tuple[float, float]:
        unseen, given = self._split(campaign)
        if exact:
            return self._exact(unseen, given).value, 0.0
        return sampled_value(self.decider, unseen, given, self.blind(given), seeds)

    def campaign(self, campaign: Sequence[int], seeds: range = _REPORT_SEEDS) -> Campaign:
        unseen = self._split(campaign)[0]
        value, error = self._value(campaign, exact := is_small(self.model, len(unseen)), seeds)
        names, price = tuple(self.model.names[segment] for segment in dict.fromkeys(campaign)), self.price(len(unseen))
        return Campaign(names, value, error, exact, price, value - price)

    def _likeness(self, campaign: Sequence[int]) -> tuple[object, Ints]:
        settled = self.blind() if self.model.per_segment else Action(np.zeros(self.model.shape, dtype=int))
        return likeness(self.model, settled, campaign)

    def _unlike(self, chosen: Sequence[int]) -> dict[int, int]:
        """For each segment that could be added, the first that would give the same value."""
        first: dict[object, int] = {}
        left = (segment for segment in self.unseen if segment not in chosen)
        return {segment: first.setdefault(self._likeness([*chosen, segment])[0], segment) for segment in left}

    def singles(self) -> dict[int, Preposterior]:
        alike = self._unlike([])
        solved = {first: self._exact([first], first) for first in set(alike.values())}
        return {segment: solved[first] for segment, first in alike.items()}

    def _describe(self, action: Action) -> str:
        if (key := (action.treatments.tobytes(), action.label)) not in self._described:
            self._described[key] = describe(self.model, action)
        return self._described[key]

    def _actions_after(self, segment: int, exact: Preposterior, choices: list[int]) -> list[Action]:
        """By level, from the solution for a like segment."""
        if not self.model.per_segment:
            actions = published_actions(self.model, segment)
            return [actions[choice] for choice in choices]
        ours, theirs = (self._likeness([one])[1] for one in (segment, exact.unseen[0]))
        by_line = (exact.action_after(level).treatments.reshape(len(ours), -1) for level in range(LEVELS))
        return [Action(lines[theirs[ours.argsort()]].reshape(self.model.shape)) for lines in by_line]

    def ranking(self) -> tuple[Ranked, ...]:
        """By value and then, as where there is none, by how much a segment tells about the risk."""
        singles, rows = self.singles(), []
        summary = {
            exact: (exact.value, exact.risk_sd, [exact.best(level)[0] for level in range(LEVELS)])
            for exact in set(singles.values())
        }
        for segment, exact in singles.items():
            value, risk_sd, choices = summary[exact]
            outcomes = (
                Outcome(level + 1, float(exact.probabilities[level]), self._describe(action))
                for level, action in enumerate(self._actions_after(segment, exact, choices))
            )
            rows.append(Ranked(self.model.names[segment], value, risk_sd, tuple(outcomes)))
        return tuple(sorted(rows, key=lambda row: (-float(f"{row.voi:.9g}"), -float(f"{row.risk_sd:.9g}"))))

    def _next(
        self, chosen: list[int], gains: dict[int, float], telling: dict[int, float], progress: Callable[[], object]
    ) -> int:
        """The best segment to add. `gains` holds what each added when it was last tried, and is brought up to date.

        A segment seldom adds more to a larger campaign, so those that added less than the best so far are passed over.
        Where nothing has a value, the most telling segment comes first.
        """
        alike, values = self._unlike(chosen), dict[int, float]()
        tries_all = not self.model.per_segment and len(chosen) < _ALWAYS_SEARCHED
        # Exact and sampled values do not compare, so the campaign so far is valued as its successors will be.
        base = self._value(chosen, is_small(self.model, len(chosen) + 1), _SEARCH_SEEDS)[0] if chosen else 0.0
        for segment in sorted(dict.fromkeys(alike.values()), key=lambda one: (-gains[one], -telling[one])):
            if (
                values
                and not tries_all
                and (len(values) >= _MOST_TRIED or max(values.values()) - base >= gains[segment])
            ):
                break
            progress()
            values[segment] = float(f"{self.campaign([*chosen, segment], _SEARCH_SEEDS).voi:.9g}")
        gains |= {segment: values[first] - base for segment, first in alike.items() if first in values}
        return max(sorted(values), key=lambda segment: (values[segment], telling[segment]))

    def search(self, progress: Progress = unreported) -> tuple[Campaign, ...]:
        """Greedy: each campaign adds the best next segment to the one before, while that pays and the budget lasts."""
        settings, chosen, found = self.model.settings, list[int](), list[Campaign]()
        sizes = range(1, min(settings.largest_campaign, len(self.unseen)) + 1)
        affordable = [size for size in sizes if self.price(size) <= settings.budget * (1 + 1e-9)]
        singles = self.singles()
        telling = {segment: float(f"{exact.risk_sd:.9g}") for segment, exact in singles.items()}
        gains = {segment: float(f"{exact.value:.9g}") for segment, exact in singles.items()}
        for size in affordable:
            nets = [campaign.net_value for campaign in found]
            if size > _ALWAYS_SEARCHED and max(nets[-_PATIENCE:]) <= nets[-_PATIENCE - 1]:
                break
            chosen.append(self._next(chosen, gains, telling, partial(progress, (size - 1) / len(affordable))))
            found.append(self.campaign(chosen, _REPORT_SEEDS if size <= _ALWAYS_SEARCHED else _REPORT_SEEDS[:3]))
        return tuple(found)
