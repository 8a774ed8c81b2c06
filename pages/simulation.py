"""Line tensions from the sea and the floater."""

from functools import partial

import streamlit as st

from mooring_core import Study, load_study
from mooring_core.charts import scene
from mooring_core.charts import simulation as charts
from mooring_core.simulation import messages
from mooring_core.simulation.analysis import RunResult, watched_run
from mooring_core.wording import amount
from pages.components import (
    campaign_view,
    inputs,
    navigation,
    own_files,
    queue_view,
    results,
    sea_view,
    simulation_inputs,
    sizes_view,
    state,
    view,
)
from pages.components.simulation_inputs import EXAMPLE, ONE_RUN, SEA

navigation.ensure()

SIMULATING = "Simulating. The first run also prepares the solver."


def shown_study() -> Study:
    """A study without a model borrows the example's mooring and floater, and keeps its own weather."""
    study, example = state.current_study(), load_study(EXAMPLE)
    if study.simulation.model:
        return study
    floater = {} if study.floater.coefficients else {"floater": example.floater}
    return study.with_values(
        {"simulation.model": example.simulation.model, "simulation.use_study_chain": False} | floater
    )


def one_run(study: Study) -> RunResult:
    motions, waves = simulation_inputs.records()
    skip_s = own_files.settings("record").get("skip", 0) if motions or waves else 0
    if not (motions or waves):
        return results.slow(SIMULATING, watched_run, study, None, None, skip_s)
    with results.progress_bar(SIMULATING) as report:
        job = partial(watched_run, study, motions, waves, skip_s)
        return results.in_session("one run", (study, motions, waves, skip_s), job, report)


def figures(result: RunResult) -> list[view.Figure]:
    worst, heave = result.worst, result.motions["heave_m"]
    tilt = max(
        abs(end) for name in ("roll_deg", "pitch_deg") for end in (result.motions[name].min, result.motions[name].max)
    )
    return [
        ("Highest tension", f"{amount(worst.max_kn)} kN", f"at the fairlead of {worst.name}"),
        ("Its mean", f"{amount(worst.mean_kn)} kN", f"standard deviation {amount(worst.std_kn)} kN"),
        ("Furthest offset", f"{amount(round(result.offset_m, 3))} m", "from where the model has it"),
        (
            "Largest tilt",
            f"{tilt:.1f}°",
            f"heave {amount(round(heave.min, 3), 2)} to {amount(round(heave.max, 3), 2)} m",
        ),
    ]


def no_floater() -> None:
    view.answer(
        "The study has its lines, but no floater. Upload its WAMIT files or a record of its motions under Your files.",
        [],
    )
    inputs.button(
        "Borrow the example's floater", {"floater": load_study(EXAMPLE).floater}, "A 15 MW wind turbine of 20,100 t."
    )


def run_tab(shown: Study) -> None:
    if not (shown.floater.coefficients or simulation_inputs.records()[0]):
        return no_floater()
    result, own = one_run(shown), bool(state.current_study().simulation.model)
    aside = "One short run is no design load. Those come from Storm and year."
    aside = aside if own else "This study has no mooring model. Upload yours under Your files, or open Floating wind."
    view.answer("Example floater. " * (not own) + result.headline, figures(result), result.warnings, aside=aside)
    (left, right), (tables, (note,)) = st.columns([2, 3]), result.summary()
    if moving := result.scene:
        left.image(scene.picture(result, moving), width="stretch")
        first, last = moving.times_s[[0, -1]]
        left.caption(f"From {first:.0f} to {last:.0f} s, to scale. The weather goes to the right.")
    with right:
        view.chart("tension-in-time", charts.tension_in_time(result), note)
    view.chart("tension-along", charts.tension_along(result), "The mean, and the band from lowest to highest.")
    view.side_by_side(*(partial(view.table, rows) for rows in tables))
    st.download_button(
        "The whole record (CSV)", result.series_csv, "simulated-run.csv", on_click="ignore", type="tertiary"
    )


def campaign_tab() -> None:
    if (study := state.current_study()).simulation.model:
        return campaign_view.show(study) if study.floater.coefficients else no_floater()
    view.answer("This study has no mooring model. Upload yours under Your files, or open Floating wind.", [])


def main(shown: Study) -> None:
    view.tabs(
        "simulation",
        {
            ONE_RUN: partial(run_tab, shown),
            SEA: lambda: sea_view.show(state.current_study()),
            "Storm and year": campaign_tab,
            "Chain sizes": lambda: sizes_view.show(state.current_study()),
            "Assumptions": lambda: view.bullets(messages.ASSUMPTIONS),
        },
    )


queue_view.take("sizes")
shown = shown_study()
view.page(partial(main, shown), partial(simulation_inputs.sidebar, shown), slow=True)
