"""Two studies side by side: which inputs differ, and what that does to the answers."""

import streamlit as st

from mooring_core import Study, StudyError
from mooring_core.analyses import ANALYSES
from mooring_core.study.changes import differences_in_words
from mooring_core.study.files import MAX_STUDY_BYTES, load_preset, parse_study, preset_names
from mooring_core.study.labels import labelled
from mooring_core.study.names import in_words
from mooring_core.wording import counted
from pages.components import results, state, view

_OPENED, _KEPT = "This study as it was opened", "The study kept or uploaded"


def _keep(study: Study) -> None:
    st.session_state["kept_study"], st.session_state["compare_with"] = study, _KEPT


def _upload() -> None:
    if file := st.session_state["other_study"]:
        try:
            _keep(parse_study(file.getvalue(), file.name))
            st.session_state["problems"] = {}
        except StudyError as error:
            state.complain("other_study", error)


def _title(choice: str) -> str:
    return choice if choice in (_OPENED, _KEPT) else load_preset(choice).name


def _other(study: Study) -> Study:
    kept = st.session_state.get("kept_study")
    left, right = st.columns(2)
    with left, st.container(horizontal=True, vertical_alignment="bottom"):
        choice = st.selectbox(
            "Compare with",
            [_OPENED, *([_KEPT] if kept else []), *preset_names()],
            format_func=_title,
            key="compare_with",
        )
        st.button("Keep this one", on_click=_keep, args=(study,), help="Keep the study as it is now, then change it.")
    with right:
        st.file_uploader(
            "Or with a study file", key="other_study", on_change=_upload, max_upload_size=MAX_STUDY_BYTES // 1_000_000
        )
    state.show_problem("other_study")
    return state.opened_study() if choice == _OPENED else kept if kept and choice == _KEPT else load_preset(choice)


def _headline(name: str, study: Study) -> str:
    try:
        return in_words(study, results.answer(name, study).headline)
    except StudyError as error:
        return f"No answer. {labelled(str(error))}"


def show(study: Study) -> None:
    other = _other(study)
    changed = differences_in_words(other, study, ("The other", "This study"))
    if not changed:
        st.caption("The two are the same. Change an input, or choose another study.")
        return
    view.verdict(f"{counted(len(changed), 'input')} differ{'s' * (len(changed) == 1)}.")
    view.grid(changed, "differences", 215)
    table, rows = st.empty(), []
    for name, analysis in ANALYSES.items():
        theirs, ours = _headline(name, other), _headline(name, study)
        rows.append(
            {"Question": analysis.question, "The other": theirs, "This study": "The same." if ours == theirs else ours}
        )
        with table:
            view.table(rows)
