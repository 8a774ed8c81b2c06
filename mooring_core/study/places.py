"""Clusters, lines, zones and segments by name, however they are typed."""

import re
from collections.abc import Sequence
from functools import lru_cache
from string import ascii_uppercase

from mooring_core.study.errors import shown, suggestion


@lru_cache(maxsize=144)
def line_names(clusters: int, lines_per_cluster: int) -> tuple[str, ...]:
    return tuple(f"{cluster}{line + 1}" for cluster in ascii_uppercase[:clusters] for line in range(lines_per_cluster))


def named_lines(clusters: Sequence[Sequence[int]]) -> dict[int, str]:
    """A study's name for each member of clusters of one size."""
    members = [member for cluster in clusters for member in cluster]
    return dict(zip(members, line_names(len(clusters), len(clusters[0])), strict=True))


@lru_cache(maxsize=32)
def segment_names(lines: tuple[str, ...], zones: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{line}-{zone}" for line in lines for zone in zones)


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


def parts_of_segment(segment: str) -> tuple[str, str, str, str]:
    """The places that hold it: its cluster, line and zone, and itself."""
    line, _, zone = segment.partition("-")
    return line[0], line, zone, segment


@lru_cache(maxsize=32)
def _all_places(segments: tuple[str, ...]) -> dict[str, str]:
    names = [name for kind in zip(*map(parts_of_segment, segments), strict=True) for name in kind]
    return {loose(name): name for name in reversed(names)} | {name: name for name in names}


def place_named(segments: tuple[str, ...], name: str) -> str | None:
    """A cluster, line, zone or segment as the study spells it."""
    places = _all_places(segments)
    return places.get(name) or places.get(loose(name))
