"""What a study says of the simulation that its loads came from."""

from dataclasses import asdict, dataclass
from typing import Any

from mooring_core.study import Study
from mooring_core.study.shares import shares_of
from mooring_core.study.simulated import GIVES, out_of_date
from mooring_core.wording import amount


@dataclass(frozen=True)
class SimulatedLoads:
    headline: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def simulated_loads(study: Study) -> SimulatedLoads | None:
    """Each campaign left its answer, how it was found, and then its warnings, a line for each."""
    texts = {campaign: getattr(study.simulated, campaign).split("\n") for campaign in GIVES}
    if not (said := [lines for lines in texts.values() if lines[0]]):
        return None
    notes = [*(text for lines in said for text in lines[1:2])]
    notes += [f"The {GIVES[campaign]} is not simulated." for campaign, lines in texts.items() if not lines[0]]
    warnings = dict.fromkeys([*out_of_date(study, *GIVES), *(text for lines in said for text in lines[2:])])
    return SimulatedLoads(" ".join(lines[0] for lines in said), tuple(notes), tuple(warnings))


def load_rows(study: Study) -> list[dict[str, str]]:
    """As the study has them now, with any edit since."""
    loads = shares_of(study, "load").max(axis=2).ravel() * study.loads.intact_kn.law.most_probable
    stress = study.fatigue.stress_scale_mpa.law.mean * study.fatigue.stress_factor(study.chain.diameter_mm)
    stresses = stress * shares_of(study, "stress").reshape(len(loads), -1)
    return [
        {"In the study": name, "Storm load (kN)": amount(load)}
        | {
            f"Stress scale, {zone} (MPa)": amount(value)
            for zone, value in zip(study.inspection.zones, own, strict=True)
        }
        for name, load, own in zip(study.line_names, loads, stresses, strict=True)
    ]
