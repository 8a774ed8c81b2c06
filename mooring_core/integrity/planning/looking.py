"""Looking for cracks on every calendar at once.

Along a calendar, a point's chance of being kept from one look to another is a ratio of two running products, so all
starts share the work. Points are taken in blocks, each only up to the year in which its last one fails.
"""

from collections.abc import Iterator

import numpy as np

from mooring_core.arrays import Floats, Ints

_BLOCK = 20_000  # years times points, which keeps a block's tables in the processor's cache
_FEWEST_POINTS = 300  # in a block, or the steps through its years would take longer than their arithmetic
_SURELY_FOUND = 1 - 1e-5
_LEAST_KEPT = 1e-290  # by all looks together, which must stay within the range of a float


def blocks(fails_in: Ints, years: int) -> Iterator[tuple[slice, int]]:
    """Points, which come in the order of their years of failure, and the number of years that they can be seen in."""
    past = len(fails_in)
    while past:
        seen = min(int(fails_in[past - 1]) + 1, years)
        first = max(past - max(_BLOCK // seen, _FEWEST_POINTS), 0)
        yield slice(first, past), seen
        past = first


def _findings(found: Floats, fails_in: Ints) -> Floats:
    """P(a look has the chain replaced), and P(the worst finding that stays). Shape (year, 2, threshold, point)."""
    years = found.shape[1]
    present, findings = fails_in >= np.arange(years)[:, None], np.empty((years, 2, len(found), len(fails_in)))
    deeper, worst = findings.swapaxes(0, 1)
    np.multiply(np.minimum(found, _SURELY_FOUND).swapaxes(0, 1), present[:, None], out=deeper)
    if (1 - _SURELY_FOUND) ** years < _LEAST_KEPT:  # a crack that shows for decades is taken as less easily found
        deep = (1 - deeper[:, 0]).prod(axis=0) < _LEAST_KEPT
        deeper[..., deep] = np.minimum(deeper[..., deep], 1 - _LEAST_KEPT ** (1 / years))
    np.subtract(present, deeper[:, 0], out=worst[:, 0])
    np.subtract(deeper[:, :-1], deeper[:, 1:], out=worst[:, 1:])
    return findings


def _onward(kept: Floats, interval: int) -> Floats:
    """P(kept by a year's look and all later ones)."""
    onward = np.empty_like(kept)
    onward[-interval:] = kept[-interval:]
    for past in range(len(kept) - interval, 0, -interval):
        first = max(past - interval, 0)
        np.multiply(kept[first:past], onward[first + interval : past + interval], out=onward[first:past])
    return onward


def add_block(sums: Floats, found: Floats, weights: Floats, fails_in: Ints, starts: Ints, intervals: Ints) -> None:
    """`found` is P(a crack is found over each rising threshold), shape (threshold, year, point).

    `sums` has the shape (kind, interval, threshold, start, year), with one more year for never. The last interval is
    once. In a year with a look, the first two kinds are P(replaced) and P(the worst finding that stays). By year of
    failure, the other two are P(kept until then) and P(that, with the worst finding at the last look).
    """
    (thresholds, years, points), findings = found.shape, _findings(found, fails_in)
    kept, worst = 1 - findings[:, 0], findings[:, 1]
    span, begun = slice(fails_in[0], fails_in[-1] + 1), starts[: starts.searchsorted(years)]
    groups = fails_in.searchsorted(np.arange(span.start, span.stop))
    sums[2, :, :, len(begun) :, span] += np.add.reduceat(weights, groups)
    looks, lives = sums[:2, :, :, : len(begun), :years], sums[2:, :, :, : len(begun), span].swapaxes(2, 3)
    last, leaving = np.minimum(fails_in, years - 1), np.empty_like(findings)
    # P(the worst finding) over P(kept) at the last look, by how many years that comes before the failure.
    since, cells = np.arange(intervals[:-1].max())[:, None], np.arange(thresholds * points).reshape(thresholds, points)
    lasts = np.maximum(last - since, 0)[:, None] * cells.size
    odds = findings.take(2 * lasts + (cells + cells.size)) / kept.take(lasts + cells)
    for place, interval in enumerate(intervals[:-1].tolist()):
        onward = _onward(kept, interval)
        entering = onward[begun]
        entering *= weights
        np.divide(findings, onward[:, None], out=leaving)
        both = entering.swapaxes(0, 1) @ leaving.reshape(-1, thresholds, points).transpose(1, 2, 0)
        looks[:, place] += both.reshape(thresholds, -1, years, 2).transpose(3, 0, 1, 2)
        lives[0, place] += np.add.reduceat(entering, groups, axis=2)
        gaps = ((np.arange(years) - since[:interval]) % interval).take(last, 1)  # by the start's remainder
        entering *= odds.take(gaps[:, None] * cells.size + cells)[begun % interval]
        lives[1, place] += np.add.reduceat(entering, groups, axis=2)
    looks[:, -1] += (findings.reshape(-1, points) @ weights).reshape(years, 2, -1, 1).transpose(1, 2, 3, 0)
    for kind, chances in enumerate((kept, worst)):
        entering = chances[begun]
        entering *= weights
        lives[kind, -1] += np.add.reduceat(entering, groups, axis=2)
