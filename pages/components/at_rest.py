"""Work that the main chart does not need, and that so waits until the sliders rest."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from mooring_core import Study, StudyError
from mooring_core.analyses import Away
from mooring_core.pool.worker import WorkerLost
from mooring_core.progress import Progress, unreported
from pages.components import results, state

_REST_S = 0.7


def complete(
    page: str, known: Callable[[Study], object], work: Callable[[Study, Progress, Away], object], label: str = ""
) -> None:
    """Call it last. The work is done at once on a page's first view, and then the page is drawn again.

    With a `label`, a progress bar shows in the page's header.
    """
    study, runs = state.current_study(), iter([st.session_state.get("contrasted") != page])
    st.session_state["contrasted"] = page
    tried = st.session_state.get("worked_out", (None, None))
    waiting = not (tried[0] is study and tried[1] is work) and not known(study)

    # It is there even with nothing to do, for the ticks that the browser sent while it worked.
    @st.fragment(run_every=_REST_S if waiting else None)
    def when_at_rest() -> None:
        if waiting and next(runs, True):  # its first run is part of the page's
            with results.progress_bar(label, st.container(key="at_rest").empty()) as report, suppress(StudyError):
                try:
                    work(study, report if label else unreported, results.away)
                except WorkerLost as error:  # any other refusal is for that answer's own page to tell
                    st.toast(str(error), duration="long")
            st.session_state["worked_out"] = (study, work)
            st.rerun()

    when_at_rest()
