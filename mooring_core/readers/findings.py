"""Corrosion levels seen on segments, from a table."""

from typing import Any

from mooring_core.readers.tables import read_table
from mooring_core.study import Study
from mooring_core.study.places import segment_index
from mooring_core.study.sections.integrity import LEVELS

_SEGMENT, _LEVEL = ("segment", "segment_id", "location"), ("level", "corrosion_level", "observed_level", "finding")


def read_findings(raw: bytes, origin: str, study: Study) -> dict[str, Any]:
    """The study's keys that the table sets."""
    table = read_table(raw, origin, _SEGMENT + _LEVEL)
    segments, levels = table.column(*_SEGMENT), table.column(*_LEVEL)
    found: dict[str, int] = {}
    for index, (name, level) in enumerate(zip(segments.texts(), levels.numbers(), strict=True)):
        try:
            name = study.segments[segment_index(study.segments, name)]
        except ValueError as error:
            raise segments.problem(index, str(error)) from None
        if level not in range(1, LEVELS + 1):
            raise levels.problem(index, f"a level is a whole number from 1 to {LEVELS}, not {level:g}")
        if found.setdefault(name, int(level)) != level:
            raise levels.problem(index, f"{name} has two different findings, {found[name]} and {level:g}")
    return {"inspection.observations": [{"segment": name, "level": level} for name, level in found.items()]}
