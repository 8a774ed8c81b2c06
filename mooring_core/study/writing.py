"""A study as TOML text. Written here because tomli-w cannot keep a distribution on one line."""

import hashlib
from collections.abc import Hashable, Iterator
from typing import Any

from mooring_core.study.following import followers
from mooring_core.study.keys import dotted, quoted
from mooring_core.study.schema import Study

_LINE_LENGTH = 100


def toml_value(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{dotted(key)} = {toml_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return repr(value).removesuffix(".0")


def _in_rows(text: str) -> str:
    """So that an embedded file can be read and edited."""
    return '"""\n' + "\n".join(quoted(row)[1:-1] for row in text.split("\n")) + '"""'


def _lines(table: dict[str, Any], path: tuple[str, ...]) -> Iterator[str]:
    sections = {key: value for key, value in table.items() if is_section(value)}
    if path and (len(sections) < len(table) or not table):
        yield f"\n[{dotted(*path)}]"
    for key, value in table.items():
        if key in sections or value is None:
            continue
        text = _in_rows(value) if isinstance(value, str) and "\n" in value else toml_value(value)
        if isinstance(value, tuple) and len(text) > _LINE_LENGTH:
            text = "[\n" + "".join(f"  {toml_value(item)},\n" for item in value) + "]"
        yield f"{dotted(key)} = {text}"
    for key, section in sections.items():
        yield from _lines(section, (*path, key))


def is_section(value: Any) -> bool:
    return isinstance(value, dict) and not isinstance(value.get("dist"), str)


def tables_text(tables: dict[str, Any]) -> str:
    return "\n".join(_lines(tables, ())) + "\n"


def study_text(study: Study) -> str:
    """Every key, so that the study gives the same answer whatever later defaults become."""
    return tables_text(study.stated())


def fingerprint(study: Study) -> Hashable:
    """The same for studies that would be saved alike. It is quicker than their text, and small enough to keep."""
    return hashlib.sha256(study.model_dump_json().encode()).digest(), tuple(map(study.follows, followers(study)))
