"""The decision graph: its drawing, evidence on it, its entries and its export."""

from functools import partial

import streamlit as st

from mooring_core import Study, StudyError
from mooring_core.charts import network as charts
from mooring_core.charts.sensitivity import entry_curves, entry_tornado
from mooring_core.design.compact import compact_graph
from mooring_core.networks.export import bifxml, xdsl
from mooring_core.networks.graph import DecisionGraph, Node
from mooring_core.progress import silent
from mooring_core.sensitivity import entries
from mooring_core.sensitivity.evidence import Beliefs, Finding, beliefs
from mooring_core.wording import amount
from pages.components import inputs, results, state, view
from pages.components.study_menu import file_stem
from pages.components.text import plain, worded


def _finding_on(node: Node) -> Finding:
    if node.values is None:
        return Finding(node.name, "is", st.selectbox("State", node.states[::-1], key=f"state:{node.name}", width=130))
    relation = st.selectbox("Is", ("above", "below"), key="relation", width=110)
    start = float(f"{node.values[len(node.values) * 2 // 3]:.2g}")
    step = 10.0 ** (int(f"{start:e}".split("e")[1]) - 1)
    value = st.number_input(
        f"Value ({node.unit})", value=start, step=step, format="%g", key=f"at:{node.name}", width=170
    )
    return Finding(node.name, "above" if relation == "above" else "below", value)


def _editor(graph: DecisionGraph, findings: list[Finding]) -> Node:
    names = [node.name for node in graph.of_kind("chance")]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Evidence on", names, 1, lambda name: graph[name].label, key=f"on:{graph.name}", width=220)
        finding = _finding_on(graph[name])
        st.button("Add evidence", on_click=findings.append, args=(finding,), disabled=finding in findings)
    with st.container(horizontal=True):
        for place, known in enumerate(findings):
            label = plain(known.text(graph))
            st.button(label, f"drop:{place}", "Remove", findings.remove, (known,), icon=":material/close:")
    return graph[name]


def _verdict(found: Beliefs, money: str, has_findings: bool) -> str:
    before = f"{found.before.text} ({amount(found.before.expected_cost)} {money})"
    if not has_findings:
        return f"Best decision: {before}."
    after = f"{found.after.text} ({amount(found.after.expected_cost)} {money})"
    return f"Best decision with this evidence: {after}. Without: {before}."


def show(study: Study) -> None:
    compact = results.kept(compact_graph, study, True)
    graph, findings = compact.graph, state.scratch("evidence").setdefault(study.design.network, [])
    node = _editor(graph, findings)
    with st.spinner("Solving the network"):
        try:
            found = results.away(silent(beliefs, graph, findings))
        except StudyError as error:
            st.error(worded(f"{error} Remove some of it; the network is shown without."))
            found, findings = results.away(silent(beliefs, graph)), []
    st.markdown(f"**{plain(_verdict(found, study.money, bool(findings)))}**")
    if found.hindsight:
        st.caption("The design itself affects this evidence, so each design is judged as if it had happened to it.")
    note = (
        "Rectangles are decisions, ovals chance nodes with their mean and distribution, and diamonds expected costs. "
        f"All are for {found.before.text}; grey is before the evidence. {compact.accuracy}"
    )
    view.chart("network", charts.drawing(graph, found, {known.node for known in findings}, study.money), note)
    view.chart("node", charts.node_belief(node, found), "The node chosen above, before and after the evidence.")
    for _ in inputs.expander("Open it in GeNIe or pyAgrum"):
        _export(study)
    for _ in inputs.expander("Sensitivity to the entries of its tables"):
        _entries(study)


def _entries(study: Study) -> None:
    with st.container(horizontal=True):
        everything = st.toggle("All designs equally likely, as in the thesis", key="entries_open")
        conditional = st.toggle("Include conditional tables", True, key="entries_conditional")
    note = (
        "Each bar changes the probability of one range by the spread, while the rest of its column follows in "
        "proportion. The effect is exact for the network on its coarser grid."
    )
    view.chart(
        "table-entries", entry_tornado(results.kept(entries.tornado_of, study, everything, not conditional)), note
    )
    for network in ["progressive"] if study.design.network == "progressive" else ["uls", "safety_factor"]:
        curves = results.kept(entries.curves_of, study, network)
        note = (
            f"How strongly the probability of {curves.event.lower()} follows a node's entries, with all grades alike."
        )
        view.chart(f"sensitivity-{network}", entry_curves(curves), note)


def _export(study: Study) -> None:
    compact = results.kept(compact_graph, study)
    st.markdown(plain(f"{compact.accuracy} Utilities are negative costs, in {study.money}."))
    with st.container(horizontal=True):
        for label, suffix, write in (("GeNIe (XDSL)", "xdsl", xdsl), ("BIFXML, for pyAgrum", "bifxml", bifxml)):
            name = f"{file_stem(study)}.{suffix}"
            st.download_button(label, partial(write, compact.graph), name, "application/xml", on_click="ignore")
