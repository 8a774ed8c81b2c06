"""How lines and zones differ: factors on the study's load, stress and corrosion rate."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.probability.laws import Law
from mooring_core.study.distributions import Distribution
from mooring_core.study.errors import KeyProblem, shown
from mooring_core.study.frozen import Number
from mooring_core.study.inputs import Section, entry
from mooring_core.study.places import parts_of_segment, place_named
from mooring_core.wording import amount, listed

if TYPE_CHECKING:
    from mooring_core.study.schema import Study

Kind = Literal["load", "stress", "corrosion"]
KINDS: tuple[Kind, ...] = get_args(Kind)
LEAST, _MOST = 1e-3, 100


def _factors(label: str, of: str) -> Any:
    return entry({}, label, "", f"Factors on {of}, by cluster, line, zone or segment. All that match multiply.")


class Shares(Section):
    load: dict[str, Number] = _factors("Load shares", "every load")
    stress: dict[str, Number] = _factors("Stress shares", "the fatigue stress")
    corrosion: dict[str, Number] = _factors("Corrosion shares", "the corrosion rate")


@lru_cache(maxsize=256)
def _by_segment(segments: tuple[str, ...], factors: tuple[tuple[str, float], ...]) -> tuple[float, ...]:
    by_place: dict[str, float] = {}
    for name, factor in factors:
        if (place := place_named(segments, name)) is None:
            lines, zones = (list(dict.fromkeys(parts_of_segment(one)[part] for one in segments)) for part in (1, 2))
            raise ValueError(
                f"there is no cluster, line, zone or segment {shown(name)}. "
                f"The lines are {lines[0]} to {lines[-1]}, and the zones {listed(zones)}."
            )
        if factor <= 0:
            raise ValueError(f"the share of {place} must be above 0, not {factor:g}.")
        if place in by_place:
            raise ValueError(f"{place} has two shares.")
        by_place[place] = factor
    products = [math.prod(by_place.get(part, 1.0) for part in dict.fromkeys(parts_of_segment(s))) for s in segments]
    for segment, product in zip(segments, products, strict=True):
        if not LEAST <= product <= _MOST:
            raise ValueError(f"the shares of {segment} come to {product:g}, outside {LEAST:g} to {_MOST:g}.")
    return tuple(products)


def _factors_of(study: "Study", kind: Kind) -> tuple[float, ...]:
    return _by_segment(study.segments, tuple(getattr(study.shares, kind).items()))


def shares_of(study: "Study", kind: Kind) -> Floats:
    """Shape (cluster, line, zone)."""
    return np.reshape(_factors_of(study, kind), (study.system.clusters, study.system.lines_per_cluster, -1))


def worst_share(study: "Study", kind: Kind) -> float:
    return max(_factors_of(study, kind))


def check_shares(study: "Study") -> None:
    for kind in KINDS:
        try:
            _factors_of(study, kind)
        except ValueError as error:
            raise KeyProblem(f"shares.{kind}", str(error)) from None


def worst_line_notes(study: "Study", *kinds: Kind) -> tuple[str, ...]:
    """What an analysis of one line takes: one sentence, or none where it makes no difference."""
    worst: dict[int, list[str]] = {}  # by segment
    for kind in kinds:
        if ((shares := shares_of(study, kind).ravel()) != 1).any():
            most = float(shares.max())
            segment = next((known for known in worst if shares[known] == most), int(shares.argmax()))
            worst.setdefault(segment, []).append(kind + f" ×{amount(most)}" * (most != 1))
    parts = (f"the {listed(named)} of {study.segments[segment]}" for segment, named in worst.items())
    return (f"Lines differ, so this takes the worst: {', with '.join(parts)}.",) if worst else ()


def worst_law(study: "Study", kind: Kind, written: Distribution) -> Law:
    """A load or the corrosion rate, as the worst segment has it."""
    share = worst_share(study, kind)
    return (written if share == 1 else written.scaled(share)).law


def mean_loss_mm(study: "Study") -> float:
    """Of the worst segment's diameter, over the service life."""
    return worst_law(study, "corrosion", study.service.corrosion_mm_per_year).mean * study.service.life_years.law.mean
