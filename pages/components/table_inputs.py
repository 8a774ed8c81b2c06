"""Tables that a visitor types, pastes or uploads."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from mooring_core.progress import silent
from mooring_core.readers.notes import with_notes
from mooring_core.study import StudyError
from pages.components import results, state
from pages.components.text import worded

Reader = Callable[..., Mapping[str, Any]]  # of the bytes, their origin and the study
Rows = list[dict[str, Any]]
MAX_UPLOAD_MB = 20


def _edited(rows: Rows, edits: Mapping[str, Any]) -> Rows:
    """Without empty cells and empty rows."""
    kept = (
        row | edits["edited_rows"].get(place, {})
        for place, row in enumerate(rows)
        if place not in edits["deleted_rows"]
    )
    filled = (
        {key: cell for key, cell in row.items() if cell not in (None, "")} for row in (*kept, *edits["added_rows"])
    )
    return [row for row in filled if row]


def editor(
    name: str,
    rows: Rows,
    columns: Mapping[str, Any],
    apply: Callable[[Rows], Mapping[str, Any]],
    optional: Sequence[str] = (),
    complete: Callable[[dict[str, Any]], bool] = bool,
    most_height: int = 400,
) -> None:
    """Finished rows reach the study at once. Unfinished and rejected ones stay in the table, to be mended.

    A column `row` holds their numbers, and is kept up with deletions.
    """
    notes, needed = state.scratch(f"editor:{name}"), set(columns) - set(optional)

    def changed() -> None:
        notes.update(draft=_edited(notes["first"], st.session_state[notes["widget"]]), problem="")
        finished = [row for row in notes["draft"] if needed <= set(row) and complete(row)]
        if len(finished) >= min(len(notes["draft"]), len(notes["rows"])):  # an emptied cell does not drop its row
            try:
                state.apply(apply(finished))
                notes["applied"] = state.current_study()
            except StudyError as error:
                notes["problem"] = f"{error} The study is unchanged."

    renumbered = "row" in columns and len(notes.get("rows", ())) > len(rows)
    if (notes.pop("applied", None) is not state.current_study() or renumbered) and notes.get("rows") != rows:
        notes.update(draft=rows, problem="", widget=None)
    notes["rows"] = rows
    if notes["widget"] not in st.session_state:  # the widget keeps its edits and its focus while its data stay the same
        st.session_state["editors"] = st.session_state.get("editors", 0) + 1
        notes.update(first=notes["draft"], widget=f"editor:{name}:{st.session_state['editors']}")
    kinds = {key: "float" if config["type_config"]["type"] == "number" else "str" for key, config in columns.items()}
    shown = pd.DataFrame(notes["first"], columns=list(columns)).astype(kinds)
    st.data_editor(
        shown,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        key=notes["widget"],
        on_change=changed,
        placeholder="",
        height=most_height if 35 * len(shown) + 73 > most_height else "auto",
    )
    if notes["problem"]:
        st.error(worded(notes["problem"]))
    elif any(needed - set(row) or not complete(row) for row in notes["draft"]):
        st.caption("A row counts once its cells are filled in.")


def bring(name: str, title: str, example: str, read: Reader, tell: Callable[[list[str]], object] | None = None) -> bool:
    """An upload box and a box to paste into. Says whether the study is as a table has just left it.

    `read` runs in a worker. If it takes a `tell`, give one here, which gets all its notes.
    """
    widget = state.upload_key(name)

    def take(raw: bytes, origin: str) -> None:
        try:
            if len(raw) > MAX_UPLOAD_MB * 2**20:
                raise StudyError(f"{origin}: a table can be at most {MAX_UPLOAD_MB} MB here.")
            if tell:
                values, notes = results.away(silent(with_notes, read, raw, origin, state.current_study()))
                tell(notes)
            else:
                values = results.away(silent(read, raw, origin, state.current_study()))
            if state.change(values, f"bring:{name}"):
                state.scratch("brought")[name] = state.current_study()
                state.empty_upload_boxes()
                st.session_state[f"paste:{name}"] = ""
        except StudyError as error:
            state.complain(f"bring:{name}", error)

    def uploaded() -> None:
        if file := st.session_state[widget]:
            take(file.getvalue(), file.name)

    def pasted() -> None:
        if text := st.session_state[f"paste:{name}"].strip("\r\n"):
            take(text.encode(errors="replace"), "The pasted table")

    st.file_uploader(f"{title} (CSV, TSV or XLSX)", key=widget, on_change=uploaded, max_upload_size=MAX_UPLOAD_MB)
    st.text_area("Or paste the table", key=f"paste:{name}", on_change=pasted, placeholder=example)
    state.show_problem(f"bring:{name}")
    if brought := state.scratch("brought").get(name) is state.current_study() and not state.has_problem(
        f"bring:{name}"
    ):
        st.success("The table is now in the study. Undo, in the sidebar, brings back what it replaced.")
    return brought
