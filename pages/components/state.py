"""The visitor's study. It, and not the widgets, holds every value: widgets are dropped on a page change."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from mooring_core.study import Study, StudyError
from mooring_core.study.links import unpack
from pages.components.text import plain

LINK_PARAMETER = "study"


def current_study() -> Study:
    if "study" not in st.session_state:
        open_study(Study())
    return st.session_state["study"]


def opened_study() -> Study:
    """The study as it was opened, before any edit."""
    current_study()
    return st.session_state["opened_study"]


def open_study(study: Study) -> None:
    st.session_state["study"] = st.session_state["opened_study"] = study
    st.session_state["problems"] = {}
    st.session_state["scratch"] = {}


def scratch(name: str) -> dict[str, Any]:
    """Notes that last until another study is opened."""
    return st.session_state["scratch"].setdefault(name, {})


def change(values: Mapping[str, Any], blame: str) -> bool:
    """Apply new values, or keep the last good study and leave a message for the widget `blame`."""
    try:
        st.session_state["study"] = current_study().with_values(values)
    except StudyError as error:
        complain(blame, error)
        return False
    st.session_state["problems"] = {}
    return True


def complain(blame: str, error: StudyError) -> None:
    st.session_state["problems"] = {blame: str(error)}


def show_problem(blame: str) -> None:
    if message := st.session_state.get("problems", {}).get(blame):
        st.error(plain(f"{message} The study is unchanged."))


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
