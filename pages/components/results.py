"""Results kept between reruns, with a progress bar for the slow ones."""

import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from mooring_core import analyses
from mooring_core.probability.cache import table_cache
from mooring_core.progress import Progress
from mooring_core.study import Study
from mooring_core.study.writing import study_text

T = TypeVar("T")
_PATIENCE_S = 0.4


def interruptible(show: Progress, patience_s: float = _PATIENCE_S) -> Progress:
    """Calls `show` now and then. Each time that it draws, Streamlit can drop the work if an input has changed."""
    due = time.monotonic() + patience_s

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            show(share)
            due = time.monotonic() + 0.1

    return report


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Appears only if the work takes long."""
    place = st.empty()
    try:
        yield interruptible(lambda share: place.progress(min(share, 1.0), label))
    finally:
        place.empty()


def kept(name: str, study: Study, work: Callable[[], T]) -> T:
    """`work` must depend on nothing but its name and the study."""
    return table_cache.remembered(name, (name, study_text(study)), work)


def slow(label: str, study: Study, work: Callable[[Progress], T]) -> T:
    with progress_bar(label) as report:
        return kept(label, study, lambda: work(report))


def answer(name: str, study: Study) -> Any:
    """The result of a page's own analysis."""
    with progress_bar(f"Working out: {analyses.ANALYSES[name].question}") as report:
        return analyses.answer(name, study, report)


def in_session(name: str, inputs: Hashable, work: Callable[[], T]) -> T:
    """Kept for this visitor alone, and worked out again only when the inputs change."""
    known = st.session_state.get(f"latest:{name}")
    if known is None or known[0] != inputs:
        known = st.session_state[f"latest:{name}"] = (inputs, work())
    return known[1]
