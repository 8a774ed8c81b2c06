"""What a channel changes in a study, and the channels as rows of text."""

from typing import Any

import numpy as np

from mooring_core.probability.laws import Gumbel
from mooring_core.study import Study
from mooring_core.tensions.analysis import Channel, TensionsResult
from mooring_core.wording import amount, significant

ASSUMPTIONS = [
    "Three or more records of one length are seeds: a Gumbel is fitted to their maxima. Otherwise a Weibull is fitted "
    "to the highest third of the peaks, which are taken as independent.",
    "The values in a list of maxima are taken to be three-hour maxima.",
    "Records with shares of the year are different sea states, and the extreme comes from the severest.",
    "Stress is on the area of two bars of the study's chain, so set the chain first. Damage is on its S-N curve.",
    "The study takes the extreme as that of the 100-year storm.",
]


def study_changes(study: Study, channel: Channel) -> dict[str, dict[str, Any]]:
    """By group. The loads with lines lost keep their ratio to the storm load, and the annual load its scatter."""
    groups, loads = {}, study.loads
    if (extreme := channel.extreme) and extreme.most_probable_kn > 0:
        storm, mode = Gumbel(extreme.most_probable_kn, extreme.gumbel_scale_kn), significant(extreme.most_probable_kn)
        intact = {"dist": "gumbel", "mode": mode, "cov": significant(storm.sd / storm.mean)}
        ratio, annual = storm.mean / loads.intact_kn.law.mean, loads.annual_kn.law
        groups["loads"] = {
            "loads.characteristic_kn": mode,
            "loads.intact_kn": intact,
            "loads.one_lost_kn": loads.one_lost_kn.scaled(ratio).rounded(),
            "loads.two_lost_kn": loads.two_lost_kn.scaled(ratio).rounded(),
            "loads.annual_kn": {"dist": "gumbel", "hundred_year": mode, "cov": significant(annual.sd / annual.mean)},
        }
    if fatigue := channel.fatigue:
        stress = study.fatigue.stress_scale_mpa
        groups["fatigue"] = {
            "fatigue.stress_scale_mpa": stress.scaled(fatigue.stress_scale_mpa / stress.law.mean).rounded(),
            "fatigue.stress_shape": significant(fatigue.stress_shape),
            "fatigue.cycles_per_year": significant(fatigue.cycles_per_year),
        }
    return groups


def channel_rows(result: TensionsResult) -> list[dict[str, str]]:
    def text(part: object, field: str, digits: int = 3) -> str:
        return amount(value, digits) if np.isfinite(value := getattr(part, field, np.nan)) else "–"

    return [
        {
            "Channel": name,
            "Mean (kN)": amount(channel.mean_kn),
            "Highest (kN)": amount(channel.max_kn),
            "Three-hour maximum (kN)": text(channel.extreme, "most_probable_kn"),
            "Cycles a year": text(channel.fatigue, "cycles_per_year"),
            "Damage a year": text(channel.fatigue, "damage_per_year", 2),
        }
        for name, channel in result.channels.items()
    ]
