"""The noise between the ladder's rungs, and how a reading carries costs down through it and chances up."""

import math

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.compiling import compiled, inner
from mooring_core.policy.kernel.layout import BLOCK, Rungs

_LEAST_CHANCE = 1e-15  # products of smaller entries go denormal, which is slow
_NEVER_SCORE, _SURE_SCORE = -9.0, 8.3  # beyond these, the normal law adds nothing to such a chance


@compiled
def fill_step(edges: Floats, points: Floats, spreads: Floats, step: Floats, bands: Ints) -> None:
    """P(cell | cell above), from normal noise on the `points` above; and for each block, where that is not zero."""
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
                if not bands[cell // BLOCK, 1]:
                    bands[cell // BLOCK, 0] = above // BLOCK
                bands[cell // BLOCK, 1] = above // BLOCK + 1
            below = within


@inner
def _step_down(step: Floats, bands: Ints, one: Floats, other: Floats, new_one: Floats, new_other: Floats) -> None:
    """Two rows of costs, from a rung to the next. A block goes at once, so that each number read serves often."""
    for block in range(len(bands)):
        cell, first = BLOCK * block, bands[block, 0]
        a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = 0.0
        for offset in range(BLOCK * (bands[block, 1] - first)):
            above = np.uintp(BLOCK * first + offset)  # a signed index would be tested for wrapping round
            a, b = one[above], other[above]
            p0, p1, p2, p3 = step[cell, above], step[cell + 1, above], step[cell + 2, above], step[cell + 3, above]
            a0, a1, a2, a3 = a0 + a * p0, a1 + a * p1, a2 + a * p2, a3 + a * p3
            b0, b1, b2, b3 = b0 + b * p0, b1 + b * p1, b2 + b * p2, b3 + b * p3
        new_one[cell], new_one[cell + 1], new_one[cell + 2], new_one[cell + 3] = a0, a1, a2, a3
        new_other[cell], new_other[cell + 1], new_other[cell + 2], new_other[cell + 3] = b0, b1, b2, b3


@inner
def before_reading(
    rungs: Rungs, age: int, wanted: Bools, after: Floats, before: Floats, carried: Floats, lowest: Ints
) -> None:
    """Expected costs on the `wanted` rungs before a reading, from those after it.

    Many rungs climb to the same few, so each of those is carried down once, as far as the `lowest` that needs it.
    """
    (count, cells), lands, parts = after.shape, rungs.lands[age], rungs.parts[age]
    for rung in range(count):
        lowest[rung] = count
    for rung in range(count - 1, 0, -1):
        if wanted[rung]:
            lowest[lands[rung]] = lowest[lands[rung] + 1] = rung
    for rung in range(count - 1, 0, -1):
        here, below = carried[rung % 2], carried[1 - rung % 2]
        for cell in range(cells if lowest[rung] <= rung else 0):
            here[rung, cell] = after[rung, cell]
        lower, upper, part = here[max(lands[rung], rung)], here[lands[rung] + 1], parts[rung]
        for cell in range(cells if wanted[rung] else 0):
            before[rung, cell] = (1 - part) * lower[cell] + part * upper[cell]
        row = rung
        while row < count:
            if lowest[row] < rung:
                twin = min(row + 1, count - 1)  # a reading lands on two neighbours, so that is mostly needed too
                _step_down(rungs.steps[rung - 1], rungs.bands[rung - 1], here[row], here[twin], below[row], below[twin])
                row = twin
            row += 1
    total = 0.0  # rung 0 has one cell, which takes them all
    for cell in range(cells if wanted[0] else 0):
        total += (1 - parts[0]) * after[lands[0], cell] + parts[0] * after[lands[0] + 1, cell]
    before[0, 0] = total


@inner
def step_up(step: Floats, bands: Ints, chances: Floats, above: Floats) -> None:
    """The transpose of a step down, for one row."""
    for cell in range(len(above)):
        above[cell] = 0
    for cell in range(len(chances)):
        chance, first = chances[cell], bands[cell // BLOCK, 0]
        for offset in range(BLOCK * (bands[cell // BLOCK, 1] - first) if chance else 0):
            place = np.uintp(BLOCK * first + offset)
            above[place] += chance * step[cell, place]
