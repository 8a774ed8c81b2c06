"""The numbers behind a chart, and tables as CSV that a spreadsheet cannot take for formulas."""

import csv
import html
import io
from collections.abc import Iterable, Iterator, Sequence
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
