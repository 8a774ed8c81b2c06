"""Failure probability from a few simulation runs (Eghbali et al.; Moura Paredes et al.)."""

from mooring_core.reliability.analysis import analyse

__all__ = ["analyse"]
