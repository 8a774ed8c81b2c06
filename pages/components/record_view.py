"""The Your data page, for tension records."""

import streamlit as st

from mooring_core.charts import data as charts
from mooring_core.readers.examples import RECORD_NAME
from mooring_core.readers.records import FORCE_UNITS, MAX_RECORDS, Record, UnitNeeded, read_record
from mooring_core.study import StudyError
from mooring_core.tensions import changes
from mooring_core.tensions.analysis import (
    WHOLE_YEAR,
    Channel,
    TensionsResult,
    analyse_records,
    common_channels,
    headline,
)
from mooring_core.wording import amount
from pages.components import inputs, own_files, results, state, study_changes, view

_KIND = "records"


def _read(files: own_files.Files, unit: str | None) -> list[Record]:
    if len(files) > MAX_RECORDS:
        raise StudyError(f"Give at most {MAX_RECORDS} files.")
    return results.in_session("read", (files, unit), lambda: [read_record(raw, name, unit) for name, raw in files])


def _check(files: own_files.Files) -> None:
    try:
        records = _read(files, None)
    except UnitNeeded:
        records = _read(files, "kN")  # any unit shows whether the rest can be read
    common_channels(records)


def _records(files: own_files.Files) -> list[Record]:
    """Asks for the unit where the files do not state it."""
    notes = own_files.settings(_KIND)
    if not notes.get("needs_unit"):
        try:
            return _read(files, None)
        except UnitNeeded:
            notes["needs_unit"] = True
    units = list(FORCE_UNITS)
    unit = own_files.setting(
        _KIND, "unit", None, lambda now, key: st.segmented_control("Unit of the tensions", units, default=now, key=key)
    )
    return _read(files, unit)


def _shares(example: bool) -> tuple[float, ...] | None:
    help = "One for each file, in their order, such as 0.7, 0.25, 0.05. Leave it empty for seeds of one sea state."
    text = own_files.setting(
        _KIND,
        "shares",
        "0.0003" if example else "",
        lambda now, key: st.text_input("Shares of the year", now, help=help, key=key),
    )
    shares = inputs.numbers_in(text)
    if any(isinstance(share, str) for share in shares):
        raise StudyError("Shares of the year are numbers, such as 0.7, 0.25, 0.05.")
    return tuple(shares) or None


def _figures(channel: Channel) -> list[view.Figure]:
    chain = state.current_study().chain
    figures = [("Highest seen", f"{amount(channel.max_kn)} kN", f"mean {amount(channel.mean_kn)}")]
    if found := channel.extreme:
        basis = (
            f"{found.method.capitalize()} fit to {found.count:,} {'maxima' if found.method == 'gumbel' else 'peaks'}"
        )
        figures.append(("Three-hour maximum", f"{amount(found.most_probable_kn)} kN", basis))
    if load := channel.fatigue:
        figures.append(
            (
                "Cycles a year",
                amount(load.cycles_per_year),
                f"Weibull scale {amount(load.stress_scale_mpa)} MPa, shape {load.stress_shape:.2f}",
            )
        )
        figures.append(("Damage a year", amount(load.damage_per_year, 2), f"{chain.diameter_mm:g} mm {chain.link}"))
    return figures


def _tabs(records: list[Record], result: TensionsResult, name: str, skip_s: float, all_year: bool) -> None:
    channel = result.channels[name]

    def extremes() -> None:
        if channel.extreme:
            view.chart("probability-plot", charts.probability_plot(channel.extreme), changes.ASSUMPTIONS[0])
        else:
            st.caption("There are too few peaks or maxima to fit.")

    def fatigue() -> None:
        if channel.fatigue:
            view.chart(
                "stress-ranges", charts.stress_histogram(channel.fatigue), "The fit has the ranges' mean and damage."
            )
        else:
            st.caption("There are no cycles to count.")

    def use() -> None:
        note = " ".join(changes.ASSUMPTIONS[-2:])
        if channel.fatigue and not all_year:
            note = f"Fatigue starts unticked until the shares of the year add up to 1. {note}"
        groups = changes.study_changes(state.current_study(), channel)
        study_changes.offer(_KIND, groups, note, unticked=() if all_year else ("fatigue",))

    note = "Long records are thinned, keeping every stretch's peak and trough."
    view.tabs(
        "data",
        {
            "Record": lambda: view.chart("record", charts.time_series(records, name, skip_s), note),
            "Extremes": extremes,
            "Fatigue": fatigue,
            "All channels": lambda: view.grid(changes.channel_rows(result), "channels"),
            "Use in study": use,
            "Assumptions": lambda: view.bullets(changes.ASSUMPTIONS),
        },
    )


def show() -> None:
    study = state.current_study()
    with st.sidebar:
        files, example = own_files.files(_KIND, "Records (.out, .outb or tables)", RECORD_NAME, _check, several=True)
        records = _records(files)
        skip_s = own_files.setting(
            _KIND,
            "skip",
            200.0 * example,
            lambda now, key: st.number_input("Start-up to drop (s)", 0.0, None, now, 50.0, "%g", key=key),
        )
        shares = _shares(example)
    with results.progress_bar("Counting cycles") as report:
        asked = (tuple(records), skip_s, shares, study.chain)
        result = results.in_session("tensions", asked, lambda: analyse_records(records, study, skip_s, shares, report))
    names = list(result.channels)
    with st.sidebar:
        name = own_files.setting(
            _KIND,
            "channel",
            result.governing,
            lambda now, key: st.selectbox("Channel", names, names.index(now) if now in names else 0, key=key),
        )
        inputs.group("Chain for the stresses", "chain.diameter_mm", "chain.link")
    label = "Synthetic example. " * example
    view.answer(label + headline(name, result.channels[name]), _figures(result.channels[name]), result.warnings)
    _tabs(records, result, name, skip_s, sum(shares or ()) >= WHOLE_YEAR)
