"""Warnings about the log: rows that are very unlikely or may not mean what they are taken for, and inputs it belies."""

import re
from collections import Counter
from collections.abc import Iterator

from mooring_core.integrity.corrosion import FACTOR, SCORES
from mooring_core.integrity.posterior import Posterior
from mooring_core.integrity.state import stress_mpa
from mooring_core.integrity.surprises import surprises
from mooring_core.probability.quadrature import normalised
from mooring_core.study import Study
from mooring_core.study.edits import findings_outside_log
from mooring_core.study.log import broken_segment, segments_at
from mooring_core.wording import amount, listed, probability, rows_named, sentence

_NAMED = 3  # unlikely rows that get a sentence each
_FAR = 3  # standard deviations
_ALARMING = re.compile(r"\b(crack\w*|fractur\w*|broken?|parted|ruptur\w*|failed|failure|replaced|renewed)\b", re.I)
_DENIED = re.compile(r"\b(no|not|none|nil|without|nor|for)\b[^.;,]*$", re.I)


def _unlikely(posterior: Posterior) -> Iterator[str]:
    found = surprises(posterior)
    for one in found[:_NAMED]:
        (number, row), expected = one.row, f"it expected about {one.expected}" * bool(one.expected)
        yield (
            f"Row {number} of the log, {one.finding} on {row.place} in year {row.year:g}, is very unlikely to the "
            f"model: {expected or f'its chance was {probability(one.chance)}'}. It counts in full, so check it."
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


def _raises_alarm(remark: str) -> bool:
    return any(not _DENIED.search(remark[: found.start()]) for found in _ALARMING.finditer(remark))


def _misread(study: Study) -> Iterator[str]:
    rows = list(enumerate(study.service.log, 1))
    if vague := [(n, row) for n, row in rows if row.cause == "fatigue" and len(segments_at(study, row.place)) > 1]:
        taken = study.segments[broken_segment(study, vague[0][1])]
        yield (
            f"No segment is named for the fatigue failure in {rows_named([n for n, _ in vague])}, so the most "
            f"stressed is taken, as {taken}."
        )
    if unread := [n for n, row in rows if not (row.crack_mm or row.event) and _raises_alarm(row.remark or "")]:
        yield (
            f"Remarks are not read, but one in {rows_named(unread)} of the log tells of a crack, a break or new "
            "chain. Enter that as a finding or an event."
        )
    looks = [(n, (row.year, segments_at(study, row.place))) for n, row in rows if row.crack_mm is not None]
    times = Counter(when for _, when in looks)
    if repeated := [number for number, when in looks if times[when] > 1]:
        yield sentence(
            f"{rows_named(repeated)} of the log count as separate crack inspections of a whole segment on one day, "
            "which flatters it. If they are parts of one, keep only the deepest"
        )


def log_warnings(posterior: Posterior) -> Iterator[str]:
    study = posterior.study
    yield from _unlikely(posterior)
    yield from _belied(posterior)
    yield from _misread(study)
    if keys := findings_outside_log(study):
        yield f"The findings in {listed(keys)} do not count here. Move them into the log."
