"""The Simulation page, for loads that follow the chain."""

from functools import partial

import streamlit as st

from mooring_core import Study
from mooring_core.charts import checks as charts
from mooring_core.checks.messages import SIZE_TITLES
from mooring_core.readers import units
from mooring_core.sizing import messages
from mooring_core.sizing.loop import SizesPlan, other_sizes_mm
from mooring_core.sizing.verdict import Verdict, verdict_of
from mooring_core.study.edits import loads_stated_for
from mooring_core.wording import amount, listed
from pages.components import checks_view, inputs, queue_view, results, state, table_inputs, view

_FIGURES = {
    "storm_kn": ("Its storm load", " kN"),
    "damage_per_year": ("Its damage a year", ""),
    "offset_m": ("Its offset", " m"),
}


def _figures(verdict: Verdict) -> list[view.Figure]:
    errors = verdict.errors
    return [
        (label, amount(getattr(verdict.checked, name)) + unit, f"the prediction was off by {errors[name]:+z.1%}")
        for name, (label, unit) in _FIGURES.items()
        if name in errors
    ]


def _typed(rows: table_inputs.Rows) -> dict[str, object]:
    study = state.current_study()
    if study.sizes.checked:
        st.toast("The checked chain was for the sizes as they were, so it is gone. Undo brings it back.")
    return {"sizes.simulated": rows, "sizes.checked": ()} | loads_stated_for(study, study.sizes.load_diameter_mm)


def _editor(study: Study) -> None:
    view.note(
        "Two or more sizes; leave a column empty if it is not known. The offsets are taken as they are. The other "
        "columns only scale the study's own loads and stress, so give those too."
    )
    titles = {"diameter_mm": "Diameter (mm)", **SIZE_TITLES}
    columns = {name: st.column_config.NumberColumn(title, format="%g") for name, title in titles.items()}
    rows = [size.model_dump(exclude_defaults=True) for size in study.sizes.simulated]
    table_inputs.editor("sizes", rows, columns, _typed, optional=list(SIZE_TITLES))
    inputs.field("sizes.load_diameter_mm")


def show(study: Study) -> None:
    can_run, verdict = bool(study.simulation.model and study.floater.coefficients), None
    if study.sizes.simulated:
        results.recommendation(study)
        verdict = verdict_of(study)
        view.answer(verdict.headline, _figures(verdict), verdict.warnings)
    else:
        sizes = listed(f"{size:g}" for size in sorted([study.chain.diameter_mm, *other_sizes_mm(study)]))
        aside = (
            f"Simulating {sizes} mm makes the loads follow the chain. The recommended chain is then simulated itself."
        )
        lacking = "To simulate them, upload a mooring model and a floater under Your files, or open Floating wind."
        view.answer("Every size of chain meets the same tensions so far.", [], aside=aside if can_run else lacking)
    if can_run:
        check = {"Check the recommended chain": partial(SizesPlan, check_only=True)} if verdict else {}
        queue_view.controls("sizes", study, {"Simulate the sizes": SizesPlan, **check}, first=not verdict)
    if verdict:
        if drawn := charts.loads_by_diameter(study):
            view.side_by_side(*(partial(view.chart, units.key_of(title), figure) for title, figure in drawn.items()))
        view.note(messages.BASIS if study.simulated.sizes else "")
        if verdict.recommended:
            checks_view.model_button(study, "Recommended", verdict.recommended.diameter_mm)
        for rows in messages.tables(verdict):
            view.table(rows)
    for _ in inputs.expander("Type the sizes from another solver"):
        _editor(study)
