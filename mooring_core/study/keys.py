"""Dotted keys, such as `loads.intact_kn.scale`: reading, describing and assigning them."""

import re
import tomllib
from collections.abc import Iterable
from copy import deepcopy
from functools import lru_cache, reduce
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ValidationError

from mooring_core.study.distributions import Distribution
from mooring_core.study.errors import StudyError, shown
from mooring_core.study.inputs import Input, Section, input_of

_BARE = re.compile(r"[A-Za-z0-9_-]+")


def quoted(text: str) -> str:
    """Text as a TOML string."""
    escaped = re.sub(r'["\\]', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda control: f"\\u{ord(control[0]):04x}", escaped) + '"'


def dotted(*parts: str) -> str:
    """A key from its parts, with quotes round any that needs them."""
    return ".".join(part if _BARE.fullmatch(part) else quoted(part) for part in parts)


@lru_cache(maxsize=1024)
def parts_of(key: str) -> tuple[str, ...]:
    if '"' not in key:
        return tuple(part.strip() for part in key.split("."))
    try:
        table: Any = tomllib.loads(f"{key} = 0")
    except tomllib.TOMLDecodeError:
        raise StudyError(f"{shown(key)} is not a key. Write it like chain.diameter_mm.") from None
    parts = []
    while isinstance(table, dict):
        part, table = next(iter(table.items()))
        parts.append(part)
    return tuple(parts)


def _child(holder: Any, part: str) -> Any:
    return holder[part] if isinstance(holder, dict) else getattr(holder, part)


def class_key(study: Any, name: str) -> str:
    """The key of a field of the consequence class that applies."""
    return dotted("consequences", study.consequence_class, name)


def part_at(study: BaseModel, parts: Iterable[str]) -> Any:
    return reduce(_child, parts, study)


def value_at(study: BaseModel, key: str) -> Any:
    return part_at(study, parts_of(key))


def input_at(study: BaseModel, key: str) -> Input:
    """The declaration of the innermost field on the way to a key."""
    holder: Any = study
    found = None
    for part in parts_of(key):
        if isinstance(holder, BaseModel):
            found = input_of(type(holder).model_fields[part]) or found
        holder = _child(holder, part)
    if found is None:
        raise KeyError(key)
    return found


def choices_at(study: BaseModel, key: str) -> tuple[str, ...]:
    """The words that a key can take; none if it is not a choice."""
    *path, last = parts_of(key)
    holder = part_at(study, path)
    annotation = type(holder).model_fields[last].annotation if isinstance(holder, BaseModel) else None
    return get_args(annotation) if get_origin(annotation) is Literal else ()


def assign(tables: dict[str, Any], key: str, value: Any) -> None:
    """Set a key in a study's plain tables."""
    *path, last = parts_of(key)
    holder = tables
    for depth, part in enumerate(path):
        holder = holder.setdefault(part, {})
        if not isinstance(holder, dict):
            raise StudyError(f"{key}: {dotted(*path[: depth + 1])} is a single value, not a table.")
    if isinstance(value, BaseModel):
        value = value.stated() if isinstance(value, Section) else value.model_dump()
    value = deepcopy(value)  # a later key may reach into it
    if "dist" in holder:
        try:
            changed = Distribution.model_validate(holder).changed(last, value)
        except ValidationError:
            pass  # already unsound, which the check of the whole study reports
        else:
            holder.clear()
            holder.update(changed)
            return
    holder[last] = value


def parse_setting(setting: str) -> tuple[str, Any]:
    """Split KEY=VALUE. The value is TOML, and a bare word is a string."""
    key, equals, text = (part.strip() for part in setting.partition("="))
    if not (key and equals):
        raise StudyError(f"--set {shown(setting)}: write KEY=VALUE, such as chain.diameter_mm=120.")
    try:
        return key, tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        if text.startswith(("{", "[", '"', "'")):
            raise StudyError(
                f"{key}: {shown(text)} is not a TOML value. Check its brackets, and put text in quotes."
            ) from None
        return key, text
