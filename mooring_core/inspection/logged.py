"""Corrosion levels from the log."""

from collections.abc import Sequence

import numpy as np

from mooring_core.line.pit_surveys import Pitting
from mooring_core.probability.quadrature import normalised
from mooring_core.study import Study
from mooring_core.study.log import Piece
from mooring_core.study.logged import Taken, with_log
from mooring_core.study.sections.integrity import LEVELS
from mooring_core.wording import counted

_SAME_AGE_YEARS = 0.5


def _levels(study: Study, pieces: Sequence[Sequence[Piece]]) -> Taken:
    """The model holds every level at one age, so an earlier finding is carried on to the level most probable then."""
    settings, zones = study.inspection, list(study.inspection.zones.values())
    pitting = Pitting(settings.temperatures_c, settings.pit_model_sd, study.integrity.pit_reading_sd_mm)
    found, inferred = [], 0
    for segment, (name, history) in enumerate(zip(study.segments, pieces, strict=True)):
        levels, pits = history[-1].seen("level"), history[-1].seen("pit_mm")
        if seen := [level for age, level in levels if abs(age - settings.age_years) <= _SAME_AGE_YEARS]:
            found.append({"segment": name, "level": seen[-1]})
        elif levels or pits:
            logs = pitting.logs(levels, pits) + np.log(np.maximum(zones[segment % len(zones)], 1e-300))[:, None]
            chances = normalised(logs.ravel()) @ pitting.levels(settings.age_years).reshape(-1, LEVELS)
            found.append({"segment": name, "level": int(chances.argmax()) + 1})
            inferred += 1
    note = f"The log gives the levels of {counted(len(found), 'segment')}."
    note += f" For {inferred}, that is the most probable at this age, given a pit or an earlier level." * bool(inferred)
    return Taken({"inspection.observations": found}, [note]) if found else Taken()


def with_logged_levels(study: Study) -> tuple[Study, Taken]:
    return with_log(study, "inspection", _levels)
