"""Planning simulation runs, bringing them back, and the capacity that they meet."""

from functools import partial
from typing import Any, get_args

import streamlit as st

from mooring_core.charts.numbers import TABLE_WRITERS
from mooring_core.readers.runs import read_runs
from mooring_core.reliability.analysis import ReliabilityResult, next_runs
from mooring_core.reliability.doubts import no_more_runs
from mooring_core.reliability.experiments import METHOD_TITLES, round_table, run_table
from mooring_core.simulation.planned_runs import INPUTS, RunsPlan
from mooring_core.study import Study, StudyError
from mooring_core.study.distributions import Distribution, Family
from mooring_core.study.keys import dotted
from mooring_core.study.labels import labelled
from mooring_core.wording import capitalised, listed, spoken
from pages.components import inputs, queue_view, results, state, table_inputs, view
from pages.components.text import plain, worded

_CAPACITY = "reliability.capacity_kn"


def capacity() -> None:
    settings = state.current_study().reliability
    now = settings.capacity_kn
    shared = [name for name in settings.planned_variables if all(name in c.variables for c in settings.cases.values())]
    kinds: dict[str, tuple[str, Any]] = {
        "own": ("The study's chain", {"chain_grade": "own"}),
        "rope": ("A rope", {"rope_mbs_kn": 8240}),
        "distribution": ("A distribution", {"dist": "normal", "mean": 10000, "cov": 0.1}),
    }
    kinds |= {
        f":{name}": (f"Chain, by {spoken(name)}", {"chain_diameter": name}) for name in shared if name.endswith("mm")
    }
    if isinstance(now, Distribution):
        kind = "distribution"
    elif now.chain_diameter:
        kind = f":{now.chain_diameter}"
        kinds[kind] = (f"Chain, by {spoken(now.chain_diameter)}", now)
    else:
        kind = "rope" if now.rope_mbs_kn else "own" if now.chain_grade == "own" and not now.diameter_mm else "grade"
        kinds |= {"grade": (f"Chain of grade {now.chain_grade}", now)} if kind == "grade" else {}
    titles = {name: title for name, (title, _) in kinds.items()}
    inputs.menu(
        "capacity", "Capacity", "What the tension is set against.", titles, kind, lambda new: {_CAPACITY: kinds[new][1]}
    )
    if kind in ("own", "rope", "distribution"):
        inputs.slider({"own": "chain.diameter_mm", "rope": f"{_CAPACITY}.rope_mbs_kn"}.get(kind, _CAPACITY))
    if kind == "own" or kind.startswith(":"):
        inputs.choice("chain.grade")


def _variable_keys(rows: table_inputs.Rows) -> dict[str, Any]:
    """Cases with the same variables follow."""
    settings = state.current_study().reliability
    old = {row["name"]: row for row in _variable_rows(state.current_study())}
    variables = {
        row["name"]: settings.planned_variables[row["name"]]
        if row == old.get(row["name"])
        else {"dist": row["dist"], "mean": row["mean"], "sd": row["sd"]}
        for row in rows
    }
    if len(variables) < len(rows) or not rows:
        raise StudyError("Give at least one variable, and each a name of its own.")
    alike = (name for name, case in settings.cases.items() if set(case.variables) == set(variables))
    followers = {dotted("reliability", "cases", name, "variables"): variables for name in alike}
    return {"reliability.plan.variables": variables, **followers}


def _variable_rows(study: Study) -> table_inputs.Rows:
    return [
        {
            "name": name,
            "dist": written.dist,
            "mean": float(f"{written.law.mean:.7g}"),
            "sd": float(f"{written.law.sd:.7g}"),
        }
        for name, written in study.reliability.planned_variables.items()
    ]


def plan(study: Study) -> None:
    settings = study.reliability
    left, right = st.columns([3, 2])
    with right:
        inputs.choice("reliability.plan.method", METHOD_TITLES)
        if key := {"box_behnken": "plan.reach", "latin_hypercube": "plan.runs"}.get(settings.plan.method):
            inputs.field(f"reliability.{key}")
        inputs.field("reliability.plan.lines")
        inputs.field("reliability.plan.directions_deg")
        inputs.field("reliability.plan.most_runs")
    with left:
        st.caption("What varies from run to run")
        families = [family for family in get_args(Family) if family != "fixed"]
        columns = {
            "name": st.column_config.TextColumn("Variable, with its unit"),
            "dist": st.column_config.SelectboxColumn("Distribution", options=families, default="normal"),
            "mean": st.column_config.NumberColumn("Mean"),
            "sd": st.column_config.NumberColumn("Standard deviation"),
        }
        table_inputs.editor("variables", _variable_rows(study), columns, _variable_keys)
        try:
            rows = run_table(settings)
        except StudyError as error:
            st.error(worded(error))
            return
        if study.simulation.model and study.floater.coefficients:
            queue_view.controls("runs", study, {"Run them with our solver": RunsPlan})
            usual = listed((names[0] for names in INPUTS.values()), "or")
            view.note(f"It adds runs until Pf settles, and replaces the study's cases. It can vary {usual}.")
        _to_make(rows, settings.plan.lines, "runs", "fill in each line's highest tension")


def _to_make(rows: list[list[object]], empty_columns: int, name: str, then: str) -> None:
    view.verdict(f"Make these {len(rows) - 1:,} runs, and {then}.")
    with st.container(horizontal=True):
        for suffix, write in TABLE_WRITERS.items():
            st.download_button(
                f"Download {suffix[1:].upper()}", partial(write, rows), f"{name}{suffix}", on_click="ignore"
            )
    titles = [capitalised(spoken(str(title))) for title in rows[0][: len(rows[0]) - empty_columns]]
    shown = ([spoken(cell) if isinstance(cell, str) else cell for cell in row] for row in rows[1:500])
    st.dataframe([dict(zip(titles, row, strict=False)) for row in shown], hide_index=True, height=220)


def further(study: Study, result: ReliabilityResult) -> None:
    rounds = results.slow("Choosing the next runs", next_runs, study) if result.unsettled else {}
    if not rounds:
        return view.verdict(view.said(labelled(no_more_runs(study, result.unsettled))))
    left, right = st.columns([3, 2])
    with left:
        lines = len(study.reliability.cases[next(iter(rounds))].outputs)
        _to_make(round_table(study.reliability, rounds), lines, "next-runs", "bring them back here")
        view.note(
            "They lie where the limit state is in doubt, and far out in every direction. Keep the same seed, and "
            "leave the tensions of a run that fails empty."
        )
    with right:
        table_inputs.bring(
            "next runs", "Their results", "The table on the left, with its tensions", partial(read_runs, further=True)
        )
        inputs.field("reliability.plan.next_runs")


def bring(study: Study) -> None:
    left, right = st.columns([3, 2])
    with left:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            case = st.text_input("First name the case, if the table has no direction column", max_chars=60)
            keep = st.toggle("Keep the other cases")
        example = ", ".join(["direction", *study.reliability.planned_variables, "line_1 [kN]", "line_2 [kN]"])
        table_inputs.bring(
            "runs",
            "Results",
            example,
            partial(read_runs, case=case.strip(), keep=keep),
            lambda notes: [st.toast(plain(note)) for note in notes],
        )
    with right:
        view.table(
            [
                {"Case": capitalised(spoken(name)), "Runs": str(len(c.runs)), "Lines": str(len(c.outputs))}
                for name, c in study.reliability.cases.items()
            ]
        )
