"""The Simulation page, for the site's sea."""

import streamlit as st

from mooring_core import Study
from mooring_core.charts import simulation as charts
from mooring_core.readers.sea_states import read_sea
from mooring_core.sea import analysis
from mooring_core.sea.fitting import fit_sea
from mooring_core.wording import amount
from pages.components import own_files, results, state, study_changes, view
from pages.components.simulation_inputs import upload

_FILE_MB = 50


def _take(files: own_files.Files) -> None:
    ((name, raw),) = files
    state.scratch("sea")["fitted"] = fit_sea(read_sea(raw, name), state.current_study())


def _figures(result: analysis.SeaResult) -> list[view.Figure]:
    heights, fits = result.hs_m[result.fit], result.hs_m.values()
    return [
        (
            f"{years}-year Hs",
            f"{amount(height)} m",
            f"the fits give {amount(min(fit[years] for fit in fits))} to {amount(max(fit[years] for fit in fits))} m"
            * (len(fits) > 1),
        )
        for years, height in list(heights.items())[-4:]
    ]


def show(study: Study) -> None:
    fitted, fit = state.scratch("sea").get("fitted"), st.session_state.get("sea fit")
    if fitted:
        fit = fit if fit in fitted.seas else None
        result = results.in_session("sea", (fitted, study, fit), lambda: analysis.of_file(fitted, study, fit))
        unused = (
            ""
            if study.with_values(result.values or {}) == study
            else "The study does not hold this sea yet. See below."
        )
    else:
        result, unused = analysis.of_study(study), f"The study's sea: {study.sea.source}. Bring your own below."
    view.answer(result.headline, _figures(result), result.warnings, aside=unused)
    view.side_by_side(
        lambda: view.chart("contours", charts.contours(result), "Sea states that are equally rare lie on one contour."),
        lambda: view.chart("return-values", charts.return_values(result), "The Hs that is passed once in each period."),
    )
    upload("sea file", "A buoy's or a hindcast's record of Hs and period, or a scatter table", _take, _FILE_MB)
    if fitted:
        st.segmented_control(
            "Fit of Hs",
            list(fitted.seas),
            format_func=analysis.FIT_TITLES.__getitem__,
            default=result.fit,
            key="sea fit",
        )
        study_changes.offer(
            "sea", {"sea": result.values or {}}, "The wind, the current and the headings are under Site."
        )
    view.table(analysis.state_rows(result.storm_states))
    view.grid(analysis.state_rows(result.year_states), "states-of-the-year", 250)
