"""How long work tells a caller how far it has come."""

from collections.abc import Callable

Progress = Callable[[float], object]  # called with the share done, from 0 to 1


def unreported(share: float) -> None:
    """For a caller who does not want to know."""
