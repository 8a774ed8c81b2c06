"""Work that takes a second or more, and so waits until the sliders rest."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from mooring_core import Study, StudyError
from mooring_core.progress import Progress
from pages.components import results, state

_REST_S = 0.7


def complete(
    page: str, known: Callable[[Study], object], work: Callable[[Study, Progress], object], label: str = ""
) -> None:
    """Call it last. The work is done at once on a page's first view, and then the page is drawn again.

    With a `label`, a progress bar shows in the page's header.
    """
    study, runs = state.current_study(), iter([st.session_state.get("contrasted") != page])
    st.session_state["contrasted"] = page
    tried = st.session_state.get("worked_out", (None, None))
    waiting = not known(study) and not (tried[0] is study and tried[1] is work)

    # It is there even with nothing to do, for the ticks that the browser sent while it worked.
    @st.fragment(run_every=_REST_S if waiting else None)
    def when_at_rest() -> None:
        if waiting and next(runs, True):  # its first run is part of the page's
            place = st.container(key="at_rest").empty()

            def show(share: float) -> object:
                return place.progress(min(share, 1.0), label) if label else place.empty()

            with suppress(StudyError):  # that answer's own page gives the message
                work(study, results.interruptible(show, patience_s=0))
            st.session_state["worked_out"] = (study, work)
            st.rerun()

    when_at_rest()
