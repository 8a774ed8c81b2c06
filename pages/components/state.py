"""The visitor's study. It, and not the widgets, holds every value: widgets are dropped on a page change."""

from collections import deque
from collections.abc import Mapping
from typing import Any

import streamlit as st

from mooring_core.study import Study, StudyError
from mooring_core.study.files import EXAMPLE, load_preset
from mooring_core.study.links import unpack
from pages.components.text import plain, worded

LINK_PARAMETER = "study"
_UNDO_STEPS = 30
_OF_A_FILE = (
    "upload",
    "link",
    "other_study",
    "model file",
    "floater files",
)  # these messages lead with the file, and name the key to find in it


def current_study() -> Study:
    if "study" not in st.session_state:
        open_study(load_preset(EXAMPLE))
    return st.session_state["study"]


def opened_study() -> Study:
    """The study as it was opened, before any edit."""
    current_study()
    return st.session_state["opened_study"]


def _remember() -> None:
    if "study" in st.session_state:
        past = st.session_state.setdefault("past", deque(maxlen=_UNDO_STEPS))
        past.append((st.session_state["study"], st.session_state["opened_study"]))


def _show(study: Study, opened: Study) -> None:
    if opened is not st.session_state.get("opened_study"):
        st.session_state["scratch"] = {}
    st.session_state.update(study=study, opened_study=opened, problems={})
    scratch("slider_ranges").clear()


def open_study(study: Study) -> None:
    _remember()
    st.session_state["scratch"] = {}
    _show(study, study)


def can_undo() -> bool:
    return bool(st.session_state.get("past"))


def undo() -> None:
    """Back to the study as it was before the last edit, or before another was opened."""
    if can_undo():
        _show(*st.session_state["past"].pop())


def scratch(name: str) -> dict[str, Any]:
    """Notes that last until another study is opened."""
    return st.session_state["scratch"].setdefault(name, {})


def apply(values: Mapping[str, Any]) -> None:
    """Raises StudyError, and changes nothing, if the values do not fit."""
    study = current_study().with_values(values)
    if study != current_study():
        _remember()
    st.session_state.update(study=study, problems={})


def change(values: Mapping[str, Any], blame: str) -> bool:
    """Apply new values, or keep the last good study and leave a message for the widget `blame`."""
    try:
        apply(values)
    except StudyError as error:
        complain(blame, error)
        return False
    return True


def complain(blame: str, error: StudyError) -> None:
    st.session_state["problems"] = {blame: str(error)}


def has_problem(blame: str) -> bool:
    return blame in st.session_state.get("problems", {})


def show_problem(blame: str, outcome: str = "The study is unchanged.") -> None:
    if message := st.session_state.get("problems", {}).get(blame):
        st.error(worded(f"{message} {outcome}") if blame not in _OF_A_FILE else plain(f"{message} {outcome}"))


def upload_key(name: str) -> str:
    return f"upload:{name}:{st.session_state.get('uploads', 0)}"


def empty_upload_boxes() -> None:
    """A box can only be emptied by giving it a new key."""
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1


def follow_link() -> None:
    """Open the study in the address, once, so that later edits are not undone."""
    current_study()
    payload = st.query_params.get(LINK_PARAMETER)
    if payload is not None and payload != st.session_state.get("followed_link"):
        st.session_state["followed_link"] = payload
        try:
            open_study(unpack(payload))
        except StudyError as error:
            complain("link", error)
