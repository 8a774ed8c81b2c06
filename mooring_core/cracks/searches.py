"""The direct searches on their own, for a page that asks for them later."""

import numpy as np

from mooring_core.cracks.plans import Plan, Planner, Years
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study


def searched_plan(study: Study, progress: Progress = unreported) -> Plan:
    planner = Planner(study, progress)
    return planner.searched(map(planner.for_target, study.cracks.targets), progress)


def plans_by_ratio(
    study: Study, ratios: tuple[float, ...], progress: Progress = unreported
) -> list[tuple[Years, Years]]:
    planner = Planner(study, progress)
    return planner.by_cost_ratio(map(planner.for_target, study.cracks.targets), np.array(ratios), progress)
