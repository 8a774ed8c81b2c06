"""How likely each design is to fail, and what that is expected to cost."""

from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.design import progressive
from mooring_core.design.choices import storm_loads
from mooring_core.networks.cache import table_cache
from mooring_core.networks.line import LineTables
from mooring_core.study import Study
from mooring_core.study.laws import Law


@dataclass(frozen=True)
class Failures:
    """Outcomes of the storm, in arrays of one shape."""

    any_line: Floats
    lines_lost: Floats  # the expected number
    system: Floats

    def risk(self, study: Study) -> Floats:
        costs = study.consequence
        return (
            costs.line_failure * self.lines_lost + costs.shutdown * self.any_line + costs.system_failure * self.system
        )


def break_functions(line: LineTables, loads: tuple[Law, ...]) -> Floats:
    """The functions of a line's resistance whose expectations decide the network, shape (n, resistance)."""
    overload = [line.overload(load) for load in loads]
    return progressive.path_functions(overload) if len(loads) > 1 else overload[0][None]


@table_cache
def break_probabilities(line: LineTables, loads: tuple[Law, ...], diameters_mm: Floats) -> Floats:
    """Expectations of `break_functions`, shape (n, grade, choice)."""
    return line.expect(break_functions(line, loads), diameters_mm)


def _progressive_failures(first_line: Floats, other_lines: Floats) -> Failures:
    lost = progressive.lines_lost(first_line, other_lines)
    expected = np.tensordot(np.arange(len(lost)), lost, 1)
    return Failures(np.minimum(lost[1:].sum(axis=0), 1.0), expected, np.minimum(lost[-1], 1.0))


def failures_given(study: Study, first_line: Floats, other_lines: Floats) -> Failures:
    """From the break probabilities of the first line and, in the progressive network, of the other two."""
    if study.design.network == "progressive":
        return _progressive_failures(first_line, other_lines)
    return Failures(first_line[0], first_line[0], study.design.system_failure_given_line * first_line[0])


@table_cache
def progressive_failures(line: LineTables, loads: tuple[Law, ...], diameters_mm: Floats) -> Failures:
    breaks = break_probabilities(line, loads, diameters_mm)
    return _progressive_failures(breaks, breaks)


def failures(study: Study, line: LineTables, diameters_mm: Floats) -> Failures:
    """Shape (grade, choice)."""
    if study.design.network == "progressive":
        return progressive_failures(line, storm_loads(study), diameters_mm)
    breaks = break_probabilities(line, storm_loads(study), diameters_mm)
    return failures_given(study, breaks, breaks)
