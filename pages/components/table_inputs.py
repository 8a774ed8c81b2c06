"""Tables that a visitor types, pastes or uploads."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from mooring_core.study import Study, StudyError
from pages.components import state

Reader = Callable[[bytes, str, Study], Mapping[str, Any]]
Rows = list[dict[str, Any]]
MAX_UPLOAD_MB = 20


def editor(
    name: str,
    rows: Rows,
    columns: Mapping[str, Any],
    apply: Callable[[Rows], Mapping[str, Any]],
    optional: Sequence[str] = (),
) -> None:
    """Edits reach the study once every row is filled in. Rejected ones stay in the table, to be mended."""
    kinds = {key: "float" if config["type_config"]["type"] == "number" else "str" for key, config in columns.items()}
    shown = pd.DataFrame(rows, columns=list(columns)).astype(kinds)
    notes = state.scratch(f"editor:{name}")
    if notes.get("rows") != rows:  # a new key makes the widget forget its edits
        st.session_state["editors"] = st.session_state.get("editors", 0) + 1
        notes.update(rows=rows, widget=f"editor:{name}:{st.session_state['editors']}", tried=None)
    edited = st.data_editor(shown, column_config=columns, num_rows="dynamic", hide_index=True, key=notes["widget"])
    filled = edited.dropna(how="all")
    typed = [{str(key): value for key, value in row.items() if pd.notna(value)} for row in filled.to_dict("records")]
    if any(set(columns) - set(optional) - set(row) for row in typed):
        st.caption("Fill in every cell of the new row.")
    elif typed != rows and typed != notes["tried"]:
        notes["tried"] = typed
        try:
            if state.change(apply(typed), name):
                st.rerun()
        except StudyError as error:
            state.complain(name, error)
    elif typed == rows:
        return
    state.show_problem(name)


def bring(name: str, title: str, example: str, read: Reader) -> None:
    """An upload box and a box to paste into."""

    def take(raw: bytes, origin: str) -> None:
        try:
            if state.change(read(raw, origin, state.current_study()), f"bring:{name}"):
                st.toast("The table is now in the study.")
        except StudyError as error:
            state.complain(f"bring:{name}", error)

    def uploaded() -> None:
        if file := st.session_state[f"upload:{name}"]:
            take(file.getvalue(), file.name)

    def pasted() -> None:
        if text := st.session_state[f"paste:{name}"].strip("\r\n"):
            take(text.encode(errors="replace"), "The pasted table")

    st.file_uploader(
        f"{title} (CSV, TSV or XLSX)", key=f"upload:{name}", on_change=uploaded, max_upload_size=MAX_UPLOAD_MB
    )
    st.text_area("Or paste the table", key=f"paste:{name}", on_change=pasted, placeholder=example, max_chars=2_000_000)
    state.show_problem(f"bring:{name}")
