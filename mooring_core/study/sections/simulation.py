"""The mooring's model, one run of it, the two campaigns, and what the study took from them."""

from typing import Literal

from mooring_core.study.frozen import Count, Number
from mooring_core.study.inputs import Section, entry
from mooring_core.study.sections.sea import MAX_HS_M, MAX_TP_S

MAX_DURATION_S = 120_000


class Simulation(Section):
    model: str = entry("", "Mooring model", "", "The text of a MoorDyn or MAP++ input file.", most=1_000_000)
    depth_m: Number = entry(0, "Water depth", "m", "0 takes the model's.", 0, 1e5)
    use_study_chain: bool = entry(
        False, "Use your chain", "", "Scale the model's chain so that its thinnest is the study's own."
    )
    mesh: Literal["auto", "file"] = entry("auto", "Mesh", "", "Chosen by the solver, or as the model gives it.")
    refinement: Number = entry(1, "Mesh refinement", "", "A factor on the number of elements.", 0.25, 20)
    drift: Literal["newman", "full", "none"] = entry(
        "newman", "Wave drift", "", "By Newman's approximation, from the full table, or left out."
    )
    steady_force_kn: Number = entry(0, "Steady force", "kN", "At the origin, along the heading, in every run.", 0, 1e7)
    hs_m: Number = entry(6, "Wave height Hs", "m", "The significant wave height of the one run.", 0, MAX_HS_M)
    tp_s: Number = entry(
        11, "Peak period Tp", "s", "The period at which the one run's waves have most energy.", 0.3, MAX_TP_S
    )
    wind_m_s: Number = entry(0, "Wind", "m/s", "In the one run: an hour's mean at 10 m.", 0, 80)
    current_m_s: Number = entry(0, "Current", "m/s", "In the one run, at the surface.", 0, 5)
    heading_deg: Number = entry(0, "Heading", "°", "Where the one run's weather goes, from x towards y.", -360, 360)
    duration_s: Number = entry(
        600, "Duration", "s", "The length of the one run, after its start-up.", 1, MAX_DURATION_S
    )
    lost_line: Count = entry(0, "Lost line", "", "Its number in the layout, in the one run; 0 for none.", 0, 200)
    lost_at_s: Number = entry(0, "Lost at", "s", "When that line breaks; 0 for long before.", 0, MAX_DURATION_S)
    seed: Count = entry(1, "Seed", "", "Picks the waves and gusts. A campaign counts on from it.", 0, 1e9)
    storm_seeds: Count = entry(
        10,
        "Seeds of the storm",
        "",
        "Runs of the storm for each heading, each with waves and gusts of its own.",
        3,
        200,
    )
    storm_duration_s: Number = entry(
        10_800, "Duration of a storm", "s", "Maxima of shorter runs are carried over to three hours.", 60, 10_800
    )
    year_states: Count = entry(
        50, "Blocks of the year", "", "Runs draw their sea states from so many groups of cells.", 1, 500
    )
    year_runs: Count = entry(
        60,
        "Further runs of the year",
        "",
        "Runs beyond the first in each block. They are spent where the damage is.",
        4,
        2000,
    )
    year_duration_s: Number = entry(
        1800,
        "Duration of a run of the year",
        "s",
        "The length of each of the year's runs, after its start-up.",
        60,
        10_800,
    )
    sizes: Count = entry(5, "Chain sizes", "", "How many are simulated, over the diameters to search.", 2, 9)


class Simulated(Section):
    storm: str = entry("", "Simulated storm", "", "What the campaign behind the storm load found.", most=5000)
    storm_inputs: str = entry("", "Inputs of that storm", "", "A digest, to tell when it is out of date.", most=200)
    year: str = entry("", "Simulated year", "", "What the campaign behind the fatigue stress found.", most=5000)
    year_inputs: str = entry("", "Inputs of that year", "", "A digest, to tell when it is out of date.", most=200)
    sizes: str = entry("", "Simulated chain sizes", "", "How the loads by diameter were found.", most=5000)
    sizes_inputs: str = entry("", "Inputs of those sizes", "", "A digest, to tell when they are out of date.", most=200)
    runs: str = entry("", "Simulated runs", "", "How the runs of the reliability analysis were made.", most=5000)
    runs_inputs: str = entry("", "Inputs of those runs", "", "A digest, to tell when they are out of date.", most=200)
