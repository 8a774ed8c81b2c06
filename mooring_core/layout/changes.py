"""What a mooring model changes in a study, and its results as rows of text."""

import math
from typing import Any

from mooring_core.layout.analysis import LayoutResult
from mooring_core.study import Study
from mooring_core.study.edits import without_made_up_log
from mooring_core.study.files import EXAMPLE, load_preset
from mooring_core.study.inputs import AUTO
from mooring_core.study.places import named_lines
from mooring_core.study.sections.mooring import DIAMETER_LIMITS_MM
from mooring_core.study.shares import KINDS
from mooring_core.wording import amount, significant

QUASI_STATIC = (
    "These tensions are quasi-static: they leave out waves and the overshoot after a break. "
    "The most loaded line is lost each time."
)
ASSUMPTIONS = [
    QUASI_STATIC,
    "The seabed is flat and smooth, and lines are buoyed up over all their length. Pretension is at the file's offset.",
    "The floater moves in surge and sway. Where steep, taut lines hold it down, it moves in six freedoms: the load "
    "acts at the waterline, the spare buoyancy stays as it is at rest, and only the lines keep it upright.",
    "Of a bridle, the fairlead tension is that of its more loaded part.",
    "The floater has drifted off once it is half way to the nearest anchor, and overturned at a tilt of 11°.",
    "MoorDyn's diameter is volume-equivalent: 1.80 times the bar for studless chain and 1.89 for studlink. "
    "A chain is studless unless its name or you say otherwise.",
]


def study_changes(study: Study, result: LayoutResult) -> dict[str, dict[str, Any]]:
    """By group. Clusters of unequal size, and a load under which the floater drifts off, change nothing."""
    groups: dict[str, dict[str, Any]] = {"chain": {}, "system": {}, "loads": {}}
    if chains := [(line.chain_diameter_mm, line.link) for line in result.lines if line.chain_diameter_mm]:
        (diameter, link), (low, high) = min(chains), study.design.diameter_range_mm
        groups["chain"] = {"chain.diameter_mm": round(diameter, 1), "chain.link": link}
        span = (
            max(min(low, math.floor(0.6 * diameter)), DIAMETER_LIMITS_MM[0]),
            min(max(high, math.ceil(1.3 * diameter)), DIAMETER_LIMITS_MM[1]),
        )
        if not 1.2 * low <= diameter <= high / 1.2:
            groups["chain"]["design.diameter_range_mm"] = span
        groups["system"]["system.line_length_m"] = significant(
            sum(line.chain_length_m for line in result.lines) / len(result.lines)
        )
    if len(set(result.clusters)) == 1:
        groups["system"] |= {"system.clusters": len(result.clusters), "system.lines_per_cluster": result.clusters[0]}
        named = (result.lines[number - 1] for cluster in result.cluster_lines for number in cluster)
        groups["system"]["system.bearings_deg"] = [round(line.bearing_deg, 1) for line in named]
        alike = (len(result.clusters), result.clusters[0]) == (study.system.clusters, study.system.lines_per_cluster)
        if not alike or study.shares == load_preset(EXAMPLE).shares:
            groups["system"] |= {
                f"shares.{kind}": {} for kind in KINDS if getattr(study.shares, kind)
            }  # of other lines
    for name in ("chain", "system"):
        groups[name] |= without_made_up_log(study) if groups[name] else {}
    ratios = list(study.loads.lost_line_ratios)
    for place, key in enumerate(("loads.one_lost_kn", "loads.two_lost_kn")):
        if ratio := result.load_ratios[place]:
            ratios[place] = significant(ratio)
            groups["loads"] |= {"loads.lost_line_ratios": ratios, key: AUTO}
    if groups["loads"] and not result.load_ratios[1] and ratios[1] < ratios[0]:  # a second loss is no relief
        ratios[1], groups["loads"]["loads.two_lost_kn"] = ratios[0], AUTO
    return {name: values for name, values in groups.items() if values}


def line_rows(result: LayoutResult) -> list[dict[str, str]]:
    rows = []
    even = len(set(result.clusters)) == 1 and len(result.clusters) <= 12
    names = named_lines(result.cluster_lines) if even else {}
    for place, line in enumerate(result.lines):
        row = {
            "Line": str(place + 1),
            **({"In a study": names[place + 1]} if names else {}),
            "In the file": ", ".join(map(str, line.segments)),
            "Bearing (°)": f"{line.bearing_deg:.0f}",
            "Chain (mm)": f"{line.chain_diameter_mm:.0f}, {line.link}" if line.chain_diameter_mm else "rope",
            "Fairlead (kN)": amount(line.fairlead_tension_kn),
            "Anchor (kN)": amount(
                line.anchor_tension_kn if line.anchor_tension_kn > 1e-5 * line.fairlead_tension_kn else 0
            ),
        }
        for title, state in zip(("Loaded (kN)", "One lost (kN)", "Two lost (kN)"), result.loaded, strict=True):
            tension = state.tensions_kn[place]
            row[title] = "lost" if place + 1 in state.lost else "adrift" if tension is None else amount(tension)
        rows.append(row)
    return rows
