"""The inputs of fatigue and pitting, which the Inspection and Whole-life pages share."""

from typing import Any

import streamlit as st

from mooring_core.networks.fatigue_tables import calibrated_stress_factor
from mooring_core.study import StudyError
from mooring_core.wording import amount
from pages.components import inputs, state, table_inputs


def _calibration() -> None:
    study = state.current_study()
    life = st.number_input("Calibrate to a life of (years)", 1.0, 200.0, 30.0, 5.0, "%g")
    target = st.number_input("and an uncorroded segment's Pf of", 1e-10, 0.5, 1e-5, 1e-5, "%.1e")
    stress = study.fatigue.stress_scale_mpa.scaled(calibrated_stress_factor(study.fatigue, life, target))
    inputs.button(f"Set the stress scale to {amount(stress.law.mean)} MPa", {"fatigue.stress_scale_mpa": stress})


def fatigue() -> None:
    inputs.group("Fatigue", *inputs.keys_of("fatigue"))
    for _ in inputs.expander("Calibrate the stress"):
        _calibration()


def _zones(rows: table_inputs.Rows) -> dict[str, Any]:
    """Findings stay, and a campaign keeps the segments that still exist."""
    study, zones = state.current_study(), {}
    for row in rows:
        if row["zone"] in zones:
            raise StudyError(f"Two zones are called {row['zone']}.")
        zones[row["zone"]] = inputs.numbers_in(row["probabilities"])
    campaign = [name for name in study.inspection.campaign if name.partition("-")[2] in zones]
    return {"inspection.zones": zones, "inspection.campaign": campaign}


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
        "probabilities": st.column_config.TextColumn("Probability of each temperature", width="large"),
    }
    table_inputs.editor("zones", rows, columns, _zones)
