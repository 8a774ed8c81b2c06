"""The parts under the Overview's answer, small enough to share its screen."""

from collections.abc import Iterable, Mapping
from functools import partial
from html import escape

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mooring_core.charts.numbers import chart_rows
from mooring_core.report.overview import Support
from mooring_core.study.labels import labelled
from pages.components import navigation, view
from pages.components.text import plain


def small_chart(place: DeltaGenerator, name: str, figure: go.Figure) -> None:
    place.plotly_chart(figure, key=f"small:{name}", config={"displayModeBar": False})


def cards(supports: Iterable[Support]) -> None:
    for column, support in zip(st.columns(4, border=True), supports, strict=True):
        icon = ":material/warning:" if support.warnings else ":material/arrow_forward:"
        column.page_link(
            navigation.page(support.page), label=f"**{support.question}**", icon=icon, icon_position="right"
        )
        warnings = "".join(f'<p class="caution">{escape(labelled(warning))}</p>' for warning in support.warnings)
        column.html(f'<div class="card"><p>{escape(support.answer)}</p>{warnings}</div>')


def footer(note: str, drawn: Mapping[str, go.Figure]) -> None:
    with st.container(horizontal=True, wrap=False):
        st.caption(plain(note), width="stretch")
        for name, figure in drawn.items():
            view.csv_button(name, partial(chart_rows, figure), f"{name.capitalize()} CSV")
