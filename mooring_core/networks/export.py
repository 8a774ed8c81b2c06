"""Decision graphs as GeNIe's XDSL and as BIFXML.

Both list a table with the node's own states varying fastest, then its last parent. Both maximise, so
utilities are negative costs. GeNIe refuses a node with one state, so such nodes are folded away.
"""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from mooring_core.networks.graph import DecisionGraph, Node

_PIXELS = (170, 100)  # for a column and a row of the layout
_COLOURS = {"chance": "e5f6f7", "decision": "fff2cc", "utility": "e2efda"}


def _child(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _identifier(state: str) -> str:
    return re.sub(r"\W", "_", state if state[0].isalpha() else f"x{state}", flags=re.ASCII)


def _title(node: Node) -> str:
    return f"{node.label} ({node.unit})" if node.unit else node.label


def _numbers(node: Node) -> str:
    values, index = np.unique(0.0 - node.table if node.kind == "utility" else node.table, return_inverse=True)
    texts = np.array([f"{value:.12g}" if abs(value) > 1e-30 else "0" for value in values.tolist()], dtype=object)
    return " ".join(texts[index.ravel()])


def _document(root: Element) -> bytes:
    indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode").encode() + b"\n"


def xdsl(graph: DecisionGraph) -> bytes:
    root = Element("smile", version="1.0", id="Mooring", numsamples="10000", discsamples="10000")
    nodes = SubElement(root, "nodes")
    genie = SubElement(SubElement(root, "extensions"), "genie", version="1.0", app="mooring", name=graph.name)
    for node in graph.without_certain_nodes().nodes:
        element = SubElement(nodes, "cpt" if node.kind == "chance" else node.kind, id=node.name)
        for state in node.states:
            SubElement(element, "state", id=_identifier(state))
        if node.parents:
            _child(element, "parents", " ".join(node.parents))
        if node.kind != "decision":
            _child(element, "probabilities" if node.kind == "chance" else "utilities", _numbers(node))
        look = SubElement(genie, "node", id=node.name)
        _child(look, "name", _title(node))
        SubElement(look, "interior", color=_COLOURS[node.kind])
        SubElement(look, "outline", color="000080")
        SubElement(look, "font", color="000000", name="Arial", size="8")
        left, top = (round(30 + place * pixels) for place, pixels in zip(node.place, _PIXELS, strict=True))
        _child(look, "position", f"{left} {top} {left + 120} {top + 55}")
    return _document(root)


def bifxml(graph: DecisionGraph) -> bytes:
    root = Element("BIF", VERSION="0.3")
    network = SubElement(root, "NETWORK")
    _child(network, "NAME", graph.name)
    nodes = graph.without_certain_nodes().nodes
    for node in nodes:
        variable = SubElement(network, "VARIABLE", TYPE="nature" if node.kind == "chance" else node.kind)
        _child(variable, "NAME", node.name)
        _child(variable, "PROPERTY", _title(node))
        for state in node.states or ("0",):
            _child(variable, "OUTCOME", state)
    for node in nodes:
        if node.parents or node.kind != "decision":
            definition = SubElement(network, "DEFINITION")
            _child(definition, "FOR", node.name)
            for parent in node.parents:
                _child(definition, "GIVEN", parent)
            if node.kind != "decision":
                _child(definition, "TABLE", _numbers(node))
    return _document(root)


WRITERS: dict[str, Callable[[DecisionGraph], bytes]] = {".xdsl": xdsl, ".bifxml": bifxml, ".xml": bifxml}
