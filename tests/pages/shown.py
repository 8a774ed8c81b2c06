"""The text that a visitor can read on a page."""

import json
import re

IDENTIFIER = re.compile(r"[\w.]*[A-Za-z0-9]_[A-Za-z0-9]\w*|\bclass\d")


def _strings(part):
    if isinstance(part, str):
        yield part
    elif isinstance(part, dict):
        yield from _strings([value for key, value in part.items() if key not in ("meta", "bdata", "legendgroup")])
    elif isinstance(part, list):
        for item in part:
            yield from _strings(item)


def texts(node):
    """Without the tables in which names are typed."""
    if hasattr(node, "children"):
        yield getattr(node, "label", None) or ""
        for child in node.children.values():
            yield from texts(child)
    elif node.type == "plotly_chart":
        yield from _strings(json.loads(node.proto.spec))
    elif node.type == "dataframe":
        yield from () if node.proto.editing_mode else map(str, node.value.head(50).values.ravel())
    else:
        for text in (getattr(node.proto, field, "") for field in ("label", "body", "help")):
            yield "" if "<style" in text else text.replace("\\", "")
        yield from (getattr(option, "content", option) for option in getattr(node.proto, "options", ()))


def identifiers(app):
    return {found for text in (*texts(app.main), *texts(app.sidebar)) for found in IDENTIFIER.findall(text)}
