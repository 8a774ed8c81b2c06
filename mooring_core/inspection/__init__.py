"""Which segments to inspect, and what the findings mean (Mendoza et al.)."""

from mooring_core.inspection.analysis import analyse

__all__ = ["analyse"]
