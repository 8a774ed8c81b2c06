"""One recommendation, and what supports it, on one screen."""

from functools import partial
from html import escape

import streamlit as st

from mooring_core import Study, analyses
from mooring_core.charts import overview as charts
from mooring_core.charts.numbers import chart_rows
from mooring_core.report import overview
from mooring_core.report.chapters import chapters
from mooring_core.report.html import html_report
from mooring_core.report.workbook import xlsx_report
from mooring_core.study.labels import labelled
from mooring_core.study.writing import study_text
from mooring_core.whole_life.messages import meets_code, meets_target, probability_note
from mooring_core.whole_life.recommendation import Recommendation
from mooring_core.wording import amount, counted, probability, size_up
from pages.components import comparison, design_inputs, inputs, navigation, results, state, view
from pages.components.study_menu import file_stem, preset_menu, study_menu
from pages.components.text import plain

navigation.ensure()


def sidebar() -> None:
    study_menu()
    preset_menu()
    inputs.consequence_class()
    design_inputs.sliders()


def figures(study: Study, found: Recommendation) -> list[view.Figure]:
    own, costs = found.current, study.consequence
    missed = "code" if not meets_code(study, own) else "" if meets_target(study, own) else "target"
    yours = (
        f"Your chain: {own.grade}, {own.diameter_mm:g} mm",
        f"Misses the {missed}" if missed else f"{amount(own.expected_cost)} {study.money}",
        f"factor {own.safety_factor:.2f}, Pf up to {probability(own.max_annual_pf)}",
    )
    if not (best := found.recommended):
        return [yours]
    return [
        (
            "Chain to build",
            f"{best.grade}, {size_up(best.diameter_mm):g} mm",
            f"factor {best.safety_factor:.2f}; the code asks {costs.code_safety_factor:g}",
        ),
        (
            "Whole-life cost",
            f"{amount(best.expected_cost)} {study.money}",
            f"{counted(study.system.lines, 'line')}, with their risk",
        ),
        (
            "Annual failure probability (Pf)",
            probability(best.max_annual_pf),
            f"at its peak; the target is {probability(costs.target_annual_pf)}",
        ),
        yours,
    ]


def card(support: overview.Support) -> None:
    icon = ":material/warning:" if support.warnings else ":material/arrow_forward:"
    st.page_link(navigation.page(support.page), label=f"**{support.question}**", icon=icon, icon_position="right")
    warnings = "".join(f'<p class="caution">{escape(labelled(warning))}</p>' for warning in support.warnings)
    st.html(f'<div class="card"><p>{escape(support.answer)}</p>{warnings}</div>')


def decision_tab(study: Study) -> None:
    with results.progress_bar("Searching all chains") as report:
        found = analyses.recommendation(study, report)
    view.answer(found.headline, figures(study, found), found.warnings, found.own_verdict)
    drawn = {"cost": charts.cost_curve(study, found), "tornado": charts.drivers(study, found)}
    for column, (name, figure) in zip(st.columns([6, 4]), drawn.items(), strict=True):
        column.plotly_chart(figure, key=f"small:{name}", config={"displayModeBar": False})
    with st.container(key="cards"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**For {overview.subject(found)}:**", width="content")
            changes = overview.adoption(study, found.recommended) if found.recommended else {}
            if study.with_values(changes).chain != study.chain:
                label = "The other pages describe your own chain. Switch them to this one"
                inputs.button(label, changes, "Makes this the study's chain. Undo brings yours back.", "tertiary")
        for column, support in zip(st.columns(4, border=True), overview.supports(study, found), strict=True):
            with column:
                card(support)
    with st.container(horizontal=True, wrap=False):
        st.caption(plain(probability_note(study)), width="stretch")
        for name, figure in drawn.items():
            view.csv_button(name, partial(chart_rows, figure), f"{name.capitalize()} CSV")


def report_tab(study: Study) -> None:
    st.markdown(
        "The report opens with the recommendation. It holds every answer with its charts, warnings and assumptions, "
        "and every input. The HTML file opens offline and prints. The workbook has the numbers."
    )
    with results.progress_bar("Working out every answer") as report:
        written = results.in_session("report", study_text(study), lambda: list(chapters(study, report)))
    with st.container(horizontal=True):
        for label, suffix, write in (("Report (HTML)", "html", html_report), ("Numbers (XLSX)", "xlsx", xlsx_report)):
            st.download_button(
                label,
                partial(write, study, written),
                f"{file_stem(study)}.{suffix}",
                on_click="ignore",
                icon=":material/download:",
            )
    view.table([{"Chapter": part.title, "Answer": f"{part.subject} {part.headline}"} for part in written])


def main() -> None:
    study = state.current_study()
    view.tabs(
        "overview",
        {
            "Recommendation": lambda: decision_tab(study),
            "Compare two studies": lambda: comparison.show(study),
            "Report": lambda: report_tab(study),
        },
    )


view.page(main, sidebar, slow=True)
