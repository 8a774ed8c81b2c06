"""The inputs of fatigue and pitting, which the Inspection and Whole-life pages share."""

from typing import Any

import streamlit as st

from mooring_core.line.fatigue import calibrated_stress_factor
from mooring_core.study import StudyError
from mooring_core.study.log import LOG, is_synthetic
from mooring_core.study.places import place_named, segment_index
from mooring_core.study.sections.integrity import Entry
from mooring_core.wording import amount
from pages.components import inputs, state, table_inputs


def _calibrate() -> None:
    fatigue, life, target = state.current_study().fatigue, st.session_state["life"], st.session_state["target"]
    try:
        stress = fatigue.stress_scale_mpa.scaled(calibrated_stress_factor(fatigue, life, target))
        state.apply({"fatigue.stress_scale_mpa": stress.rounded()})
    except StudyError as error:
        state.complain("calibration", error)


def _calibration() -> None:
    st.number_input("Calibrate to a life of (years)", 1.0, 200.0, 30.0, 5.0, "%g", key="life")
    st.number_input("and an uncorroded segment's Pf of", 1e-10, 0.5, 1e-5, 1e-5, "%.1e", key="target")
    st.button("Set the stress scale", on_click=_calibrate)
    st.caption(f"It is now {amount(state.current_study().fatigue.stress_scale_mpa.law.mean)} MPa.")
    state.show_problem("calibration")


def fatigue() -> None:
    inputs.group("Fatigue", *inputs.keys_of("fatigue"))
    for _ in inputs.expander("Calibrate the stress"):
        _calibration()


def _zones(rows: table_inputs.Rows) -> dict[str, Any]:
    """Findings and shares follow a zone that is renamed, and a campaign keeps the segments that still exist."""
    study, zones = state.current_study(), {}
    for row in rows:
        if row["zone"] in zones:
            raise StudyError(f"Two zones are called {row['zone']}.")
        zones[row["zone"]] = inputs.numbers_in(row["probabilities"])
    before = study.inspection.zones
    gone, new = [name for name in before if name not in zones], [name for name in zones if name not in before]
    renamed = dict(zip(gone, new, strict=True)) if len(gone) == len(new) else {}

    def moved(segment: str) -> tuple[str, str]:
        line, _, zone = study.segments[segment_index(study.segments, segment)].partition("-")
        return line, renamed.get(zone, zone)

    def shares(factors: dict[str, float]) -> dict[str, float]:
        places = {place_named(study.segments, name) or name: factor for name, factor in factors.items()}
        parts = {name: moved(name) if name in study.segments else ("", renamed.get(name, name)) for name in places}
        kept = (name for name in places if parts[name][1] not in gone)
        return {"-".join(filter(None, parts[name])): places[name] for name in kept}

    def logged(row: Entry) -> Entry:
        place = place_named(study.segments, row.place)
        return row.model_copy(update={"place": "-".join(moved(place))}) if place in study.segments else row

    log = [logged(row) for row in study.service.log if renamed or not (gone and is_synthetic(row))]
    return {
        **({LOG: log} if gone else {}),
        **{f"shares.{kind}": shares(factors) for kind, factors in study.shares},
        "inspection.zones": zones,
        "inspection.campaign": [
            "-".join(place) for place in map(moved, study.inspection.campaign) if place[1] in zones
        ],
        "inspection.observations": [
            {"segment": "-".join(moved(seen.segment)), "level": seen.level} for seen in study.inspection.observations
        ],
    }


def _temperatures(text: str) -> dict[str, Any]:
    """A temperature that is added starts with no probability; one that is dropped hands its share to the rest."""
    settings, new = state.current_study().inspection, inputs.numbers_in(text)
    if len(new) == len(settings.temperatures_c):
        return {"inspection.temperatures_c": new}
    zones = {}
    for name, chances in settings.zones.items():
        kept = [dict(zip(settings.temperatures_c, chances, strict=True)).get(value, 0.0) for value in new]
        zones[name] = [chance / sum(kept) if any(kept) else 1 / len(kept) for chance in kept]
    return {"inspection.temperatures_c": new, "inspection.zones": zones}


def temperatures() -> None:
    settings = state.current_study().inspection
    listed = ", ".join(f"{value:g}" for value in settings.temperatures_c)
    st.text_input("Possible sea temperatures (°C)", **inputs.bound("temperatures", listed, _temperatures))
    state.show_problem("temperatures")
    rows = [
        {"zone": name, "probabilities": ", ".join(f"{chance:.6g}" for chance in chances)}
        for name, chances in settings.zones.items()
    ]
    columns = {
        "zone": st.column_config.TextColumn("Zone, from the fairlead down"),
        "probabilities": st.column_config.TextColumn(f"Probability of {listed} °C", width="large"),
    }
    table_inputs.editor("zones", rows, columns, _zones)
