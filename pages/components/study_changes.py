"""Use in study: a preview of the keys that would change, and a way back."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

import streamlit as st

from mooring_core.study import Study, StudyError
from mooring_core.study.changes import differences_in_words
from mooring_core.study.inputs import AUTO
from mooring_core.study.keys import value_at
from mooring_core.study.log import check_log
from pages.components import own_files, state, view
from pages.components.text import plain, worded


def _apply(values: Mapping[str, Any]) -> None:
    study = state.current_study()
    before = {key: AUTO if study.follows(key) else value_at(study, key) for key in values}
    if state.change(values, "use"):
        state.scratch("use").setdefault("undo", []).append(before)
        state.scratch("slider_ranges").clear()


def _undo() -> None:
    if state.change(state.scratch("use")["undo"][-1], "use"):
        state.scratch("use")["undo"].pop()
        state.scratch("slider_ranges").clear()


def _warn_of_the_log(changed: Study) -> None:
    try:
        check_log(changed)
    except StudyError as error:
        st.warning(worded(f"The log would no longer fit, and would have to be mended on the Integrity page. {error}"))


def offer(kind: str, groups: Mapping[str, Mapping[str, Any]], note: str, unticked: Collection[str] = ()) -> None:
    """The ticks last as long as the files of this `kind`."""
    view.table(buttons(kind, groups, unticked))
    st.caption(plain(note))


def buttons(
    kind: str,
    groups: Mapping[str, Mapping[str, Any]],
    unticked: Collection[str] = (),
    then: Callable[[], None] | None = None,
) -> list[dict[str, str]]:
    """Gives what would change. `then` draws the next step, once nothing would."""
    study = state.current_study()

    def ticked(name: str) -> bool:
        usual = name not in unticked
        return own_files.setting(kind, f"use {name} {usual}", usual, partial(st.checkbox, name.capitalize()))

    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = list(filter(ticked, groups))
        values = {key: value for name in chosen for key, value in groups[name].items()}
        try:
            changed, problem = study.with_values(values), ""
        except StudyError as error:
            changed, problem = study, f"These values do not fit the study. {error}"
        rows = differences_in_words(study, changed)
        st.button("Use in study", type="primary", on_click=_apply, args=(values,), disabled=not rows)
        st.button("Undo", on_click=_undo, disabled=not state.scratch("use").get("undo"))
        if then and chosen and not (rows or problem):
            then()
    state.show_problem("use")
    if problem:
        st.error(worded(problem))
    elif groups and not chosen:
        st.caption("Tick what to take over.")
    elif not rows:
        has = "Taken into the study." if state.scratch("use").get("undo") else "The study already has these values."
        st.caption(has if values else "There is nothing to take over.")
    else:
        _warn_of_the_log(changed)
    return rows
