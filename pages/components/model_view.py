"""The Your data page, for a mooring model."""

import contextlib
from typing import Any

import streamlit as st

from mooring_core.charts import data as charts
from mooring_core.layout import changes
from mooring_core.layout.analysis import LayoutResult, analyse_model
from mooring_core.layout.lines import legs_of
from mooring_core.progress import silent
from mooring_core.readers.examples import MODEL_NAME
from mooring_core.readers.moordyn import MAX_DEPTH_M, DepthNeeded, read_model
from mooring_core.readers.mooring import MooringModel
from mooring_core.simulation.imports import model_itself
from mooring_core.sizing.resizing import own_model
from mooring_core.study import StudyError
from mooring_core.wording import amount, round_step
from pages.components import own_files, results, state, study_changes, view

_KIND = "model"


def _model(files: own_files.Files, depth_m: float | None) -> MooringModel:
    ((name, raw),) = files
    return results.in_session("model read", (files, depth_m), silent(read_model, raw, name, depth_m))


def _solved(slot: str, model: MooringModel, **choices: Any) -> LayoutResult:
    return results.in_session(slot, (model, tuple(choices.items())), silent(analyse_model, model, **choices))


def _check(files: own_files.Files) -> None:
    ((name, raw),) = files
    if name.lower().endswith((".out", ".outb", ".csv", ".tsv", ".xlsx")) and b"---" not in raw:
        raise StudyError(
            f"{name} looks like a record, not a mooring model. Choose Tensions above, and upload it there."
        )
    with contextlib.suppress(DepthNeeded):
        _solved("model as given", _model(files, None))


def _with_depth(files: own_files.Files, stated_m: float | None) -> MooringModel:
    help = "Leave it empty to take the file's."
    depth_m = own_files.setting(
        _KIND,
        "depth",
        None,
        lambda now, key: st.number_input(
            "Water depth (m)", 0.01, MAX_DEPTH_M, now, 10.0, "%g", key=key, help=help, placeholder="As in the file"
        ),
    )
    return _model(files, depth_m or stated_m)


def _overruled(model: MooringModel, given: LayoutResult) -> dict[str, Any]:
    """The lines that count and the types that are chain, where the visitor says otherwise than the file suggests."""
    legs = {leg.numbers[0]: leg for leg in legs_of(model)[0]}
    types = [kind.name for kind in model.types]

    def label(number: int) -> str:
        return f"{', '.join(map(str, legs[number].numbers[:4]))}: {min(kind.name for kind in legs[number].types)}"

    counted, chains = [line.segments[0] for line in given.lines], list(given.chain_types)
    with st.expander("Lines and chain"):
        lines = own_files.setting(
            _KIND,
            "lines",
            counted,
            lambda now, key: st.multiselect(
                "Lines that count", list(legs), now, label, key=key, help="By their numbers in the file."
            ),
        )
        chosen = own_files.setting(
            _KIND, "chains", chains, lambda now, key: st.multiselect("Types that are chain", types, now, key=key)
        )
    choices = (("chosen", lines, counted), ("chain_types", chosen, chains))
    return {name: tuple(now) for name, now, usual in choices if set(now) != set(usual)}


def _figures(result: LayoutResult) -> list[view.Figure]:
    figures = [
        ("Highest pretension", f"{amount(max(line.fairlead_tension_kn for line in result.lines))} kN", "at a fairlead")
    ]
    for title, found in zip(("Loaded, intact", "One line lost", "Two lines lost"), result.loaded, strict=True):
        if found.highest_kn is None:
            fate = ("Overturns", "or drifts off") if result.held_down else ("Drifts off", "no station is held")
            figures.append((title, *fate))
        else:
            figures.append(
                (
                    title,
                    f"{amount(found.highest_kn)} kN",
                    f"quasi-static; offset {amount(round(found.offset_m or 0, 4))} m",
                )
            )
    return figures


def show() -> None:
    with st.sidebar:
        files, example = own_files.files(_KIND, "MoorDyn or MAP++ input", MODEL_NAME, _check, several=False)
        study = state.current_study()
        if held := example and bool(study.simulation.model.strip()):
            files, example = (own_model(study)[::-1],), False
        if own_files.settings(_KIND).get("for") != files:  # the settings are about one model's lines
            own_files.forget_settings(_KIND)
            own_files.settings(_KIND)["for"] = files
        model = _with_depth(files, study.simulation.depth_m * held or None)
        given = _solved("model as given", model)
        most = 5 * (given.load_kn or 1.0)
        step = round_step(most / 100)
        load_kn = own_files.setting(
            _KIND,
            "load",
            given.load_kn,
            lambda now, key: st.slider(
                "Steady load (kN)",
                0.0,
                max(most, now),
                now,
                step,
                "%g",
                key=key,
                help="Mean wind, current and wave drift.",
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
        choices = _overruled(model, given)
    if choices or (link, load_kn, heading) != (usual, given.load_kn, given.heading_deg):
        result = _solved("model", model, link=link, load_kn=load_kn, heading_deg=heading, **choices)
    else:
        result = given
    view.answer(
        "Synthetic example. " * example + "The study's own model. " * held + result.headline,
        _figures(result),
        result.warnings,
    )

    def overview() -> None:
        view.side_by_side(
            lambda: view.chart("mooring", charts.mooring_3d(result), "At rest; depth is not to scale. Drag to turn."),
            lambda: view.chart("force-offset", charts.force_offset(result), "All lines intact."),
        )

    def tensions() -> None:
        view.chart("line-tensions", charts.line_tensions(result), changes.QUASI_STATIC)
        view.table(changes.line_rows(result))

    groups = changes.study_changes(study, result)
    if not (held or example):  # or the study would keep the file of another mooring
        depth_m = own_files.settings(_KIND).get("depth") or 0
        follows = {"simulation.depth_m": depth_m, "simulation.use_study_chain": "chain" in groups}
        groups["system"] = groups.get("system", {}) | model_itself(study, files[0][1]) | follows
    note = f"The loads with lines lost become the study's storm load times this model's ratios. {changes.QUASI_STATIC}"
    if None in result.load_ratios:
        note = f"Where the floater drifts off there is no ratio, so that load stays. Try a lower steady load. {note}"
    view.tabs(
        "model",
        {
            "Mooring": overview,
            "Lost lines": tensions,
            "Use in study": lambda: study_changes.offer(_KIND, groups, note),
            "Assumptions": lambda: view.bullets([*changes.ASSUMPTIONS, *result.notes]),
        },
    )
