"""Starting a campaign on the server, following it, and fetching its result."""

import time
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mooring_core import Study, StudyError
from mooring_core.progress import silent
from mooring_core.simulation import messages
from mooring_core.simulation.queue import CampaignQueue, Ticket
from mooring_core.simulation.work import Planner, estimates
from mooring_core.study.simulated import Campaign, inputs_digest
from mooring_core.wording import counted
from pages.components import results, state, view
from pages.components.text import worded

_QUEUE = CampaignQueue()  # for all visitors
_ABSENCE_S = 120  # as long as Streamlit keeps a session whose browser has gone


def _presence() -> Callable[[], bool]:
    """Whether this visitor may still come back for the result."""
    context, seen = get_script_run_ctx(), time.monotonic()
    if not (context and runtime.exists()):
        return lambda: True
    server, session = runtime.get_instance(), context.session_id

    def present() -> bool:
        nonlocal seen
        seen = time.monotonic() if server.is_active_session(session) else seen
        closing = getattr(server, "state", None) in (runtime.RuntimeState.STOPPING, runtime.RuntimeState.STOPPED)
        return not closing and time.monotonic() - seen < _ABSENCE_S

    return present


def _start(kind: str, plan: Planner) -> None:
    try:
        if not is_busy():
            st.session_state["ticket"] = _QUEUE.submit(results.away(silent(plan, state.current_study())), _presence())
            st.session_state.update(ticket_kind=kind, problems={})
    except StudyError as error:
        state.complain("campaign", error)


def is_busy() -> bool:
    return "ticket" in st.session_state


def finished() -> dict[str, Any]:
    """The visitor's results that no view has fetched, by the kind that they were started as."""
    known, ticket = st.session_state.setdefault("finished", {}), st.session_state.get("ticket")
    if ticket and ticket.over.is_set():
        del st.session_state["ticket"]
        known |= {st.session_state["ticket_kind"]: ticket.result} if ticket.result else {}
        if ticket.problem:
            state.complain("campaign", StudyError(ticket.problem))
    return known


def take(campaign: Campaign) -> None:
    """Puts a finished result into the study, if that is still what was simulated. Call it before drawing the page."""
    study, result = state.current_study(), finished().get(campaign)
    if result and inputs_digest(result.study, campaign) == inputs_digest(study, campaign):
        state.change(finished().pop(campaign).changes(study)[campaign], "campaign")
        state.scratch("slider_ranges").clear()
        st.toast("The results are now in the study. Undo, in the sidebar, brings back what they replaced.")


@st.fragment(run_every=1)
def _follow(ticket: Ticket) -> None:
    if ticket.over.is_set():
        st.rerun()
    if ahead := _QUEUE.ahead_of(ticket):
        wait = messages.roughly(sum(other.seconds_left for other in ahead))
        text = f"Waiting for {counted(len(ahead), 'campaign')} of other visitors: about {wait}."
    else:
        text = (
            f"Making {ticket.plan.runs} runs: about {messages.roughly(ticket.seconds_left)} left. Other pages work "
            "meanwhile."
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(ticket.share, "Stopping…" if ticket.stopped else text)
        st.button("Stop", on_click=_QUEUE.stop, args=(ticket,))


def controls(kind: str, study: Study, plans: Mapping[str, Planner], first: bool = True) -> None:
    """A button for each plan, with the time that it takes; or the progress of the visitor's campaign."""

    if is_busy():
        return _follow(st.session_state["ticket"])
    if kind in finished():
        view.note("The inputs have changed since the last runs, so their result waits until they are as they were.")
    times = results.in_session(f"plans of {kind}", study, silent(estimates, study, list(plans.values())))
    with st.container(horizontal=True):
        for place, ((label, plan), took) in enumerate(zip(plans.items(), times, strict=True)):
            st.button(
                label if isinstance(took, StudyError) else f"{label} (about {messages.roughly(took)})",
                label,
                type="primary" if first and not place else "secondary",
                on_click=_start,
                args=(kind, plan),
                disabled=isinstance(took, StudyError),
            )
    if isinstance(times[0], StudyError):
        st.error(worded(times[0]))
    state.show_problem("campaign")
