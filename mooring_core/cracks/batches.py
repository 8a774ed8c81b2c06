"""The failures under many plans at once.

Plans that begin alike share that work, as branches of one tree. After each inspection only the years up to the next
one are looked at, where an outlook would cover the rest of the life.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.cracks.segment import Segment, Years

_MOST_COLUMNS = 1200  # of stops and their years in one batch, which bounds its memory and its time


class _Tree:
    """Each stop is today or an inspection. Plans must be added in rising order."""

    def __init__(self, today: int, life: int) -> None:
        self.stops = [[0, today, today]]  # depth, year, and the last year looked at
        self.paths: dict[Years, list[int]] = {}  # the stops of each plan
        self.columns, self._life = 0, life

    def add(self, years: Years) -> None:
        path = [0]
        for stop, year in zip(next(reversed(self.paths.values()), path)[1:], years, strict=False):
            if self.stops[stop][1] != year:
                break
            path.append(stop)
        for depth, year in enumerate(years[len(path) - 1 :], len(path)):
            path.append(len(self.stops))
            self.stops.append([depth, year, year])
            self.columns += 1
        for stop, end in zip(path, (*years, self._life), strict=True):
            if (more := end - self.stops[stop][2]) > 0:
                self.stops[stop][2], self.columns = end, self.columns + more
        self.paths[years] = path


def _trees(segment: Segment, plans: Iterable[Years]) -> Iterator[_Tree]:
    tree = _Tree(segment.today, segment.life)
    for years in sorted(plans):
        if tree.columns > _MOST_COLUMNS:
            yield tree
            tree = _Tree(segment.today, segment.life)
        tree.add(years)
    if tree.paths:
        yield tree


def discounted_failures(
    segment: Segment, plans: Iterable[Years], discounts: Floats, tick: Callable[[], object]
) -> Iterator[tuple[Years, float]]:
    """Each plan with the sum of its years' added Pf, discounted. Its years must rise, from after today."""
    for tree in _trees(segment, plans):
        stops = np.array(tree.stops)
        spans = stops[:, 2] - stops[:, 1]
        pf, firsts = segment.pf_after_stops(stops, tick), np.r_[0, spans.cumsum()]
        added = np.diff(pf, prepend=0.0)
        added[firsts[:-1][spans > 0]] = pf[firsts[:-1][spans > 0]]
        added *= discounts[np.arange(len(pf)) + np.repeat(stops[:, 1] + 1 - firsts[:-1], spans)]
        by_year, starts = added.tolist(), firsts.tolist()
        for years, path in tree.paths.items():
            stretches = zip(path, pairwise((segment.today, *years, segment.life)), strict=True)
            yield (
                years,
                sum(sum(by_year[starts[stop] : starts[stop] + end - start]) for stop, (start, end) in stretches),
            )
