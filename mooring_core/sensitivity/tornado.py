"""The input tornado: each input lowered and raised in turn."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from mooring_core.design.optimum import cheapest, evaluate
from mooring_core.design.results import ChainDesign
from mooring_core.study import Study, StudyError
from mooring_core.study.distributions import Distribution
from mooring_core.study.edits import as_new
from mooring_core.study.keys import class_key, input_at, value_at

TARGET_TITLES = {
    "expected_cost": "Expected cost",
    "failure_probability": "Pf",
    "safety_factor": "Optimal safety factor",
}


@dataclass(frozen=True)
class Bar:
    """An input at its `low` and `high` values, and the target at each."""

    key: str
    label: str
    unit: str
    low: float
    high: float
    at_low: float
    at_high: float


@dataclass(frozen=True)
class Tornado:
    target: str
    design: ChainDesign
    base: float
    bars: tuple[Bar, ...]  # the widest first


@dataclass(frozen=True)
class _Variation:
    key: str
    label: str
    unit: str
    value: float
    changes: Callable[[float], dict[str, Any]]  # for a factor on the value


def _of_key(study: Study, key: str) -> Iterator[_Variation]:
    declared, value = input_at(study, key), value_at(study, key)
    unit = declared.unit_in(study.currency)
    if not isinstance(value, Distribution):
        yield _Variation(key, declared.label, unit, value, lambda factor: {key: value * factor})
        return
    mean, sd = value.law.moments()
    yield _Variation(key, f"{declared.label}, mean", unit, mean, lambda factor: {key: value.scaled(factor)})
    yield _Variation(f"{key}.sd", f"{declared.label}, scatter", unit, sd, lambda factor: {f"{key}.sd": sd * factor})


def _variations(study: Study, design: ChainDesign) -> Iterator[_Variation]:
    """Every input that can move the target."""
    target, progressive = study.sensitivity.target, study.design.network == "progressive"
    keys = ["loads.intact_kn", "service.corrosion_mm_per_year", "service.life_years"]
    keys += ["chain.strength_ratio", "chain.diameter_cov"]
    if target != "failure_probability":
        keys += ["loads.one_lost_kn", "loads.two_lost_kn"] if progressive else ["design.system_failure_given_line"]
        line, *others = (class_key(study, name) for name in ("line_failure", "shutdown", "system_failure"))
        keys += ["service.installation_cost" if study.follows(line) else line, *others]
        keys += ["system.line_length_m"]
        prices = study.chain.price_per_kg.model_dump()
        yield _Variation(
            "chain.price_per_kg",
            "Chain price",
            f"{study.currency}/kg",
            prices[design.grade],
            lambda factor: {"chain.price_per_kg": {grade: price * factor for grade, price in prices.items()}},
        )
        keys += ["design.risk_tolerance", "design.cost_per_life"]
    keys += ["design.pretension_share"]
    if target == "safety_factor":
        keys += ["loads.characteristic_kn", "service.corrosion_allowance_mm"]
    for key in keys:
        yield from _of_key(study, key)


def _furthest(study: Study, variation: _Variation, factor: float) -> tuple[float, Study]:
    """The factor, or as near to it as the input's limits allow, and the study that it gives."""
    declared = None if variation.key.endswith((".sd", "price_per_kg")) else input_at(study, variation.key)
    if declared:
        factor = min(max(factor, declared.low / variation.value), declared.high / variation.value * (1 - 1e-12))
    try:
        return factor, study.with_values(variation.changes(factor))
    except StudyError:
        return 1.0, study


def held_design(study: Study) -> ChainDesign:
    if study.sensitivity.design == "current" and study.sensitivity.target != "safety_factor":
        return evaluate(study, study.chain.grade, study.chain.diameter_mm)
    return cheapest(study)


def input_tornado(study: Study) -> Tornado:
    target, design = study.sensitivity.target, held_design(study)

    def measure(varied: Study) -> float:
        found = cheapest(varied) if target == "safety_factor" else evaluate(varied, design.grade, design.diameter_mm)
        return float(getattr(found, target))

    return Tornado(
        target, design, *_swings(study, _variations(study, design), measure, target == "failure_probability")
    )


def _swings(
    study: Study, variations: Iterable[_Variation], measure: Callable[[Study], float], by_ratio: bool
) -> tuple[float, tuple[Bar, ...]]:
    """The measure unchanged, and the bars with the widest first."""
    spread, bars = study.sensitivity.spread, []
    # A shorter life must not be refused for a finding that lies beyond it, which no measure here reads.
    study = study.with_values(as_new(study))
    for variation in variations:
        if variation.value > 0:
            (down, lowered), (up, raised) = (_furthest(study, variation, 1 + sign * spread) for sign in (-1, 1))
            ends = (variation.value * down, variation.value * up, measure(lowered), measure(raised))
            bars.append(Bar(variation.key, variation.label, variation.unit, *ends))
    base = measure(study)

    def width(bar: Bar) -> float:
        least, *_, most = sorted((bar.at_low, base, bar.at_high))
        return most / max(least, 1e-15) if by_ratio else most - least

    return base, tuple(sorted(bars, key=width, reverse=True))


def probability_swings(
    study: Study, keys: Iterable[str], measure: Callable[[Study], float]
) -> tuple[float, tuple[Bar, ...]]:
    """The same for any probability, with each input scaled as a whole."""
    return _swings(study, (next(_of_key(study, key)) for key in keys), measure, by_ratio=True)
