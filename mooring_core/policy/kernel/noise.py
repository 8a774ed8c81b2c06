"""The noise between the ladder's rungs, and how a reading carries costs down through it and chances up."""

import math

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.compiling import compiled, inner
from mooring_core.policy.kernel.layout import Rungs

_LEAST_CHANCE = 1e-15  # products of smaller entries go denormal, which is slow
_NEVER_SCORE, _SURE_SCORE = -9.0, 8.3  # beyond these, the normal law adds nothing to such a chance
_LANES = 8  # a run of a multiple of this leaves the vector loop no remainder


@compiled
def fill_step(edges: Floats, points: Floats, spreads: Floats, step: Floats, bands: Ints) -> None:
    """P(cell | cell above), from normal noise on the `points` above; and for each cell, where that is not zero."""
    cells = len(points)
    for above in range(cells):
        below = 0.0
        for cell in range(cells):
            score = (edges[cell] - points[above]) / spreads[above] if cell < cells - 1 else _SURE_SCORE
            if score < _NEVER_SCORE:
                continue
            within = 1.0 if score >= _SURE_SCORE else 0.5 * math.erfc(-score * math.sqrt(0.5))
            if within - below >= _LEAST_CHANCE:
                step[cell, above] = within - below
                if not bands[cell, 1]:
                    bands[cell, 0] = above
                bands[cell, 1] = above + 1
            below = within


@inner
def _step_down(rungs: Rungs, rung: int, carried: Floats, one: int, other: int) -> None:
    """Two rows of costs, from a rung to the next. Four cells go at a time, so that each number read serves often."""
    step, bands, cells = rungs.steps[rung - 1], rungs.bands[rung - 1], carried.shape[2]
    source, target = carried[rung % 2], carried[1 - rung % 2]
    for block in range(0, cells, 4):
        cell = min(block, cells - 4)
        first, past = cells, 0
        for row in range(cell, cell + 4):
            first, past = min(first, bands[row, 0]), max(past, bands[row, 1])
        width = min((past - first + _LANES - 1) // _LANES * _LANES, cells)
        first = min(first, cells - width)
        a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = 0.0
        for offset in range(width):
            above = np.uintp(first + offset)  # a signed index would be tested for wrapping round
            a, b = source[one, above], source[other, above]
            p0, p1, p2, p3 = step[cell, above], step[cell + 1, above], step[cell + 2, above], step[cell + 3, above]
            a0, a1, a2, a3 = a0 + a * p0, a1 + a * p1, a2 + a * p2, a3 + a * p3
            b0, b1, b2, b3 = b0 + b * p0, b1 + b * p1, b2 + b * p2, b3 + b * p3
        target[one, cell], target[one, cell + 1], target[one, cell + 2], target[one, cell + 3] = a0, a1, a2, a3
        target[other, cell], target[other, cell + 1], target[other, cell + 2], target[other, cell + 3] = b0, b1, b2, b3


@inner
def before_reading(
    rungs: Rungs, age: int, wanted: Bools, after: Floats, before: Floats, carried: Floats, lowest: Ints
) -> None:
    """Expected costs on the `wanted` rungs before a reading, from those after it.

    Many rungs climb to the same few, so each of those is carried down once, as far as the `lowest` that needs it.
    """
    count, cells = after.shape
    for rung in range(count):
        lowest[rung] = count
    for rung in range(count - 1, 0, -1):
        if wanted[rung]:
            lowest[rungs.lands[age, rung]] = lowest[rungs.lands[age, rung] + 1] = rung
    for rung in range(count - 1, 0, -1):
        here = carried[rung % 2]
        if lowest[rung] <= rung:
            for cell in range(cells):
                here[rung, cell] = after[rung, cell]
        if wanted[rung]:
            lands, part = rungs.lands[age, rung], rungs.parts[age, rung]
            lower, upper = here[max(lands, rung)], here[lands + 1]
            for cell in range(cells):
                before[rung, cell] = (1 - part) * lower[cell] + part * upper[cell]
        waiting = 0
        for row in range(rung, count):
            if lowest[row] < rung:
                if waiting:
                    _step_down(rungs, rung, carried, waiting, row)
                waiting = 0 if waiting else row
        if waiting:
            _step_down(rungs, rung, carried, waiting, waiting)
    if wanted[0]:  # it has one cell, which takes them all
        lands, part, total = rungs.lands[age, 0], rungs.parts[age, 0], 0.0
        for cell in range(cells):
            total += (1 - part) * after[lands, cell] + part * after[lands + 1, cell]
        before[0, 0] = total


@inner
def after_reading(rungs: Rungs, age: int, start: int, carried: Floats, reach: Floats) -> None:
    """The transpose, for one rung: add the chances in `carried[start % 2]` to the `reach` of the rungs they land on."""
    lands, part, cells = rungs.lands[age, start], rungs.parts[age, start], reach.shape[1]
    steps, bands = rungs.steps, rungs.bands
    for rung in range(start, lands + 2):
        here, moved = carried[rung % 2], carried[1 - rung % 2]
        share = part if rung > lands else 1 - part if rung == lands else 0.0
        for cell in range(cells):
            reach[rung, cell] += share * here[cell]
            moved[cell] = 0
        for cell in range(cells if rung <= lands else 0):
            chance, first = here[cell], bands[rung, cell, 0]
            for offset in range(bands[rung, cell, 1] - first if chance else 0):
                above = np.uintp(first + offset)
                moved[above] += chance * steps[rung, cell, above]
