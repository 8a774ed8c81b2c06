"""The Simulation page, for the storm and the year: starting, following and using the campaigns."""

import time
from collections.abc import Callable

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mooring_core import Study, StudyError
from mooring_core.charts import simulation as charts
from mooring_core.sea.analysis import state_rows
from mooring_core.simulation import messages
from mooring_core.simulation.campaigns import CampaignResult, Plan
from mooring_core.simulation.queue import CampaignQueue, Ticket
from mooring_core.simulation.storm import states_to_try
from mooring_core.study.simulated import GIVES, Campaign, doubts, inputs_digest, note_of, out_of_date
from mooring_core.wording import amount, counted, listed
from pages.components import navigation, results, state, study_changes, view
from pages.components.sea_view import unused_sea
from pages.components.text import worded

_QUEUE = CampaignQueue()  # for all visitors
_ABSENCE_S = 120  # as long as Streamlit keeps a session whose browser has gone
_BUTTONS = {"Run both": (True, True), "Storm only": (True, False), "Year only": (False, True)}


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


def _start(storm: bool, year: bool) -> None:
    try:
        if "ticket" not in st.session_state:
            st.session_state["ticket"] = _QUEUE.submit(Plan(state.current_study(), storm, year), _presence())
            st.session_state["problems"] = {}
    except StudyError as error:
        state.complain("campaign", error)


def _finished() -> dict[Campaign, CampaignResult]:
    """The visitor's latest of each campaign."""
    known, ticket = st.session_state.setdefault("campaigns", {}), st.session_state.get("ticket")
    if ticket and ticket.over.is_set():
        del st.session_state["ticket"]
        known |= {name: ticket.result for name in GIVES if getattr(ticket.result, name, None)}
        if ticket.problem:
            state.complain("campaign", StudyError(ticket.problem))
    return known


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


def _buttons(study: Study, first: bool) -> None:
    def estimates() -> list[str | StudyError]:
        found: list[str | StudyError] = []
        for parts in _BUTTONS.values():
            try:
                found.append(messages.roughly(Plan(study, *parts).seconds()))
            except StudyError as error:
                found.append(error)
        return found

    times = results.in_session("plans", study, estimates)
    with st.container(horizontal=True):
        for (label, parts), took in zip(_BUTTONS.items(), times, strict=True):
            title, refused = f"{label} (about {took})", isinstance(took, StudyError)
            kind = "primary" if first and all(parts) else "secondary"
            st.button(label if refused else title, label, type=kind, on_click=_start, args=parts, disabled=refused)  # type: ignore[arg-type]
    if isinstance(times[0], StudyError):
        st.error(worded(times[0]))
    state.show_problem("campaign")


def _figures(found: dict[Campaign, CampaignResult]) -> list[view.Figure]:
    figures = []
    if "storm" in found and (storm := found["storm"].storm):
        worst, ratio = storm.intact.worst, storm.lost_line_ratios[0]
        figures.append(
            (
                "Storm load",
                f"{amount(worst.most_probable_kn)} kN",
                f"{worst.name}; offset up to {amount(storm.intact.offset_m or 0)} m",
            )
        )
        kept = storm.has_spare_line
        figures.append(
            (
                "One line lost",
                f"× {ratio:.2f}" if kept else "Station lost",
                "on the storm load" if kept else "no line to spare",
            )
        )
    if "year" in found and (year := found["year"].year):
        segment = year.segments[year.worst]
        errors = f"seeds ±{segment.seed_error:.0%}, finer mesh {segment.mesh_change:+z.0%}"
        figures.append(
            (
                "Stress scale",
                f"{amount(segment.stress_scale_mpa)} MPa",
                f"{year.worst}; shape {segment.stress_shape:.2f}",
            )
        )
        figures.append(("Damage a year", amount(segment.damage_per_year, 2), errors))
    return figures


def _report_button() -> None:
    if st.button("Open the report", type="primary"):
        st.session_state["tabs:overview"] = "Report"
        st.switch_page(navigation.page("overview"))


def _before(study: Study) -> None:
    """With no result at hand."""
    taken = [note.headline for campaign in GIVES if (note := note_of(study, campaign))]
    headline = " ".join(taken) or "The study's loads are not simulated yet."
    aside = (
        "The storm gives the storm load, the lost-line ratios and the load shares. The year gives the fatigue stress "
        "and its shares."
    )
    view.answer(headline, [], [*unused_sea(study), *out_of_date(study, *GIVES), *doubts(study, *GIVES)], aside=aside)


def _details(found: dict[Campaign, CampaignResult], study: Study) -> None:
    storm, year = (getattr(found.get(name), name, None) for name in GIVES)
    drawn = [lambda: view.chart("storm", charts.storm_maxima(storm), messages.storm_basis(storm))] if storm else []
    drawn += (
        [lambda: view.chart("year", charts.damage_by_state(year), messages.year_basis(study, year))] if year else []
    )
    view.side_by_side(*drawn)
    view.grid(messages.storm_rows(storm) if storm else [], "storm-maxima")
    view.grid(messages.year_rows(year) if year else [], "fatigue-by-segment")


def show(study: Study) -> None:
    known = _finished()
    found = {name: one for name, one in known.items() if inputs_digest(one.study, name) == inputs_digest(study, name)}
    if found:
        distinct = list(dict.fromkeys(found.values()))
        headline = " ".join(one.headline_of(name) for name, one in sorted(found.items()))
        warnings = dict.fromkeys(
            [
                *unused_sea(study),
                *out_of_date(study, *(GIVES.keys() - found)),
                *(w for one in distinct for w in one.warnings),
            ]
        )
        view.answer(headline, _figures(found), warnings)
    else:
        _before(study)
    if stale := [name for name in known if name not in found and not getattr(study.simulated, name)]:
        view.note(f"The inputs have changed since the {listed(stale)} ran, so that result is put away.")
    if ticket := st.session_state.get("ticket"):
        _follow(ticket)
    elif not found:
        _buttons(study, first=True)
    if not found:
        view.note("Sea states that the storm tries at each heading:")
        view.table(state_rows(states_to_try(study)))
    if found:
        groups = {str(name): one.changes(study)[name] for name, one in sorted(found.items())}
        rows = study_changes.buttons("campaigns", groups, then=_report_button)
        _details(found, study)
        view.table(rows)
        if not ticket:
            _buttons(study, first=False)
