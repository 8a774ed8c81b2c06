"""Risk-based inspection plans from fatigue crack growth (Mathisen)."""

from mooring_core.cracks.analysis import analyse

__all__ = ["analyse"]
