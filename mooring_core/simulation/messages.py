"""The campaigns in words and rows of text."""

from mooring_core.simulation.storm import StormResult
from mooring_core.simulation.year import YearResult
from mooring_core.study import Study
from mooring_core.wording import amount, counted, listed

ASSUMPTIONS = [
    "Lines are lumped masses without bending, on a flat seabed without friction. Waves act on the floater, not on "
    "them.",
    "The floater is rigid, with linear buoyancy and wave forces, which act at its undisplaced position and heading.",
    "Waves are long-crested, with a JONSWAP spectrum. Wind has NPD gusts. Waves, wind and current all go one way.",
    "A turbine's thrust follows its steady curve. There is no controller, and no fault or shutdown.",
    "The storm is equally high from every heading. Outside it, wind and current are assumed to go with Hs to the "
    "power 0.75.",
    "The storm load's scatter is that between seeds. It holds no doubt about the model or the sea.",
    "The most loaded line is lost, long before the storm. The ratio holds no overshoot, and is at least 1.",
    "Damage is of the chain as made, on the design S-N curve, at the worst place in each zone of equal length.",
]


def storm_headline(study: Study, storm: StormResult) -> str:
    worst, ratio = storm.intact.worst, storm.lost_line_ratios[0]
    if storm.has_spare_line:
        loss = (
            f"Losing a line multiplies that by {ratio:.2f}, at up to {amount(storm.damaged[0].offset_m or 0)} m offset."
        )
    else:
        adrift = storm.damaged[0].offset_m if storm.damaged else None
        loss = "If a line is lost, so is the station" + (f": it drifts {amount(adrift)} m." if adrift else ".")
    peak = f"{amount(worst.most_probable_kn)} kN (95%: {amount(worst.low_kn)} to {amount(worst.high_kn)})"
    return f"In the {study.loads.storm} {worst.name} most probably peaks at {peak}. {loss}"


def storm_basis(storm: StormResult) -> str:
    headings = listed(f"{heading:g}°" for heading in storm.headings_deg)
    second = " With two lines lost, so is the station." * any(not one.keeps_station for one in storm.damaged[1:])
    return (
        f"From {storm.seeds} seeds towards {'each of ' * (len(storm.headings_deg) > 1)}{headings}. The worst sea "
        f"state has {storm.state}. A mesh twice as fine moves the highest tension by {storm.mesh_change:+z.1%}.{second}"
    )


def year_headline(year: YearResult) -> str:
    worst = year.segments[year.worst]
    life = f"{amount(1 / worst.damage_per_year, 2)} years" if worst.damage_per_year > 1e-6 else "over a million years"
    return f"{worst.name} has the most fatigue: it lasts {life} on the design curve, uncorroded."


def year_basis(study: Study, year: YearResult) -> str:
    worst, runs = year.segments[year.worst], sum(state.runs for state in year.states)
    headings = "" if study.sea.heading_shares else " Each segment has its worst heading all year."
    return (
        f"From {runs} runs in {counted(len(year.states), 'block')} of sea states. Seeds leave that damage uncertain by "
        f"{worst.seed_error:.0%}, and a mesh twice as fine moves it by {worst.mesh_change:+z.0%}.{headings}"
    )


def storm_rows(storm: StormResult) -> list[dict[str, str]]:
    return [
        {
            "Lost": listed(condition.lost) or "none",
            "Line": line.name,
            "Towards (°)": f"{line.heading_deg:g}",
            "Most probable maximum (kN)": amount(line.most_probable_kn),
            "95% interval (kN)": f"{amount(line.low_kn)} to {amount(line.high_kn)}",
            "Gumbel scale (kN)": amount(line.gumbel_scale_kn),
            "Offset (m)": amount(condition.offset_m or 0),
        }
        for condition in (storm.intact, *storm.damaged)
        for line in condition.lines
    ]


def year_rows(year: YearResult) -> list[dict[str, str]]:
    return [
        {
            "Segment": name,
            "Stress scale (MPa)": amount(segment.stress_scale_mpa),
            "Shape": f"{segment.stress_shape:.2f}",
            "Cycles a year": amount(float(f"{segment.cycles_per_year:.3g}")),
            "Damage a year": amount(segment.damage_per_year, 2),
            "From seeds": f"±{segment.seed_error:.0%}",
            "On a finer mesh": f"{segment.mesh_change:+z.0%}",
        }
        for name, segment in year.segments.items()
    ]


def roughly(seconds: float) -> str:
    """'40 s', '3 min'."""
    if seconds < 55:
        return f"{max(5 * round(seconds / 5), 5)} s"
    return f"{round(seconds / 60)} min" if seconds < 7200 else f"{round(seconds / 3600)} h"
