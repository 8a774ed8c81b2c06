"""What do a few simulation runs say about the failure probability?"""

from functools import partial

import streamlit as st
from scipy.special import ndtri

from mooring_core import Study, StudyError
from mooring_core.charts import reliability as charts
from mooring_core.reliability import messages
from mooring_core.reliability.analysis import ReliabilityResult
from mooring_core.reliability.chaos import Chaos
from mooring_core.reliability.surrogate import Surrogate
from mooring_core.study.distributions import Distribution
from mooring_core.study.keys import dotted
from mooring_core.study.names import rows_in_words
from mooring_core.wording import amount, capitalised, spoken
from pages.components import inputs, navigation, queue_view, results, run_inputs, state, view
from pages.components.study_menu import study_menu
from pages.components.text import plain, worded

navigation.ensure()


def sidebar() -> None:
    study_menu("spm-buoy", "wave-energy-p60")
    settings = state.current_study().reliability
    run_inputs.capacity()
    inputs.choice(
        "reliability.surrogate", {"quadratic": "Quadratic", "polynomial_chaos": "Chaos", "kriging": "Kriging"}
    )
    if settings.surrogate == "polynomial_chaos":
        inputs.slider("reliability.degree", 4)
        inputs.slider("reliability.q_norm", 3)
    inputs.field("reliability.target_pf")
    for _ in inputs.expander("All inputs"):
        if isinstance(settings.capacity_kn, Distribution):
            inputs.group("Capacity", "reliability.capacity_kn")
        elif settings.capacity_kn.rope_mbs_kn:
            inputs.group("Rope", "reliability.capacity_kn.rope_mbs_kn", "reliability.capacity_kn.cov")
        inputs.group("Chain", "chain.diameter_mm", "chain.strength_ratio", "service.corrosion_allowance_mm")
        for name, case in settings.cases.items():
            for _ in inputs.expander(plain(capitalised(spoken(name)))):
                if case.tension_kn:
                    inputs.field(dotted("reliability", "cases", name, "tension_kn"))
                for variable in case.variables:
                    inputs.field(
                        dotted("reliability", "cases", name, "variables", variable), capitalised(spoken(variable))
                    )
                if case.runs:
                    inputs.field(dotted("reliability", "cases", name, "tension_factor"))


def chosen_line(result: ReliabilityResult) -> tuple[str, str]:
    lines = [(case, output) for case, found in result.cases.items() for output in found]
    return st.selectbox(
        "Line",
        lines,
        lines.index(result.weakest),
        lambda pair: capitalised(" in ".join(map(spoken, pair[::-1]))),
        label_visibility="collapsed",
        width=340,
    )


def indices_tab(result: ReliabilityResult) -> None:
    note = f"An open mark's design point is outside the runs. {messages.PROBABILITY_NOTE}"
    view.chart("reliability-index", charts.indices(result), note)
    for _ in inputs.expander("As a table"):
        view.grid(rows_in_words(result.rows, "Case", "Line"), "reliability")


def line_tab(study: Study, result: ReliabilityResult) -> None:
    case, output = chosen_line(result)
    line = result.cases[case][output]
    left, right = st.columns([5, 4])
    with left:
        view.chart("densities", charts.densities(study, result, case, output), "Failure lies where the tails overlap.")
    with right:
        (row,) = messages.result_rows({case: {output: line}})
        view.table([{key: row[key] for key in ("Index", "Pf, sampled", "FORM", "SORM", "Mirrored")}])
        view.table(rows_in_words(messages.design_point_rows(line), "Variable"))
        if line.design_points > 1:
            st.caption(f"There are {line.design_points} design points. FORM and SORM see only the nearest.")
    if line.surrogate:
        show_fit(line.surrogate)


def show_fit(fit: Surrogate) -> None:
    drawn = [
        ("predicted", charts.predicted(fit), messages.fit_note(fit)),
        ("sobol", charts.sobol(fit), "Sobol indices."),
    ]
    if isinstance(fit, Chaos):
        drawn.insert(1, ("decay", charts.decay(fit), f"{len(fit.degrees)} terms, by {fit.method}."))
    view.side_by_side(*(partial(view.chart, *chart) for chart in drawn))
    for _ in inputs.expander("The fit's coefficients"):
        title = "Coefficient (kN, and the variables' units)"
        terms = fit.physical_coefficients().items()
        view.grid([{"Term": view.said(term), title: f"{value:.8g}"} for term, value in terms], "coefficients")


def main() -> None:
    study, top = state.current_study(), st.container()
    views = {"Plan the runs": lambda: run_inputs.plan(study), "Bring them back": lambda: run_inputs.bring(study)}
    try:
        with top:
            result = results.answer("reliability", study)
    except StudyError as error:
        top.error(worded(error))
        return view.tabs("runs", views)
    line = result.cases[result.weakest[0]][result.weakest[1]]
    figures = [
        ("Pf of the weakest line", messages.chance(line.pf), messages.certainty(line)),
        ("Reliability index", messages.index(line), f"the target's is {-ndtri(result.target_pf):z.2f}"),
        ("Mean tension", f"{amount(line.mean_kn)} kN", f"standard deviation {amount(line.sd_kn)}"),
    ]
    with top:
        view.answer(result.headline, figures, result.warnings)
    view.tabs(
        "reliability",
        {
            "All lines": lambda: indices_tab(result),
            "One line": lambda: line_tab(study, result),
            **views,
            "Add runs": lambda: run_inputs.further(study, result),
            "Assumptions": lambda: view.bullets(messages.ASSUMPTIONS),
        },
    )


queue_view.take("runs")
view.page(main, sidebar)
