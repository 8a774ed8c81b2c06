"""Rows of the log that the model finds very unlikely, each judged by all the others."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats
from mooring_core.integrity.lives import life_table
from mooring_core.integrity.posterior import NEW, Posterior
from mooring_core.line.pit_surveys import Pitting, Seen
from mooring_core.probability.cache import table_cache
from mooring_core.probability.quadrature import normalised
from mooring_core.study.log import Piece, Row
from mooring_core.study.sections.integrity import LEVELS
from mooring_core.wording import amount

_UNLIKELY = 1e-3
_FALSE_ALARMS = 0.02  # about how many a whole sound log may give on each side


@dataclass(frozen=True)
class Surprise:
    row: Row
    chance: float  # of a finding at least that far out
    finding: str
    expected: str = ""


def _tail(weights: Floats, scores: Floats) -> Floats:
    return np.minimum((weights * ndtr(scores)).sum(axis=-1), (weights * ndtr(-scores)).sum(axis=-1))


def _diameters(posterior: Posterior, segment: int, piece: Piece) -> Iterator[Surprise]:
    if not (rows := piece.rows("diameter_mm")):
        return
    model, (ages, readings) = posterior.corrosion, np.array(piece.seen("diameter_mm")).T
    excess = (readings - model.nominal_mm)[:, None] + ages[:, None] * model.rates * model.shares[segment]
    others, squares, noise = excess.sum(axis=0) - excess, (excess**2).sum(axis=0) - excess**2, model.reading_sd_mm**2
    gain = model.made_sd_mm**2 / (noise + (len(rows) - 1) * model.made_sd_mm**2)
    weights = normalised(np.log(model.told_by_others(segment, piece)) - (squares - gain * others**2) / noise / 2)
    misses = excess - gain * others
    chances = _tail(weights, misses / np.sqrt(noise * (1 + gain)))
    worst = int(chances.argmin())
    expected = readings[worst] - weights[worst] @ misses[worst]
    yield Surprise(rows[worst], float(chances[worst]), f"a diameter of {readings[worst]:g} mm", f"{expected:.1f} mm")


@table_cache
def _odd_pit(pitting: Pitting, temperatures: Floats, levels: Seen, pits: Seen) -> tuple[float, int, str, str]:
    """The least likely finding: its chance, its place among the levels and then the pits, and it and the usual one."""
    logs, judged = pitting.logs(levels, pits) + np.log(temperatures + 1e-300)[:, None], []
    for place, (age, value) in enumerate((*levels, *pits)):
        kind = "level" if place < len(levels) else "pit_mm"
        weights = normalised((logs - pitting.log_likelihood(kind, age, value)).ravel())
        if kind == "level":
            chances, seen = weights @ pitting.levels(age).reshape(-1, LEVELS), int(value)
            chance = min(chances[:seen].sum(), chances[seen - 1 :].sum())
            judged.append((float(chance), place, f"level {seen}", f"level {chances.argmax() + 1}"))
        else:
            depths = pitting.depths_mm(age).ravel()
            chance = _tail(weights, (value - depths) / pitting.sd_mm(value))
            judged.append((float(chance), place, f"a pit of {value:g} mm", f"{amount(float(weights @ depths), 2)} mm"))
    return min(judged)


def _pits(posterior: Posterior, segment: int, piece: Piece) -> Iterator[Surprise]:
    """These are judged by the piece's own findings alone."""
    if rows := [*piece.rows("level"), *piece.rows("pit_mm")]:
        fatigue, seen = posterior.fatigue, (piece.seen("level"), piece.seen("pit_mm"))
        chance, place, finding, usual = _odd_pit(fatigue.pitting, fatigue.chances[segment % posterior.zones], *seen)
        yield Surprise(rows[place], chance, finding, usual)


def _cracks(posterior: Posterior, segment: int, piece: Piece) -> Iterator[Surprise]:
    """Finding nothing is only judged beside a find. Alone, it can only tell that the stress is too high."""
    if not any(depth for _, depth in piece.seen("crack_mm")):
        return
    fatigue, seen = posterior.fatigue, piece.seen("crack_mm")
    paths, cracking = fatigue.paths(piece), fatigue.cracking
    mass, factors = fatigue.mass(segment, piece), cracking.factors
    reserves = paths.mean_reserves(mass, np.array(seen)[:, 0])
    findings = [(reserve, crack_mm) for reserve, (_, crack_mm) in zip(reserves, seen, strict=True)]
    logs = np.log(np.outer(mass.sum(axis=(0, 1)), factors.probabilities) + 1e-300)
    logs += sum(cracking.log_likelihood(cracking.log_depths(left, factors.values), mm) for left, mm in findings)
    for row, (reserve, crack_mm) in zip(piece.rows("crack_mm"), findings, strict=True):
        depths = cracking.log_depths(reserve, factors.values)
        weights = normalised((logs - cracking.log_likelihood(depths, crack_mm)).ravel())
        deeper = float(weights @ cracking.found_above(depths, np.array([crack_mm])).ravel())
        finding = f"a crack of {crack_mm:g} mm" if crack_mm else "finding no crack"
        yield Surprise(row, min(deeper, 1 - deeper) if crack_mm else 1 - deeper, finding)


def _failure(posterior: Posterior, segment: int, piece: Piece) -> Iterator[Surprise]:
    """The chance that any segment as stressed would have failed by that age."""
    if piece.broke and piece.ending:
        fatigue = posterior.fatigue
        from_new = life_table(replace(fatigue.life(NEW), years=max(math.ceil(piece.age), 1)))
        chance = (
            fatigue.told_by_others(segment, piece) * fatigue.failing_by(segment, from_new)[..., :-1].sum(axis=2)
        ).sum()
        yield Surprise(piece.ending, float(chance) * len(posterior.pieces), "a fatigue failure at that age")


def surprises(posterior: Posterior) -> list[Surprise]:
    """The least likely first. One wrong row makes its neighbours look odd too, so a piece gives one of each kind."""
    limit, found = min(_UNLIKELY, _FALSE_ALARMS / (len(posterior.study.service.log) or 1)), []
    for segment, history in enumerate(posterior.pieces):
        for piece in history:
            posterior.pulse()
            for judge in (_diameters, _pits, _cracks, _failure):
                found += sorted(judge(posterior, segment, piece), key=lambda one: one.chance)[:1]
    return sorted((one for one in found if one.chance < limit), key=lambda one: (one.chance, one.row[0]))
