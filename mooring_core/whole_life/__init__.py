"""The chain and its inspection policy, chosen together."""

from mooring_core.whole_life.analysis import optimise

__all__ = ["optimise"]
