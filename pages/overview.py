"""The study's decisions on one screen."""

from functools import partial
from html import escape

import streamlit as st

from mooring_core import Study, StudyError
from mooring_core.analyses import ANALYSES
from mooring_core.charts.overview import SMALL_CHARTS
from mooring_core.report.chapters import chapters, default_inputs_note
from mooring_core.report.html import html_report
from mooring_core.report.workbook import xlsx_report
from mooring_core.wording import probability
from pages.components import comparison, design_inputs, inputs, navigation, results, state, view
from pages.components.study_menu import file_stem, preset_menu, study_menu
from pages.components.text import plain

navigation.ensure()


def sidebar() -> None:
    study_menu()
    preset_menu()
    inputs.consequence_class()
    design_inputs.sliders()


def card(name: str, study: Study) -> None:
    try:
        result = results.answer(name, study)
    except StudyError as error:
        st.page_link(navigation.page(name), label=f"**{ANALYSES[name].question}**", icon=":material/warning:")
        st.error(plain(str(error)))
        return
    warnings = [*result.warnings, *(default_inputs_note(name, study) if study.name != Study().name else [])]
    icon = ":material/warning:" if warnings else ":material/arrow_forward:"
    label = f"**{ANALYSES[name].question}**"
    st.page_link(
        navigation.page(name), label=label, icon=icon, icon_position="right", help=plain(" ".join(warnings)) or None
    )
    risk = f" Pf in the 100-year storm: {probability(result.optimum.failure_probability)}." if name == "design" else ""
    st.html(f'<div class="card"><h4>{escape(result.headline + risk)}</h4></div>')
    st.plotly_chart(SMALL_CHARTS[name](study, result), key=f"small:{name}", config={"displayModeBar": False})


def decisions_tab(study: Study) -> None:
    with st.container(key="cards"):
        columns = [column for _ in range(2) for column in st.columns(3, border=True)]
    places = dict(zip(SMALL_CHARTS, columns, strict=True))
    for name in ("design", "inspection", "cracks", "sensitivity", "policy", "whole-life"):  # the quickest first
        with places[name]:
            card(name, study)


def report_tab(study: Study) -> None:
    st.markdown(
        "The report holds every answer with its charts, warnings and assumptions, and every input. "
        "The HTML file opens offline and prints. The workbook has the numbers."
    )
    with results.progress_bar("Working out every answer") as report:
        written = results.in_session("report", study.model_dump_json(), lambda: list(chapters(study, report)))
    with st.container(horizontal=True):
        for label, suffix, write in (("Report (HTML)", "html", html_report), ("Numbers (XLSX)", "xlsx", xlsx_report)):
            st.download_button(
                label,
                partial(write, study, written),
                f"{file_stem(study)}.{suffix}",
                on_click="ignore",
                icon=":material/download:",
            )
    view.table([{"Question": part.question, "Answer": part.headline} for part in written])


def main() -> None:
    study = state.current_study()
    view.tabs(
        "overview",
        {
            "Decisions": lambda: decisions_tab(study),
            "Compare two studies": lambda: comparison.show(study),
            "Report": lambda: report_tab(study),
        },
    )


view.page(main, sidebar, slow=True)
