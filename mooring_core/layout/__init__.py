"""The statics of a MoorDyn model: pretensions, offsets and lost lines."""

from mooring_core.layout.analysis import analyse

__all__ = ["analyse"]
