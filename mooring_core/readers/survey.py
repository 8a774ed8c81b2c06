"""A survey's table as it was delivered: for each of its rows, the place, the findings, the event and the remarks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from mooring_core.readers import cells, units
from mooring_core.readers import survey_words as words
from mooring_core.readers.columns import Column, Table
from mooring_core.study import StudyError
from mooring_core.study.errors import shown
from mooring_core.study.places import loose
from mooring_core.study.sections.integrity import LEVELS
from mooring_core.wording import listed

EXPECTED = (*words.DATE, *words.YEAR, *words.PLACE, *words.LINE, "diameter", "level", "pit", "crack", "event")
_UNIT_AFTER = re.compile(r"(.*\d)\s*(mm|cm|m|inch|in|\")", re.I)
_DAMAGE = re.compile(r"crack|indication|(^|_)pit|loss|wear|wastage")


@dataclass
class Surveyed:
    place: str
    findings: list[tuple[str, float]] = field(default_factory=list)  # each kind and value
    event: str = ""
    cause: str = ""
    remark: str = ""


def filled_down(column: Column) -> Column:
    """An empty cell repeats the one above, as where a spreadsheet's cells were merged."""
    texts = column.texts()
    for index in range(1, len(texts)):
        texts[index] = texts[index] or texts[index - 1]
    return replace(column, cells=texts)


def _values(column: Column, index: int, cell: str, kind: str, unit: str) -> Iterator[float]:
    """A cell can hold several readings."""
    if kind != "diameter_mm" and words.says_none_found(cell):
        yield 1 if kind == "level" else 0
        return
    for part in [] if words.says_not_looked(cell) else re.split(r"\s*[;|\n]\s*|\s+/\s+|(?<=\d\d)/(?=\d\d)|,\s+", cell):
        text, own = found.groups() if (found := _UNIT_AFTER.fullmatch(part)) else (part, unit)
        below, text = (
            text.startswith(("<", "≤")) and kind in ("pit_mm", "crack_mm"),
            re.sub(r"^level ", "", text, flags=re.I),
        )
        try:
            value = cells.number(text[below:], column.decimal_mark)
        except ValueError as error:
            advice = {"crack_mm": "Give a crack's depth, or write none found", "pit_mm": "Give a depth"}.get(kind)
            raise column.problem(index, f"{shown(part)} {error}" + f". {advice}" * bool(advice)) from None
        if kind == "level":
            if value not in range(1, LEVELS + 1):
                raise column.problem(index, f"a level is a whole number from 1 to {LEVELS}, not {value:g}")
            yield int(value)
        elif (own := own.lower().replace('"', "in") or "mm") not in units.LENGTH:
            raise column.problem(index, f"{shown(own)} is no length; give it in mm")
        else:  # a bound is taken for the depth itself, which errs on the safe side
            yield round(value * units.LENGTH[own], 6)


class Survey:
    def __init__(self, table: Table) -> None:
        self._table, self._used = table, list[Column]()
        self.when = filled_down(self._take(*words.DATE, *words.YEAR) or table.column("date"))
        self.rows = [Surveyed(place) for place in self._places()]
        self._remarks()
        wide = [(column, kind) for column in self.unread if (kind := words.finding_under(column.stem))]
        for column, kind in wide:
            self._used.append(column)
            for index, (row, cell) in enumerate(zip(self.rows, column.texts(), strict=True)):
                row.findings += [(kind, value) for value in _values(column, index, cell, kind, column.stated_unit)]
        if not wide:
            self._long_form()
        self._events()
        self._check_nothing_missed()

    @property
    def unread(self) -> list[Column]:
        return [column for column in self._table.columns if column not in self._used]

    def _take(self, *names: str) -> Column | None:
        if column := Table(self._table.origin, tuple(self.unread)).find(*names):
            self._used.append(column)
        return column

    def _places(self) -> list[str]:
        """From one column, or from a line's and a zone's."""
        line, place = self._take(*words.LINE), self._take(*words.PLACE)
        if not (line and place):
            return filled_down(line or place or self._table.column("place")).texts()
        names, zone = [], ""
        for given, name, own in zip(line.texts(), filled_down(line).texts(), place.texts(), strict=True):
            zone = own if own or given else zone
            whole = not name or f"{loose(zone)} ".startswith(f"{loose(name)} ") or re.match(r"[A-Za-z]\d+\W", zone)
            names.append(zone if whole else name if loose(zone) in ("", "all", "whole line") else f"{name}-{zone}")
        return names

    def _remarks(self) -> None:
        for column in self.unread:
            if words.REMARK.fullmatch(column.key):
                self._used.append(column)
                for row, text in zip(self.rows, column.texts(), strict=True):
                    text = f"{float(text):.10g}" if re.fullmatch(r"-?\d\.\d{16}e[+-]\d+", text) else text
                    row.remark = "; ".join(filter(None, [row.remark, " ".join(text.split())]))

    def _long_form(self) -> None:
        """One column says what was measured, and another holds its value."""
        if not (any(self._table.find(name) for name in words.VALUE) and (methods := self._take(*words.KIND))):
            return
        values, given = self._take(*words.VALUE) or self._table.column("value"), self._take(*words.UNIT)
        stated = [unit.strip("-") for unit in given.texts()] if given else [""] * len(self.rows)
        for index, (row, method, cell) in enumerate(zip(self.rows, methods.texts(), values.texts(), strict=True)):
            name, unit = units.name_and_unit(method)
            if kind := words.finding_by(name):
                cell = cell or row.remark * (kind != "diameter_mm" and words.says_none_found(row.remark))
                unit = stated[index] or unit or units.split_suffix(units.key_of(name))[1] or values.stated_unit
                row.findings += [(kind, value) for value in _values(values, index, cell, kind, unit)]
            elif (event := words.event_in(cell if units.key_of(method) == "event" else method)) is not None and (
                event or not cells.is_number(cell)
            ):
                row.event, row.cause = event, words.cause_in(cell) or words.cause_in(method.partition(" ")[0]) or ""
                row.remark = "; ".join(filter(None, [cell * (not event), row.remark]))
            else:
                raise methods.problem(
                    index, f"{shown(method)} is none of diameter, level, pit, crack, replaced and failed"
                )

    def _events(self) -> None:
        events, causes = self._take(*words.EVENT), self._take(*words.CAUSE)
        for index, (row, cell) in enumerate(zip(self.rows, events.texts() if events else [], strict=False)):
            if events and (event := words.event_in(cell)) is None and not words.finding_by(cell):
                raise events.problem(index, f"{shown(cell)} is no event; write replaced, failed or installed")
            row.event = row.event or event or ""
            row.cause = row.cause or words.cause_in(cell.partition(" ")[0]) or ""
        for index, (row, cell) in enumerate(zip(self.rows, causes.texts() if causes else [], strict=False)):
            if causes and row.event == "failed" and cell:
                if not (cause := words.cause_in(cell)):
                    raise causes.problem(index, f"{shown(cell)} is no cause; write fatigue, overload or other")
                row.cause = cause
            elif not words.says_not_looked(cell):  # such as why a segment was replaced
                row.remark = "; ".join(filter(None, [cell, row.remark]))

    def _check_nothing_missed(self) -> None:
        """A column about damage that is not understood must not leave its row looking clean."""
        for column in self.unread:
            if damage := _DAMAGE.search(column.key):
                kind = (
                    "crack_mm" if damage[0][:2] in ("cr", "in") else "pit_mm" if "pit" in damage[0] else "diameter_mm"
                )
                for index, (row, cell) in enumerate(zip(self.rows, column.texts(), strict=True)):
                    clean = words.says_none_found(cell) or words.says_not_looked(cell) or not cell.strip("0.,")
                    if not clean and not any(own == kind and value for own, value in row.findings):
                        wanted = kind.replace("_mm", " depth").replace("diameter depth", "diameter")
                        raise column.problem(index, f"this column cannot be read, and the row gives no {wanted} in mm")
        if not any(row.findings or row.event for row in self.rows):
            present = listed(shown(column.name) for column in self._table.columns[:12])
            raise StudyError(
                f"{self._table.origin}: no diameter, level, pit, crack or event was found under {present}."
            )
