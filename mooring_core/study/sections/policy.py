"""Inspection and replacement over the service life."""

from mooring_core.study.inputs import Section, cost, entry
from mooring_core.study.table import Count, Number


class Policy(Section):
    years: Count = entry(30, "Years in service", "years", "The time that the policy covers.", 1, 60)
    lines: Count = entry(1, "Lines", "", "Lines managed together.", 1, 48)
    replacement_cost: Number = cost(20, "Replacement cost", "A planned replacement of one line.")
    inspection_cost: Number = cost(0.2, "Inspection cost", "Measuring the diameter of one line once.")
    measurement_sd_mm: Number = entry(
        1.0, "Measurement error", "mm", "Standard deviation of a diameter reading.", 0, 50
    )
    practice_interval_years: Count = entry(
        4, "Present inspection interval", "years", "Time between inspections under current practice.", 1, 60
    )
