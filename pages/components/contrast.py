"""The line that sets a page's answer beside Whole-life's, which takes a second that a slider cannot wait for."""

from contextlib import suppress

import streamlit as st

from mooring_core import StudyError, analyses
from mooring_core.report.contrasts import with_whole_life
from pages.components import results, state

_REST_S = 0.7


def line(page: str) -> str:
    study = state.current_study()
    return with_whole_life(page, study, analyses.known_recommendation(study))


def complete(page: str) -> None:
    """Call it last. The other answer comes at once on a page's first view, and later only when the inputs rest."""
    study, runs = state.current_study(), iter([st.session_state.get("contrasted") != page])
    st.session_state["contrasted"] = page
    waiting = not analyses.known_recommendation(study) and st.session_state.get("worked_out") is not study

    # It is there even with nothing to do, for the ticks that the browser sent while it worked.
    @st.fragment(run_every=_REST_S if waiting else None)
    def when_at_rest() -> None:
        if waiting and next(runs, True):  # its first run is part of the page's
            place = st.empty()
            with suppress(StudyError):  # the Whole-life page gives the message
                analyses.recommendation(study, results.interruptible(lambda share: place.empty(), patience_s=0))
            st.session_state["worked_out"] = study
            st.rerun()

    when_at_rest()
