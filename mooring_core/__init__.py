"""Risk-based decisions on offshore mooring lines. The public API is described in docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mooring_core.study import Study, StudyError, load_study, save_study

__all__ = ["Study", "StudyError", "load_study", "save_study"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `mooring --help` does not wait for NumPy and pydantic.
    if name in __all__:
        return getattr(import_module("mooring_core.study"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
