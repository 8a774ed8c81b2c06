"""The inspection log, from a table."""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import Any

from pydantic import ValidationError

from mooring_core.readers import cells, units
from mooring_core.readers.columns import Column
from mooring_core.readers.survey import EXPECTED, Survey, Surveyed
from mooring_core.readers.survey_words import DATE
from mooring_core.readers.tables import read_table
from mooring_core.study import Study, StudyError
from mooring_core.study.errors import explain, shown
from mooring_core.study.inputs import AUTO
from mooring_core.study.log import LOG, NOW, is_synthetic, misfit
from mooring_core.study.places import place_named
from mooring_core.study.sections.integrity import FINDINGS, MAX_REMARK, MAX_ROWS, Entry
from mooring_core.wording import counted, listed

Cells = dict[str, Any]
_DAYS = 365.25
_ONE_SURVEY_YEARS = 14 / _DAYS
_COLUMNS = {
    "year": "Years from the start of service. For dates, call the column date and add a row whose event is installed.",
    "place": "A segment, as on the sheet Places. An event can also name a whole line.",
    "diameter [mm]": "One reading of the bar's diameter. Give each reading its own row.",
    "level": "The corrosion level, from 1 to 7.",
    "pit [mm]": "The depth of the segment's deepest pit.",
    "crack [mm]": "The depth of its deepest crack, or none found. Leave it empty if nobody looked.",
    "event": "replaced, failed or installed.",
    "cause": "Of a failure: fatigue, overload or other.",
    "remark": "Kept as text, and not read.",
}


def log_sheets(study: Study, rows: tuple[Entry, ...]) -> dict[str, list[list[Any]]]:
    """A workbook to fill in, with some rows already there."""
    return {
        "Log": [list(_COLUMNS), *([getattr(row, name) for name in Entry.model_fields] for row in rows)],
        "How to fill in": [["Column", "What it holds"], *map(list, _COLUMNS.items())],
        "Places": [["Segments of this study"], *([name] for name in study.segments)],
    }


def _moments(when: Column) -> list[datetime] | None:
    """None for years of service. A bare calendar year is taken at its middle."""
    texts = when.texts()
    if not all(map(cells.is_number, texts)):
        return when.dates() if when.stem in DATE or any(map(cells.is_date, texts)) else None
    values = when.numbers()
    if when.stated_unit in ("", "year", "years") and ((values > 1900) & (values < 2200)).all():
        return [datetime(int(value), 1, 1) + timedelta(_DAYS * (value % 1 or 0.5)) for value in values.tolist()]
    return when.dates() if when.stem in DATE else None


def _years(survey: Survey, start_date: str) -> tuple[list[float], str]:
    """From the start of service, and that start."""
    if (moments := _moments(survey.when)) is None:
        return survey.when.measured(units.AGE, "years").round(6).tolist(), start_date
    if installed := [day for day, row in zip(moments, survey.rows, strict=True) if row.event == "installed"]:
        start_date = min(installed).date().isoformat()
    if not start_date:
        raise StudyError(
            f"{survey.when.origin}: dates need the start of service. "
            "Set policy.start_date, or add a row whose event is installed."
        )
    years = [round((day - datetime.fromisoformat(start_date)).days / _DAYS, 3) for day in moments]
    for index, year in enumerate(years):
        if year < 0:
            raise survey.when.problem(index, f"{moments[index].date()} is before the start of service, {start_date}")
    return years, start_date


def _cells(row: Surveyed, year: float) -> Iterator[Cells]:
    """A second finding of one kind takes another entry. Chain that is installed later than the first is new chain."""
    event = "replaced" * (year > 1 and bool(row.place)) if row.event == "installed" else row.event
    entries: list[Cells] = [
        {"event": event, "cause": row.cause * (event == "failed"), "remark": row.remark[:MAX_REMARK]}
    ]
    entries[0] = {name: text for name, text in entries[0].items() if text}
    for kind, value in row.findings:
        if kind in entries[-1]:
            entries.append({})
        entries[-1][kind] = value
    yield from (
        {"year": year, "place": row.place, **entry}
        for entry in entries
        if entry and (row.place or entry.keys() != {"remark"})
    )


def _entries(survey: Survey, years: list[float], study: Study, now_years: float) -> Iterator[Entry]:
    for index, (row, year) in enumerate(zip(survey.rows, years, strict=True)):
        if row.event == "installed" and year <= 1 and not row.findings:
            continue
        row.place = place_named(study.segments, row.place) or row.place
        for entry in _cells(row, now_years if now_years < year < now_years + 2 / _DAYS else year):
            try:
                problem = misfit(study, found := Entry.model_validate(entry), now_years)
            except ValidationError as error:
                problem = str(explain(error))
            if problem:
                raise StudyError(f"{survey.when.origin}: row {survey.when.rows[index]}: {problem}")
            yield found


def _worst_of_each_survey(entries: list[Entry]) -> tuple[list[Entry], int]:
    """The model reads a segment's deepest pit and crack. Lesser ones of the same survey go, and are counted."""
    renewals = {(entry.place.partition("-")[0], entry.year) for entry in entries if entry.event}
    surveys: dict[tuple[str, str], list[list[int]]] = {}
    for index in sorted(range(len(entries)), key=lambda index: entries[index].year):
        entry = entries[index]
        for kind in (kind for kind in FINDINGS[1:] if getattr(entry, kind) is not None):
            groups = surveys.setdefault((entry.place, kind), [])
            since = entries[groups[-1][0]].year if groups else -1
            close = entry.year - since <= _ONE_SURVEY_YEARS
            if not close or any(
                entry.place.startswith(f"{line}-") and since <= year < entry.year for line, year in renewals
            ):
                groups.append([])
            groups[-1].append(index)
    merged, dropped = list(entries), 0
    for (_, kind), groups in surveys.items():
        for group in groups:
            for index in sorted(group, key=lambda index: getattr(entries[index], kind))[:-1]:
                merged[index], dropped = merged[index].model_copy(update={kind: None}), dropped + 1
    return [entry for entry in merged if entry.has_finding or entry.event or entry.remark], dropped


def _added(study: Study, entries: list[Entry], tell: Callable[[str], object]) -> list[Entry]:
    """A table that repeats rows of the log must not count them twice."""
    own = [entry for entry in study.service.log if not is_synthetic(entry)]

    def said(entry: Entry) -> tuple[Any, ...]:
        findings = (getattr(entry, kind) for kind in FINDINGS)
        return entry.year, place_named(study.segments, entry.place), entry.event, *findings

    known, new = Counter(map(said, own)), []
    for entry in entries:
        known[said(entry)] -= 1
        new += [entry] * (known[said(entry)] < 0)
    if len(new) < len(entries):
        tell(f"{counted(len(entries) - len(new), 'row')} that the log already held will not count twice.")
    return own + new


def read_log(raw: bytes, origin: str, study: Study, keep: bool, tell: Callable[[str], object]) -> dict[str, Any]:
    """The study's keys that the table sets. With `keep` it adds to the log. `tell` hears of all that is left out."""
    table = read_table(raw, origin, EXPECTED)
    if table.columns and len(table.columns[0].rows) > MAX_ROWS + 1:
        raise StudyError(f"{origin}: it has {len(table.columns[0].rows):,} rows; a log can have {MAX_ROWS:,}.")
    survey = Survey(table)
    years, start_date = _years(survey, study.policy.start_date)
    ageless = study.follows(NOW) or not study.service.now_years
    entries, dropped = _worst_of_each_survey(
        list(_entries(survey, years, study, 100 if ageless else study.service.now_years))
    )
    if dropped:
        tell(
            f"{origin}: of a segment's pits and cracks in one survey only the worst counts, so {dropped} lesser ones "
            "are left out."
        )
    if unread := [shown(column.name) for column in survey.unread if any(column.texts())]:
        tell(f"{origin}: the column{'s' * (len(unread) > 1)} {listed(unread[:8])} will not be read.")
    if any(len(row.remark) > MAX_REMARK for row in survey.rows):
        tell(f"{origin}: remarks are cut off at {MAX_REMARK} characters.")
    if (
        keep
        and any(not is_synthetic(row) for row in study.service.log)
        and study.policy.start_date not in ("", start_date)
    ):
        raise StudyError(f"{origin}: its start of service, {start_date}, is not the log's, {study.policy.start_date}.")
    log = _added(study, entries, tell) if keep else entries
    return {LOG: log, "policy.start_date": start_date} | ({NOW: AUTO} if ageless else {})
