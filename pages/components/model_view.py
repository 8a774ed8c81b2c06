"""The Your data page, for a mooring model."""

import streamlit as st

from mooring_core.charts import data as charts
from mooring_core.layout import changes
from mooring_core.layout.analysis import LayoutResult, analyse_model
from mooring_core.readers.examples import MODEL_NAME
from mooring_core.readers.moordyn import read_model
from mooring_core.study import StudyError
from mooring_core.wording import amount, round_step
from pages.components import own_files, results, state, study_changes, view

_KIND = "model"


def _solved(
    files: own_files.Files, link: str | None = None, load_kn: float | None = None, heading: float | None = None
) -> LayoutResult:
    ((name, raw),) = files
    slot = "model as given" if load_kn is None else "model"
    return results.in_session(
        slot, (files, link, load_kn, heading), lambda: analyse_model(read_model(raw, name), link, load_kn, heading)
    )


def _check(files: own_files.Files) -> None:
    ((name, raw),) = files
    if name.lower().endswith((".out", ".outb", ".csv", ".tsv", ".xlsx")) and b"---" not in raw:
        raise StudyError(
            f"{name} looks like a record, not a mooring model. Choose Tensions above, and upload it there."
        )
    _solved(files)


def _figures(result: LayoutResult) -> list[view.Figure]:
    figures = [
        ("Highest pretension", f"{amount(max(line.fairlead_tension_kn for line in result.lines))} kN", "at a fairlead")
    ]
    for title, found in zip(("Loaded, intact", "One line lost", "Two lines lost"), result.loaded, strict=True):
        if found.highest_kn is None:
            figures.append((title, "Drifts off", "no station is held"))
        else:
            figures.append((title, f"{amount(found.highest_kn)} kN", f"quasi-static; offset {found.offset_m:.1f} m"))
    return figures


def show() -> None:
    with st.sidebar:
        files, example = own_files.files(_KIND, "MoorDyn input, v1 or v2", MODEL_NAME, _check, several=False)
        given = _solved(files)
        most = 5 * max(given.load_kn, 1.0)
        step = round_step(most / 100)
        load_kn = own_files.setting(
            _KIND,
            "load",
            given.load_kn,
            lambda now, key: st.slider(
                "Steady load (kN)", 0.0, most, now, step, "%g", key=key, help="Mean wind, current and wave drift."
            ),
        )
        heading = own_files.setting(
            _KIND,
            "heading",
            int(given.heading_deg),
            lambda now, key: st.slider("Towards (°)", 0, 360, now, key=key, help="Counted from x towards y."),
        )
        usual = next((line.link for line in given.lines if line.link), "studless")
        link = own_files.setting(
            _KIND,
            "link",
            usual,
            lambda now, key: st.segmented_control(
                "Link type", ["studless", "studlink"], default=now, required=True, key=key
            ),
        )
    unchanged = (link, load_kn, heading) == (usual, given.load_kn, given.heading_deg)
    result = given if unchanged else _solved(files, link, load_kn, heading)
    view.answer("Synthetic example. " * example + result.headline, _figures(result), result.warnings)

    def overview() -> None:
        view.side_by_side(
            lambda: view.chart("mooring", charts.mooring_3d(result), "At rest; depth is not to scale. Drag to turn."),
            lambda: view.chart("force-offset", charts.force_offset(result), "All lines intact."),
        )

    def tensions() -> None:
        view.chart("line-tensions", charts.line_tensions(result), changes.QUASI_STATIC)
        view.table(changes.line_rows(result))

    groups = changes.study_changes(state.current_study(), result)
    note = f"The loads with lines lost become the study's storm load times this model's ratios. {changes.QUASI_STATIC}"
    if None in result.load_ratios:
        note = f"Where the floater drifts off there is no ratio, so that load stays. Try a lower steady load. {note}"
    view.tabs(
        "model",
        {
            "Mooring": overview,
            "Lost lines": tensions,
            "Use in study": lambda: study_changes.offer(_KIND, groups, note),
            "Assumptions": lambda: view.bullets(changes.ASSUMPTIONS),
        },
    )
