"""Which chain and safety factor cost least (Rindal 2018, chapter 4)."""

from mooring_core.design.optimum import optimise

__all__ = ["optimise"]
