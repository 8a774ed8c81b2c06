"""How safe is each line today, how long can it stay, and what should the next campaign do?"""

import streamlit as st

from mooring_core import Study, StudyError, analyses
from mooring_core.charts import integrity as charts
from mooring_core.charts.network import integrity_drawing
from mooring_core.integrity import IntegrityResult, messages, plan_rows, rows
from mooring_core.integrity.analysis import influences_of
from mooring_core.integrity.network import network_of
from pages.components import contrast, inputs, integrity_inputs, line_view, log_inputs, navigation, results, state, view
from pages.components.study_menu import study_menu
from pages.components.text import worded

navigation.ensure()


def sidebar() -> None:
    study_menu()
    integrity_inputs.sliders()
    inputs.slider("inspection.budget", 3)
    inputs.consequence_class()
    for _ in inputs.expander("All inputs"):
        integrity_inputs.details()


def years_tab(study: Study, result: IntegrityResult) -> None:
    longer = st.container()  # filled last, since it waits for the plan
    view.side_by_side(
        lambda: view.chart("all-lines", charts.all_lines(study, result), messages.PROBABILITY_NOTE),
        lambda: view.chart(
            "spares", charts.spares(result), "For spares. A line that fails is renewed, and can fail again."
        ),
    )
    view.grid(rows.line_rows(study, result), "lines", 460)
    for _ in inputs.expander("Loss of station"):
        view.chart("system-pf", charts.system_pf(study, result), "That a line fails in a year and the station is lost.")
    with longer:
        result = results.planned(study)
        view.verdict(plan_rows.extension_verdict(study, result))
        for _ in inputs.expander("Life extension"):
            extension(study, result)


def plan_tab(study: Study) -> None:
    result = results.planned(study)
    plans = {"Holds the target": result.target_plan, "Cheapest": result.cheapest_plan}
    differing = {
        title: plan for title, plan in plans.items() if plan and (title != "Cheapest" or plan != result.target_plan)
    }
    left, right = st.columns([3, 2])
    with left:
        titles = list(differing)
        title = (
            st.segmented_control("Plan", titles, default=titles[0], required=True, label_visibility="collapsed")
            if titles[1:]
            else titles[0]
        )
        plan = differing[title or titles[0]]
        view.verdict(messages.steps(study, plan))
        if plan.campaigns:
            view.note(f"{plan_rows.campaign_verdict(study, plan)} Enter its findings and plan again.")
        view.grid(plan_rows.outcome_rows(study, plan) or plan_rows.schedule_rows(study, plan), "next-steps", 250)
    with right:
        view.chart(
            "planned-pf", charts.planned_pf(study, result, legend_rows=2), "Over all that the campaigns could find."
        )
    view.table(plan_rows.cost_rows(study, result))
    view.note(
        f"A plan's highest annual Pf is after the worst finding that leaves a segment in place. {messages.SEARCH_NOTE}"
    )
    view.table(plan_rows.schedule_rows(study, plan) if plan.campaigns else [])
    view.note(messages.LATER_NOTE)


def extension(study: Study, result: IntegrityResult) -> None:
    view.table(plan_rows.extension_rows(study, result))
    longer = {f"{one.years} more years": one.plan for one in result.extensions}
    title = st.segmented_control("Year by year for", list(longer), default=next(iter(longer)), required=True)
    view.table(plan_rows.schedule_rows(study, longer[title or next(iter(longer))]))
    view.note(f"Costs are from now, and discounted. A finding can also call for a replacement. {messages.LATER_NOTE}")


def taught_tab(study: Study, result: IntegrityResult) -> None:
    left, right = st.columns(2)
    with left:
        view.table(rows.lesson_rows(result))
        view.note("Now is after the log, and after the years that the chain has lasted.")
    with right:
        moved = rows.influence_rows(results.slow("Weighing each entry", influences_of, study), study.money)
        view.grid(moved, "influences", 320)
        view.note(
            "The entries that moved the risk most: about how far the cost of failures stands from what it would be "
            "without them."
            if moved
            else "No entry has moved the risk."
        )
    for _ in inputs.expander("The network behind one segment"):
        network(study, result)


def network(study: Study, result: IntegrityResult) -> None:
    place, first = (
        st.container(),
        study.line_names.index(messages.most_urgent(result.lines)) * len(study.inspection.zones),
    )
    segment = study.segments.index(st.selectbox("Segment", study.segments, first, width=220))
    note = (
        "One segment's part, with each node's mean. Grey is without the log, and red is what it holds. Probabilities "
        "are its line's in the coming year; the station and the risk are of all lines. The stress and the zone's nodes "
        "are shared."
    )
    with place:
        view.chart("network", integrity_drawing(results.kept(network_of, study, segment)), note)


def main() -> None:
    study, top = state.current_study(), st.empty()
    try:
        result = results.answer("integrity", study)
    except StudyError as error:
        top.error(worded(error))
        return log_inputs.show(study)  # the cause may lie there

    def answer() -> None:
        shown = analyses.known_plan(study) or result
        with top:
            second = shown.advice or "Working out the plan…"
            view.answer(shown.headline, rows.figures(study, shown), shown.warnings, second, " ".join(shown.notes))

    known = analyses.known_plan(study)
    if st.session_state.get("tabs:integrity", "Lines") == "Lines":
        line_view.chosen(study, result)  # so that the browser gets the answer and both charts in one go
    answer()
    view.tabs(
        "integrity",
        {
            "Lines": lambda: line_view.show(study, result),
            "Plan": lambda: plan_tab(study),
            "Years ahead": lambda: years_tab(study, result),
            "Log": lambda: log_inputs.show(study),
            "What it taught": lambda: taught_tab(study, result),
            "Assumptions": lambda: view.bullets(messages.assumptions(study)),
        },
    )
    if not known and analyses.known_plan(study):  # a tab has just worked it out
        answer()


view.page(main, sidebar, last=lambda: contrast.complete("integrity"))
