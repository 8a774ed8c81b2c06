"""Line tensions from the sea and the floater: one run, and the campaigns of the storm and the year."""

from mooring_core.simulation.analysis import analyse
from mooring_core.simulation.campaigns import run_campaigns
from mooring_core.simulation.imports import with_files

__all__ = ["analyse", "run_campaigns", "with_files"]
