"""One line's past and future, with the log and without it."""

from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.integrity.posterior import Posterior, by_either, years_left
from mooring_core.integrity.pulse import Pulse
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study
from mooring_core.study.log import Row

_SHARES = (0.05, 0.5, 0.95)


@dataclass(frozen=True, eq=False)
class Band:
    """What a reading could give."""

    years: Floats
    diameters_mm: Floats  # the median and the ends of 90%, shape (share, year)


@dataclass(frozen=True, eq=False)
class SegmentHistory:
    without_log: Band
    with_log: Band  # over all its pieces
    readings: tuple[tuple[float, float], ...]  # years and diameters


@dataclass(frozen=True, eq=False)
class LineHistory:
    segments: dict[str, SegmentHistory]
    pf_without_log: Floats
    rows: tuple[Row, ...]


def _band(posterior: Posterior, segment: int) -> Band:
    grid, years, diameters = posterior.overload, [], []
    for piece in posterior.pieces[segment]:
        wear = posterior.corrosion.wear(segment, piece)
        ages = np.linspace(0, piece.age + posterior.years * (not piece.ending), 12)
        below = grid.spread(
            wear.means_mm(ages), wear.weights, float(np.hypot(wear.sd_mm, posterior.corrosion.reading_sd_mm))
        )
        years.append(piece.start + ages)
        diameters += [np.interp(_SHARES, rising, grid.edges_mm) for rising in below]
    return Band(np.concatenate(years), np.transpose(diameters))


def line_history(study: Study, name: str, progress: Progress = unreported) -> LineHistory:
    bare, posterior = (
        Posterior(study, years_left(study), with_log, Pulse(progress).again) for with_log in (False, True)
    )
    line, segments = study.line_names.index(name), {}
    for segment in posterior.segments_of(line):
        readings = (
            (piece.start + age, mm) for piece in posterior.pieces[segment] for age, mm in piece.seen("diameter_mm")
        )
        segments[study.segments[segment]] = SegmentHistory(
            _band(bare, segment), _band(posterior, segment), tuple(readings)
        )
    numbers = {number for segment in posterior.segments_of(line) for number, _ in posterior.rows[segment]}
    own = sorted(((number, study.service.log[number - 1]) for number in numbers), key=lambda row: (row[1].year, row[0]))
    outlook = bare.outlook([line], [history[-1] for history in bare.pieces])
    return LineHistory(segments, by_either(outlook.overload[0], outlook.fatigue[0]), tuple(own))
