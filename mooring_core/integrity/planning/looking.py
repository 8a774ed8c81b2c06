"""Looking for cracks on every calendar at once.

Along a calendar, a point's chance of being kept from one look to another is a ratio of two running products, so all
starts share the work. Points are taken in blocks, each only up to the year in which its last one fails.
"""

from collections.abc import Iterator

import numpy as np

from mooring_core.arrays import Floats, Ints

_BLOCK = 20_000  # years times points, which keeps a block's tables in the processor's cache
_FEWEST_POINTS = 400  # in a block, or the steps through its years would take longer than their arithmetic
_SURELY_FOUND = 1 - 1e-5
_LEAST_LOG = -650  # of a running product, which must stay within the range of a float


def blocks(fails_in: Ints, years: int) -> Iterator[tuple[slice, int]]:
    """Points, which come in the order of their years of failure, and the number of years that they can be seen in."""
    past = len(fails_in)
    while past:
        seen = min(int(fails_in[past - 1]) + 1, years)
        first = max(past - max(_BLOCK // seen, _FEWEST_POINTS), 0)
        yield slice(first, past), seen
        past = first


def add_block(sums: Floats, found: Floats, weights: Floats, fails_in: Ints, starts: Ints, intervals: Ints) -> None:
    """`found` is P(a crack is found over each rising threshold), shape (threshold, year, point).

    `sums` has the shape (kind, interval, threshold, start, year), with one more year for never. The last interval is
    once. In a year with a look, the first two kinds are P(replaced) and P(the worst finding that stays). By year of
    failure, the other two are P(kept until then) and P(that, with the worst finding at the last look).
    """
    thresholds, years, points = found.shape
    present = fails_in >= np.arange(years)[:, None]
    findings = np.empty((thresholds, 2, years, points))
    deeper, worst = findings.swapaxes(0, 1)
    np.multiply(np.minimum(found, _SURELY_FOUND), present, out=deeper)
    worst[0], worst[1:] = present - deeper[0], deeper[:-1] - deeper[1:]
    kept = 1 - deeper
    if years * np.log1p(-_SURELY_FOUND) < _LEAST_LOG:  # a crack that shows for decades is taken as less easily found
        logs = np.log(kept.prod(axis=1, keepdims=True) + 1e-320)
        if (deep := (logs < _LEAST_LOG).any(axis=(0, 1))).any():
            kept[..., deep] = np.maximum(kept[..., deep], np.exp(_LEAST_LOG / years))
            deeper[..., deep] = 1 - kept[..., deep]
    groups = np.flatnonzero(np.diff(fails_in, prepend=-1))
    ends, begun = fails_in[groups], starts[: starts.searchsorted(years)]
    lasts = np.minimum(fails_in, years - 1) - np.arange(intervals[:-1].max())[:, None]
    odds = np.maximum(lasts, 0) * points + np.arange(points)  # by years between the last look and the failure
    odds = (worst.reshape(thresholds, -1).take(odds, 1) / kept.reshape(thresholds, -1).take(odds, 1)).reshape(
        thresholds, -1
    )
    sums[2, :, :, len(begun) :, ends[0] : ends[-1] + 1] += np.bincount(fails_in - ends[0], weights)
    own, onward, leaving = sums[:, :, :, : len(begun)], np.empty_like(kept), np.empty_like(findings)
    span = slice(ends[0], ends[-1] + 1)
    for place, interval in enumerate(intervals[:-1].tolist()):
        onward[:, -interval:] = kept[:, -interval:]
        for past in range(years - interval, 0, -interval):
            first = max(past - interval, 0)
            np.multiply(kept[:, first:past], onward[:, first + interval : past + interval], out=onward[:, first:past])
        entering = onward.take(begun, 1)
        entering *= weights
        np.divide(findings, onward[:, None], out=leaving)
        both = entering @ leaving.reshape(thresholds, -1, points).swapaxes(1, 2)
        own[0, place, ..., :years] += both[..., :years]
        own[1, place, ..., :years] += both[..., years:]
        own[2, place, ..., span] += np.add.reduceat(entering, groups, axis=2)
        since = (lasts[0] - np.arange(interval)[:, None]) % interval
        entering *= odds.take(since * points + np.arange(points), 1).take(begun % interval, 1)
        own[3, place, ..., span] += np.add.reduceat(entering, groups, axis=2)
    own[:2, -1, ..., :years] += (findings @ weights).swapaxes(0, 1)[:, :, None]
    for kind, chances in ((2, kept), (3, worst)):
        own[kind, -1, ..., span] += np.add.reduceat(chances[:, begun] * weights, groups, axis=2)
