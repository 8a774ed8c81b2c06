"""A site's sea: return values, contours and the states to simulate."""

from mooring_core.sea.analysis import analyse

__all__ = ["analyse"]
