"""The Simulation page's sidebar: the one run's weather, the files, and every other input."""

from contextlib import suppress

import streamlit as st

from mooring_core import Study, StudyError
from mooring_core.progress import silent
from mooring_core.readers.floaters import packed
from mooring_core.readers.motions import Driving, read_driving
from mooring_core.readers.sea_states import read_sea
from mooring_core.readers.wamit import MAX_FILE_BYTES
from mooring_core.sea.fitting import fit_sea
from mooring_core.simulation.imports import model_values
from mooring_core.simulation.system import system_of
from pages.components import inputs, own_files, results, state
from pages.components.own_files import upload
from pages.components.study_menu import study_menu
from pages.components.text import plain

EXAMPLE, ONE_RUN, SEA = "floating-wind", "One run", "Sea"
_RECORDS = {"Motions": False, "Waves": True}
_RECORD_MB = 50
_WEATHER = {"wind_m_s": (0.0, 40.0, 0.5), "current_m_s": (0.0, 2.0, 0.05), "heading_deg": (0.0, 360.0, 5.0)}
_STORM = {"storm_wind_m_s": (0.0, 60.0, 0.5), "storm_current_m_s": (0.0, 3.0, 0.05)}
_TABLES = ("linear_damping", "quadratic_damping", "thrust_curve")
_CAMPAIGNS = ("storm_seeds", "storm_duration_s", "year_states", "year_runs", "year_duration_s", "sizes")
_SOLVER = ("duration_s", "lost_at_s", "seed", "mesh", "refinement", "drift", "steady_force_kn", "use_study_chain")


def records() -> tuple[Driving | None, Driving | None]:
    """The visitor's record of motions, or of waves. It is no part of the study."""
    kept = state.scratch("record")
    return kept.get("Motions"), kept.get("Waves")


def _take_model(files: own_files.Files) -> None:
    ((name, raw),) = files
    state.apply(results.away(silent(model_values, state.current_study(), raw, name)))
    st.toast("The study now holds this model, and has its chain and lines. Undo brings back what was there.")


def _take_floater(files: own_files.Files) -> None:
    state.apply({"floater.coefficients": results.away(silent(packed, dict(files)))})
    st.toast("These files hold no mass, damping or wind area. Give yours under Floater.")
    st.session_state["expander:Floater"] = True


def _take_sea(files: own_files.Files) -> None:
    ((name, raw),) = files
    sea = results.away(silent(read_sea, raw, name))
    state.scratch("sea")["fitted"] = results.away(silent(fit_sea, sea, state.current_study()))
    st.session_state.pop("sea fit", None)


def _record(kind: str, kept: dict[str, Driving]) -> None:
    def take(files: own_files.Files) -> None:
        record = results.away(silent(read_driving, files[0][1], files[0][0], _RECORDS[kind]))
        kept.clear()
        kept[kind] = record

    upload(f"{kind} file", f"A record of {kind.lower()}, for the one run", take, _RECORD_MB)


def _files() -> None:
    upload("model file", "Lines: MoorDyn or MAP++ input", _take_model, 1)
    inputs.field("simulation.depth_m")
    upload(
        "floater files",
        "Floater: WAMIT .1, .3, .hst and any .12d",
        _take_floater,
        MAX_FILE_BYTES // 10**6,
        several=True,
        parts=True,
    )
    for kind in _RECORDS:
        _record(kind, state.scratch("record"))
    st.caption("The site's sea goes in on the Sea tab.")


def _lost_line(study: Study) -> None:
    with suppress(StudyError):  # the page says what is wrong with the model
        names, lost = ["No line", *system_of(study).names], study.simulation.lost_line
        choices = {str(number): name for number, name in enumerate(names)}
        choices.setdefault(str(lost), f"Line {lost}")
        help = "In the one run. When it breaks is under Solver."
        inputs.menu("lost line", "Lost line", help, choices, str(lost), lambda new: {"simulation.lost_line": int(new)})


def _of_one_run(shown: Study) -> None:
    motions, waves = records()
    if record := motions or waves:
        st.caption(plain(f"Driven by {record.origin}."))
        st.button("Back to a sea state", on_click=state.scratch("record").clear)
        own_files.setting(
            "record",
            "skip",
            0.0,
            lambda now, key: st.number_input("Leave out the first (s)", 0.0, None, now, 10.0, "%g", key=key),
        )
    else:
        inputs.slider("simulation.hs_m", 2.6)
        inputs.slider("simulation.tp_s")
    for name, span in _WEATHER.items():
        if not (motions and name == "wind_m_s"):
            inputs.slider(f"simulation.{name}", span=span)
    _lost_line(shown)


def sidebar(shown: Study) -> None:
    """`shown` is the study that the one run is of. The sliders are those that the open tab reads."""
    study_menu(EXAMPLE)
    if (tab := st.session_state.get("tabs:simulation", ONE_RUN)) == ONE_RUN:
        _of_one_run(shown)
    else:
        if tab == SEA:
            upload("sea file", "A record of Hs and period, or a scatter table", _take_sea, _RECORD_MB)
        inputs.slider("loads.return_period_years")
        for name, span in _STORM.items():
            inputs.slider(f"sea.{name}", span=span)
    for _ in inputs.expander("Your files"):
        _files()
    for _ in inputs.expander("Floater"):
        for key in inputs.keys_of("floater", "coefficients"):
            (inputs.rows if key.endswith(_TABLES) else inputs.field)(key)
    inputs.group(
        "Site",
        "sea.headings_deg",
        "sea.heading_shares",
        *inputs.keys_of("sea", "scatter", "headings_deg", "heading_shares", *_STORM),
    )
    inputs.group("Solver", *(f"simulation.{name}" for name in _SOLVER))
    inputs.group("Campaigns", *(f"simulation.{name}" for name in _CAMPAIGNS), "design.diameter_range_mm")
