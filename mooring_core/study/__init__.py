"""The study: one mooring, described by a TOML file."""

from mooring_core.study.errors import StudyError
from mooring_core.study.files import load_study, save_study
from mooring_core.study.schema import Study

__all__ = ["Study", "StudyError", "load_study", "save_study"]
