"""A visitor's own files and what was worked out from them. These stay in the visitor's session alone."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from mooring_core.readers.examples import example_files
from mooring_core.study import StudyError
from pages.components import state
from pages.components.text import plain

T = TypeVar("T")
Files = tuple[tuple[str, bytes], ...]
MAX_TOTAL_MB = 200


def settings(kind: str) -> dict[str, Any]:
    """Choices about the present files, which outlast a page change as widgets do not."""
    return st.session_state.setdefault(f"settings:{kind}", {})


def setting(kind: str, name: str, default: T, widget: Callable[..., Any]) -> T:
    """`widget` is called with a key, and with the present value as its first argument."""
    key = f"{kind}:{name}:{st.session_state.get(f'version:{kind}', 0)}"
    if key in st.session_state:
        settings(kind)[name] = st.session_state[key]
    return widget(settings(kind).get(name, default), key=key)


def _take(kind: str, files: Files | None) -> None:
    st.session_state[f"files:{kind}"], st.session_state[f"settings:{kind}"] = files, {}
    st.session_state[f"version:{kind}"] = st.session_state.get(f"version:{kind}", 0) + 1  # also empties the upload box


def files(kind: str, label: str, example: str, check: Callable[[Files], object], several: bool) -> tuple[Files, bool]:
    """The files, and whether they are the example. Files that `check` refuses leave the last good ones in place."""
    widget = f"upload:{kind}:{st.session_state.get(f'version:{kind}', 0)}"

    def uploaded() -> None:
        given = st.session_state[widget] if several else [st.session_state[widget]]
        try:
            if found := tuple((file.name, file.getvalue()) for file in given if file):
                if sum(len(raw) for _, raw in found) > MAX_TOTAL_MB * 1e6:
                    raise StudyError(f"Files can total {MAX_TOTAL_MB} MB here. The command line takes more.")
                check(found)
                _take(kind, found)
            st.session_state["problems"] = {}
        except StudyError as error:
            state.complain(kind, error)

    size = MAX_TOTAL_MB if several else 1
    st.file_uploader(label, key=widget, accept_multiple_files=several, on_change=uploaded, max_upload_size=size)
    state.show_problem(kind)
    own = st.session_state.get(f"files:{kind}")
    if own:
        st.caption(plain(", ".join(name for name, _ in own[:3]) + (f" and {len(own) - 3} more" if own[3:] else "")))
        st.button("Back to the example", on_click=_take, args=(kind, None))
        return own, False
    st.download_button(
        "Download the synthetic example", example_files()[example], example, on_click="ignore", type="tertiary"
    )
    return ((example, example_files()[example]),), True
