"""The inspection analysis as a whole."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from mooring_core.inspection import messages
from mooring_core.inspection.campaigns import Campaign, Ranked, Valuer
from mooring_core.inspection.model import Model, lost_counts
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study

LAST_AGE_YEARS = 60


@dataclass(frozen=True, eq=False)
class InspectionResult:
    segment_failure_probability: dict[str, float]
    line_failure_probability: dict[str, float]
    system_failure_probability: float
    risk: float  # if nothing is done
    best_action: str
    prior_cost: float
    campaign: Campaign
    ranking: tuple[Ranked, ...]
    searched: tuple[Campaign, ...]  # by size
    best_campaign: Campaign | None  # None if none repays its cost, or none was searched for
    value_from_age_years: float | None  # these two are looked for only if no segment has a value now
    pays_from_age_years: float | None
    money: str
    headline: str
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `mooring inspection --json` prints."""
        fields = asdict(self)
        return {"headline": self.headline, "cost_unit": fields.pop("money"), **fields}


def _may_pay(model: Model) -> bool:
    """False if treating a segment cannot repay its price even with every other one at its worst."""
    others = lost_counts([np.asarray(1 - (1 - model.pf.max()) ** model.shape[2])] * (model.shape[1] - 1))
    system = np.maximum.accumulate(np.diff(model.cluster_pf)) @ others
    at_stake = model.line_cost + model.study.consequence.system_failure * system
    return bool(np.ptp(model.pf) * at_stake > min(model.settings.repair_cost, model.settings.replace_cost))


def values_by_zone(study: Study, key: str, values: Iterable[float]) -> Iterator[list[float]]:
    """The value of one segment of each zone, without findings, as one input changes."""
    bare = study.inspection.model_copy(update={"observations": ()})
    for value in values:
        valuer = Valuer(study.model_copy(update={"inspection": bare.model_copy(update={key: float(value)})}))
        idle = not _may_pay(valuer.model)
        yield [0.0 if idle else valuer.campaign([zone]).voi for zone in range(len(bare.zones))]


def _first_ages(study: Study, price: float) -> tuple[float | None, float | None]:
    """The first whole ages from now at which one segment has a value, and one above its price."""
    ages, valued = range(int(study.inspection.age_years) + 1, LAST_AGE_YEARS + 1), None
    for age, values in zip(ages, values_by_zone(study, "age_years", ages), strict=True):
        valued = valued or (age if max(values) > messages.NEGLIGIBLE else None)
        if max(values) > price:
            return valued, age
    return valued, None


def line_pfs(model: Model) -> list[float]:
    return [model.mean(model.line_pf(tuple(line))) for line in model.codes.reshape(-1, model.shape[2]).tolist()]


def search_campaigns(study: Study, progress: Progress = unreported) -> tuple[Campaign, ...]:
    return Valuer(study).search(progress)


def best_of(campaigns: Iterable[Campaign]) -> Campaign | None:
    return max((found for found in campaigns if found.net_value > 0), key=lambda found: found.net_value, default=None)


def analyse(study: Study, *, search: bool = True) -> InspectionResult:
    """The risk given the findings, the best action, and what to inspect next. `search` looks for the best campaign."""
    valuer = Valuer(study)
    model, ranking = valuer.model, valuer.ranking()
    campaign = [model.index(name) for name in study.inspection.campaign]
    action, prior_cost = valuer.decision(campaign)
    worthless = bool(ranking) and ranking[0].voi <= messages.NEGLIGIBLE
    ages = _first_ages(study, valuer.price(1)) if worthless else (None, None)
    searched = valuer.search() if search else ()
    segments = (model.mean(model.segment_pf(code, where[2])) for where, code in np.ndenumerate(model.codes))
    return InspectionResult(
        segment_failure_probability=dict(zip(model.names, segments, strict=True)),
        line_failure_probability=dict(zip(study.line_names, line_pfs(model), strict=True)),
        system_failure_probability=min(model.mean(model.outcome(model.codes)[1]), 1.0),
        risk=model.mean(model.risk(model.codes)),
        best_action=action,
        prior_cost=prior_cost,
        campaign=valuer.campaign(campaign),
        ranking=ranking,
        searched=searched,
        best_campaign=best_of(searched),
        value_from_age_years=ages[0],
        pays_from_age_years=ages[1],
        money=study.money,
        headline=messages.headline(model, ranking, action, ages, LAST_AGE_YEARS),
        warnings=tuple(messages.warnings(model)),
    )
