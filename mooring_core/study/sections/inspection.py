"""Pitting, fatigue and the inspection of segments."""

import math
from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import model_validator

from mooring_core.arrays import Floats
from mooring_core.study.distributions import Distribution
from mooring_core.study.errors import KeyProblem
from mooring_core.study.frozen import Count, Number
from mooring_core.study.inputs import AUTO, Section, cost, entry
from mooring_core.study.places import loose, segment_index
from mooring_core.study.sections.integrity import LEVELS
from mooring_core.study.sections.mooring import DIAMETER_LIMITS_MM, INSTALLED_PRICE

SECONDS_PER_YEAR = 365.25 * 86400
MAX_SEGMENTS = 12 * 12 * 6
MAX_TEMPERATURE_STATES = 50_000
_ZONES = {
    "top": [0.05, 0.15, 0.25, 0.30, 0.20, 0.05],
    "medium": [0.15, 0.35, 0.30, 0.15, 0.05, 0.0],
    "bottom": [0.45, 0.40, 0.12, 0.03, 0.0, 0.0],
}


def _normal(mean: float, sd: float) -> dict[str, Any]:
    return {"dist": "normal", "mean": mean, "sd": sd}


class Fatigue(Section):
    stress_scale_mpa: Distribution = entry(
        {"dist": "lognormal", "mean": 4.4, "cov": 0.22},
        "Stress scale",
        "MPa",
        "Weibull scale of the stress ranges in a chain of the diameter that it is stated for.",
        1e-3,
        1000,
    )
    stress_diameter_mm: Number = entry(
        AUTO,
        "Stress diameter",
        "mm",
        "The chain that the stress is stated for. Any other scales with its section, or by the simulated sizes.",
        *DIAMETER_LIMITS_MM,
        follows="your chain's diameter",
    )
    stress_shape: Number = entry(0.8, "Stress shape", "", "Weibull shape of the stress ranges.", 0.2, 20)
    cycles_per_year: Number = entry(1e5, "Stress cycles", "per year", "Number of stress ranges.", 1, 1e10)
    sn_slope: Number = entry(3, "S-N slope", "", "Exponent of the stress range in the S-N law.", 1, 10)
    sn_log10_k: Distribution = entry(
        _normal(11.2, 0.1),
        "S-N intercept",
        "log10",
        "The constant of the S-N law for uncorroded chain, with stress in MPa.",
        1,
        40,
    )
    corrosion_exponent: Distribution = entry(
        _normal(-0.8, 0.15), "Corrosion exponent", "", "Fatigue life goes with the level to this power.", -5, 5
    )
    sn_log10_scatter: Distribution = entry(
        _normal(0.17, 0.03), "S-N scatter", "log10", "Standard deviation of a segment's life about the curve.", 0, 2
    )
    miner_sum: Distribution = entry(
        {"dist": "lognormal", "mean": 1, "cov": 0.3},
        "Miner sum",
        "",
        "The damage at which a segment breaks.",
        0.01,
        100,
    )

    def stress_factor(self, diameter_mm: float | Floats) -> float | Floats:
        """The stress in a chain over the stated one, under the same tensions."""
        return (self.stress_diameter_mm / diameter_mm) ** 2


class Observation(Section):
    segment: str = entry(..., "Segment", "", "Cluster, line and zone, such as A1-top.", most=60)
    level: Count = entry(..., "Level", "", "The corrosion level that was seen.", 1, LEVELS)


class Inspection(Section):
    age_years: Number = entry(
        AUTO,
        "Age at the inspection",
        "years",
        "Age of the chain at the inspection.",
        0,
        100,
        follows="the mooring's age, or 5 years for a new one",
    )
    horizon_years: Number = entry(
        AUTO,
        "Horizon",
        "years",
        "How far ahead the decision looks. Corrosion levels are frozen over it.",
        0.01,
        100,
        follows="the rest of the service life",
    )
    failure_window: Literal["cumulative", "interval"] = entry(
        "interval",
        "Failure window",
        "",
        "Failure at any time up to the horizon's end, or within the horizon given survival so far.",
    )
    pit_model_sd: Number = entry(
        0.5, "Pit model error", "", "Standard deviation of the deepest pit over its prediction.", 0, 5
    )
    temperature_correlation: Number = entry(
        0.8, "Temperature correlation", "", "Correlation of any two zones' temperatures, in the Gaussian copula.", 0, 1
    )
    temperatures_c: tuple[Number, ...] = entry(
        (6.9, 9.8, 12.0, 14.4, 16.6, 19.0), "Temperatures", "°C", "Possible mean sea temperatures.", -3, 40, most=20
    )
    zones: dict[str, tuple[Number, ...]] = entry(
        _ZONES,
        "Zones",
        "",
        "Each zone's probability of each temperature, from the fairlead down. A zone's probabilities sum to 1.",
        most=6,
    )
    intact_cluster_pf: Number = entry(
        1e-5, "Intact cluster's Pf", "", "Sets a cluster's strength against the extreme load.", 1e-10, 0.1
    )
    line_capacity_cov: Number = entry(
        0.15, "Line capacity scatter", "", "Coefficient of variation of a line's strength.", 0.01, 1
    )
    extreme_load_cov: Number = entry(
        0.3, "Extreme load scatter", "", "Coefficient of variation of a cluster's Gumbel load.", 0.01, 1
    )
    repair_cost: Number = cost(0.9, "Repair cost", "Bringing one segment back to level 1.")
    replace_cost: Number = cost(
        AUTO, "Segment replacement cost", "New chain in one segment.", f"a segment's part of {INSTALLED_PRICE}"
    )
    actions: Literal["published", "per_segment"] = entry(
        "per_segment", "Actions", "", "The paper's actions, or a repair or replacement of any set of segments."
    )
    campaign: tuple[str, ...] = entry(
        ("A1-top",), "Campaign", "", "Segments to inspect together. By default, A1's first zone.", most=MAX_SEGMENTS
    )
    observations: tuple[Observation, ...] = entry(
        (), "Findings", "", "The corrosion levels that were seen at the inspection.", most=MAX_SEGMENTS
    )
    mobilisation_cost: Number = cost(
        AUTO, "Mobilisation for pits", "Paid once for a campaign of any size.", "the mobilisation cost"
    )
    segment_cost: Number = cost(0.02, "Cost per segment", "Inspecting one more segment.")
    budget: Number = cost(1, "Budget", "The most that a campaign may cost.")
    largest_campaign: Count = entry(
        AUTO, "Largest campaign", "segments", "The search goes no further.", 1, 48, follows="the budget"
    )

    @model_validator(mode="before")
    @classmethod
    def _campaign_follows_zones(cls, data: Any) -> Any:
        zones = data.get("zones") if isinstance(data, dict) else None
        return {"campaign": [f"A1-{next(iter(zones))}"], **data} if zones and isinstance(zones, dict) else data

    @model_validator(mode="after")
    def _sound_zones(self) -> Self:
        count = len(self.temperatures_c)
        if not count or len(set(self.temperatures_c)) < count:
            raise KeyProblem("temperatures_c", "needs at least one temperature, and none twice.")
        if len({loose(name) for name in self.zones} - {""}) < max(len(self.zones), 1) or max(map(len, self.zones)) > 40:
            raise KeyProblem("zones", "needs at least one zone, each with a name of its own of up to 40 characters.")
        for name, chances in self.zones.items():
            if len(chances) != count:
                raise KeyProblem(f"zones.{name}", f"has {len(chances)} probabilities for {count} temperatures.")
            if min(chances) < 0:
                raise KeyProblem(f"zones.{name}", f"a probability cannot be negative, but one is {min(chances):g}.")
            if abs(sum(chances) - 1) > 1.001e-3:
                raise KeyProblem(f"zones.{name}", f"the probabilities sum to {sum(chances):.6g}, not 1.")
        states = math.prod(sum(chance > 0 for chance in chances) for chances in self.zones.values())
        if states > MAX_TEMPERATURE_STATES:
            raise KeyProblem(
                "zones", f"allow {states:,} sets of temperatures; the limit is {MAX_TEMPERATURE_STATES:,}."
            )
        return self

    def check_segments(self, names: Sequence[str]) -> None:
        """Against the segments that the system has."""

        def place(key: str, number: int, name: str) -> int:
            try:
                return segment_index(names, name)
            except ValueError as error:
                raise KeyProblem(f"inspection.{key} (entry {number})", str(error)) from None

        for number, name in enumerate(self.campaign, 1):
            place("campaign", number, name)
        seen: dict[int, int] = {}
        for number, found in enumerate(self.observations, 1):
            if (first := seen.setdefault(place("observations", number, found.segment), found.level)) != found.level:
                message = f"{found.segment} has two different findings, levels {first} and {found.level}."
                raise KeyProblem(f"inspection.observations (entry {number})", message)
