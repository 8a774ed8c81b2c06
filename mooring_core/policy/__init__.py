"""When to inspect and when to replace (Rindal 2018, chapter 5)."""

from mooring_core.policy.analysis import analyse

__all__ = ["analyse"]
