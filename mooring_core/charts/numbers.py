"""The numbers behind a chart, and tables as CSV or XLSX that a spreadsheet cannot take for formulas."""

import csv
import html
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go


def _inert(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def csv_bytes(rows: Iterable[Sequence[Any]]) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, Iterable[Sequence[Any]]]) -> bytes:
    """Each sheet's first row is its header."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    options = {"in_memory": True, "nan_inf_to_errors": True}
    with Workbook(file, options) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(re.sub(r"[][:*?/\\]", " ", name)[:31])
            for number, row in enumerate(rows):
                for place, cell in enumerate(row):
                    write = sheet.write_string if isinstance(cell, str) else sheet.write  # never as a formula or link
                    write(number, place, cell, None if number else bold)
            sheet.freeze_panes(1, 0)
            sheet.autofit(500)
    return file.getvalue()


TABLE_WRITERS: dict[str, Callable[[Iterable[Sequence[Any]]], bytes]] = {
    ".csv": csv_bytes,
    ".xlsx": lambda rows: xlsx_bytes({"Table": rows}),
}


def _text(cell: Any) -> Any:
    return html.unescape(cell) if isinstance(cell, str) else cell


def chart_rows(chart: go.Figure) -> Iterator[list[Any]]:
    """A header, then a row for each point of each series.

    A chart whose coordinates are not its numbers gives its own rows in `layout.meta`.
    """
    if chart.layout.meta:
        yield from chart.layout.meta["rows"]
        return
    yield ["Series", _text(chart.layout.xaxis.title.text), _text(chart.layout.yaxis.title.text)]
    for trace in chart.data:
        for x, y in zip(trace.x, trace.y, strict=True):
            if not (pd.isna(x) or pd.isna(y)):
                yield [_text(cell) for cell in (trace.name, x, y)]
