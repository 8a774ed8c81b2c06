"""A visitor's own files and what was worked out from them. These stay in the visitor's session alone."""

from collections.abc import Callable, Iterable
from itertools import chain, count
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


def forget_settings(kind: str) -> None:
    st.session_state[f"settings:{kind}"] = {}
    st.session_state[f"version:{kind}"] = st.session_state.get(f"version:{kind}", 0) + 1


def _take(kind: str, files: Files, keep_settings: bool) -> None:
    st.session_state[f"files:{kind}"] = files
    state.empty_upload_boxes()
    if keep_settings and files:
        settings(kind).pop("found", None)
    else:
        forget_settings(kind)


def _joined(own: Files, new: Iterable[tuple[str, bytes]]) -> Files:
    """A file given twice counts once. Seeds from different folders often share a name, so those are numbered."""
    found = dict(own)
    for name, raw in new:
        if raw not in found.values():
            names = chain([name], (f"{name} ({number})" for number in count(2)))
            found[next(free for free in names if free not in found)] = raw
    if sum(map(len, found.values())) > MAX_TOTAL_MB * 1e6:
        raise StudyError(f"Files can total {MAX_TOTAL_MB} MB here. The command line takes more.")
    return tuple(found.items())


def _list(kind: str, own: Files) -> None:
    widget, names = state.upload_key(f"{kind} in use"), [name for name, _ in own]

    def removed() -> None:
        _take(kind, tuple(file for file in own if file[0] in st.session_state[widget]), keep_settings=True)

    st.multiselect("Files in use", names, names, key=widget, on_change=removed)


def upload(
    name: str, label: str, take: Callable[[Files], object], most_mb: int, several: bool = False, parts: bool = False
) -> None:
    """Files that `take` refuses change nothing. If they are `parts` of a set, they stay for the rest to join."""
    widget = state.upload_key(name)

    def uploaded() -> None:
        given = st.session_state[widget] if several else [st.session_state[widget]]
        try:
            if new := tuple((file.name, file.getvalue()) for file in given if file):
                take(new)
                state.empty_upload_boxes()
            st.session_state["problems"] = {}
        except StudyError as error:
            state.complain(name, error)
            if not parts:
                state.empty_upload_boxes()

    st.file_uploader(label, key=widget, accept_multiple_files=several, on_change=uploaded, max_upload_size=most_mb)
    state.show_problem(name, "Nothing was taken in.")


def files(kind: str, label: str, example: str, check: Callable[[Files], object], several: bool) -> tuple[Files, bool]:
    """The files, and whether they are the example. Files that `check` refuses leave the last good ones in place.

    Where there can be `several`, an upload adds to them.
    """
    own = st.session_state.get(f"files:{kind}", ())

    def take(new: Files) -> None:
        check(found := _joined(own if several else (), new))
        _take(kind, found, keep_settings=several and bool(own))

    upload(kind, label, take, MAX_TOTAL_MB if several else 1, several)
    if not own:
        st.download_button(
            "Download the synthetic example", example_files()[example], example, on_click="ignore", type="tertiary"
        )
        return ((example, example_files()[example]),), True
    if several:
        _list(kind, own)
    else:
        st.caption(plain(own[0][0]))
    st.button("Back to the example", on_click=_take, args=(kind, (), False))
    return own, False
