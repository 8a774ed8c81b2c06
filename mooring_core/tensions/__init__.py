"""Extreme loads and fatigue from tension records."""

from mooring_core.tensions.analysis import analyse

__all__ = ["analyse"]
