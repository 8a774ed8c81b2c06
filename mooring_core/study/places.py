"""Clusters, lines, zones and segments by name, however they are typed."""

import re
from collections.abc import Sequence
from functools import lru_cache

from mooring_core.study.errors import shown, suggestion


def loose(name: str) -> str:
    return re.sub(r"[\s_\-–—]+", " ", name.casefold()).strip()


@lru_cache(maxsize=32)
def _places(names: tuple[str, ...]) -> dict[str, int]:
    return {loose(name): place for place, name in enumerate(names)}


def segment_index(names: Sequence[str], name: str) -> int:
    """Letter case and the kind of dash do not matter."""
    place = _places(tuple(names)).get(loose(name))
    if place is None:
        raise ValueError(f"there is no segment {shown(name)} among {names[0]} to {names[-1]}.{_hint(names, name)}")
    return place


def _hint(names: Sequence[str], name: str) -> str:
    line = name.partition("-")[0].upper() + "-"
    on_line = [known for known in names if known.startswith(line)]
    return f" {suggestion(name, on_line)}" if on_line else ""
