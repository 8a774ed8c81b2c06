"""What drives the design, and what information is worth (Rindal 2018, chapter 6)."""

from mooring_core.sensitivity.analysis import analyse

__all__ = ["analyse"]
