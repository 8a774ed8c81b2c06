"""Warnings about the log: rows that are very unlikely or may not mean what they are taken for, and inputs it belies."""

import re
from collections.abc import Iterator
from itertools import pairwise

from mooring_core.integrity.corrosion import FACTOR, SCORES
from mooring_core.integrity.posterior import Posterior
from mooring_core.integrity.state import stress_mpa
from mooring_core.integrity.surprises import surprises
from mooring_core.mechanics.pitting import DEEPEST_MM
from mooring_core.probability.quadrature import normalised
from mooring_core.study.edits import findings_outside_log
from mooring_core.study.log import broken_segment, segments_at
from mooring_core.study.sections.integrity import ONE_SURVEY_YEARS, Entry
from mooring_core.wording import amount, listed, probability, rows_named, sentence

_NAMED = 3  # unlikely rows that get a sentence each
_FAR = 3  # standard deviations
_ALARMING = re.compile(
    r"\b(crack|fractur|broke|parted|ruptur|fail(ed|ure)|replaced|renewed|indication|(heavy|severe|deep) pit)", re.I
)
_DENIED = re.compile(r"\b(no|not|none|nil|without|for)\b(?!\.? ?\d)((?!\bbut\b)[^.;,])*$", re.I)


def _unlikely(posterior: Posterior) -> Iterator[str]:
    found = surprises(posterior)
    for one in found[:_NAMED]:
        (number, row), expected = one.row, f"it expected about {one.expected}" * bool(one.expected)
        yield (
            f"Row {number} of the log, {one.finding} on {row.place} in year {row.year:g}, is very unlikely to the "
            f"model: {expected or f'its chance was {probability(one.chance)}'}. It still counts. If it is right, the "
            "model does not describe that chain."
        )
    if rest := sorted({one.row[0] for one in found[_NAMED:]}):
        yield f"Very unlikely too: {rows_named(rest)}. If they are right, check the chain and the other inputs."


def _belied(posterior: Posterior) -> Iterator[str]:
    study, fatigue, corrosion = posterior.study, posterior.fatigue, posterior.corrosion
    if abs(fatigue.weights.sum(axis=1) @ fatigue.scores) > _FAR:
        yield (
            f"The log and the years that the chain has lasted put the stress at {amount(stress_mpa(posterior))} MPa, "
            f"far from fatigue.stress_scale_mpa, {amount(study.fatigue.stress_scale_mpa.law.mean)} MPa. That input "
            "holds the update back, so check it or widen it."
        )
    far = [
        name
        for zone, name in enumerate(study.inspection.zones)
        if abs(normalised(corrosion.logs[zone]) @ FACTOR.values) > _FAR
    ]
    if far:
        mean = amount(float(corrosion.rates @ SCORES.probabilities), 2)
        yield (
            f"The readings in zone {listed(far)} are far from service.corrosion_mm_per_year, {mean} mm/year. That "
            "input holds the update back, so check it and the chain's diameter."
        )
    rows = [number for number, row in enumerate(study.service.log, 1) if row.cause == "overload"]
    if rows and (expected := posterior.present.overload[:, 0].sum() * study.service.now_years) < 0.05:
        yield (
            f"An overload, as in {rows_named(rows)} of the log, had a chance of at most {probability(expected)}. The "
            "model learns nothing from it, so its Pf is too low until the storm load or the strength is corrected."
        )


def _beyond(posterior: Posterior) -> Iterator[str]:
    """Damage to the present chain that no Pf here does justice to."""
    study, rows = posterior.study, [row for history in posterior.pieces for row in history[-1].findings]
    allowance, corrosion = study.service.corrosion_allowance_mm, posterior.corrosion
    least_mm = corrosion.nominal_mm - allowance - 2 * corrosion.reading_sd_mm
    if thin := sorted(
        (row.diameter_mm, n, row.place) for n, row in rows if row.diameter_mm and row.diameter_mm < least_mm
    ):
        yield (
            f"{thin[0][2]} was read at {thin[0][0]:g} mm: more than its corrosion allowance of {allowance:g} mm is "
            f"gone ({rows_named(sorted(one[1] for one in thin))}). Check it against the code. This model averages "
            "readings, and its fatigue does not feel the loss."
        )
    deepest_mm = DEEPEST_MM + 3 * study.integrity.pit_reading_sd_mm
    if deep := sorted(number for number, row in rows if (row.pit_mm or 0) > deepest_mm):
        yield (
            f"The model knows no pit deeper than {DEEPEST_MM:g} mm, so the Pf is too low for {rows_named(deep)} of "
            "the log."
        )


def _raises_alarm(row: Entry) -> bool:
    remark, pitted = row.remark or "", row.pit_mm or row.level
    alarms = (found for found in _ALARMING.finditer(remark) if not (found[3] and pitted))
    return not (row.crack_mm or row.event) and any(not _DENIED.search(remark[: found.start()]) for found in alarms)


def _misread(posterior: Posterior) -> Iterator[str]:
    study = posterior.study
    rows = list(enumerate(study.service.log, 1))
    if vague := [(n, row) for n, row in rows if row.cause == "fatigue" and len(segments_at(study, row.place)) > 1]:
        taken = study.segments[broken_segment(study, vague[0][1])]
        yield (
            f"No segment is named for the fatigue failure in {rows_named([n for n, _ in vague])}, so the most "
            f"stressed is taken, as {taken}."
        )
    if unread := [n for n, row in rows if _raises_alarm(row)]:
        yield (
            f"Remarks are not read, but one in {rows_named(unread)} of the log tells of damage or new "
            "chain. Enter that as a finding or an event."
        )
    pairs = (pair for history in posterior.pieces for piece in history for pair in pairwise(piece.rows("crack_mm")))
    if repeated := sorted(
        {row[0] for pair in pairs if pair[1][1].year - pair[0][1].year <= ONE_SURVEY_YEARS for row in pair}
    ):
        yield sentence(
            f"{rows_named(repeated)} of the log count as separate crack inspections of a whole segment in one survey, "
            "which flatters it. If they are parts of one, keep only the deepest"
        )


def log_warnings(posterior: Posterior) -> Iterator[str]:
    study = posterior.study
    yield from _unlikely(posterior)
    yield from _beyond(posterior)
    yield from _belied(posterior)
    yield from _misread(posterior)
    if keys := findings_outside_log(study):
        yield f"The findings in {listed(keys)} do not count here. Move them into the log."
