"""One recommendation, and what supports it, on one screen."""

from functools import partial

import streamlit as st

from mooring_core import Study, analyses
from mooring_core.charts import integrity as integrity_charts
from mooring_core.charts import overview as charts
from mooring_core.checks.messages import governs
from mooring_core.checks.uses import requirements
from mooring_core.integrity import IntegrityResult
from mooring_core.integrity import rows as integrity_rows
from mooring_core.integrity.messages import PROBABILITY_NOTE
from mooring_core.report import overview, standing
from mooring_core.report.files import reports
from mooring_core.study.writing import fingerprint
from mooring_core.whole_life.messages import meets_code, meets_target, probability_note
from mooring_core.whole_life.recommendation import Recommendation
from mooring_core.wording import amount, counted, probability, size_up
from pages.components import (
    comparison,
    design_inputs,
    inputs,
    integrity_inputs,
    navigation,
    results,
    state,
    view,
)
from pages.components.one_screen import cards, footer, small_chart
from pages.components.study_menu import file_stem, preset_menu, study_menu

navigation.ensure()


STANDING, AS_NEW = "As it stands", "As a new design"


def is_standing() -> bool:
    """Whether the mooring is in service, and that answer is in view."""
    others = (AS_NEW, "Compare two studies", "Report")
    return bool(state.current_study().service.now_years) and st.session_state.get("tabs:overview") not in others


def sidebar() -> None:
    study_menu()
    preset_menu()
    inputs.consequence_class()
    (integrity_inputs if is_standing() else design_inputs).sliders()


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
    limit = f"the code asks {costs.code_safety_factor:g}" if len(requirements(study)) == 1 else governs(found.checks)
    return [
        (
            "Chain to build",
            f"{best.grade}, {size_up(best.diameter_mm):g} mm",
            f"factor {best.safety_factor:.2f}; {limit}",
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


def integrity_answer(study: Study, result: IntegrityResult) -> None:
    second = result.advice or "Working out the plan…"
    view.answer(result.headline, integrity_rows.figures(study, result), result.warnings, second)


def standing_tab(study: Study) -> None:
    """What the state alone tells is drawn while the plan is searched for."""
    result, top = analyses.known_plan(study) or results.answer("integrity", study), st.empty()
    with top:
        integrity_answer(study, result)
    left, right = st.columns([4, 6])
    drawn = {"plan": integrity_charts.plan_of_pf(study, result, height=charts.HEIGHT)}
    small_chart(left, "plan", drawn["plan"])
    place = right.empty()
    if not result.advised_plan:
        result = results.planned(study, place)
        with top:
            integrity_answer(study, result)
    drawn["pf"] = integrity_charts.planned_pf(study, result, charts.HEIGHT)
    small_chart(place, "pf", drawn["pf"])
    with st.container(key="cards"):
        view.note(" ".join(result.notes))
        cards(standing.supports(study, result))
    footer(PROBABILITY_NOTE, drawn)


def decision_tab(study: Study) -> None:
    found = results.recommendation(study)
    own = "Without its log or crack inspections: " * bool(study.service.now_years) + found.own_verdict
    view.answer(found.headline, figures(study, found), found.warnings, own)
    drawn = {"cost": charts.cost_curve(study, found), "tornado": charts.drivers(study, found)}
    for column, name in zip(st.columns([6, 4]), drawn, strict=True):
        small_chart(column, name, drawn[name])
    with st.container(key="cards"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**For {overview.subject(found)}:**", width="content")
            changes = overview.adoption(study, found.recommended) if found.recommended else {}
            if study.with_values(changes).chain != study.chain:
                label = "The other pages describe your own chain. Switch them to this one"
                inputs.button(
                    label,
                    changes,
                    "Makes this the study's chain, new and with no findings. Undo brings yours back.",
                    "tertiary",
                )
        cards(results.kept(overview.supports, study, found))
    footer(probability_note(study), drawn)


def report_tab(study: Study) -> None:
    st.markdown(
        "The report opens as this page does. It holds every answer with its charts, warnings and assumptions, "
        "and every input. The HTML file opens offline and prints. The workbook has the numbers."
    )
    with results.progress_bar("Working out every answer") as report:
        written = results.in_session("report", fingerprint(study), partial(reports, study), report)
    with st.container(horizontal=True):
        for label, suffix in (("Report (HTML)", "html"), ("Numbers (XLSX)", "xlsx")):
            st.download_button(
                label,
                partial(getattr, written, suffix),
                f"{file_stem(study)}.{suffix}",
                on_click="ignore",
                icon=":material/download:",
            )
    view.table([{"Chapter": title, "Answer": answer} for title, answer in written.answers.items()])


def main() -> None:
    study = state.current_study()
    view.tabs(
        "overview",
        {
            **({STANDING: lambda: standing_tab(study)} if study.service.now_years else {}),
            AS_NEW: lambda: decision_tab(study),
            "Compare two studies": lambda: comparison.show(study),
            "Report": lambda: report_tab(study),
        },
    )


view.page(main, sidebar, slow=True)
