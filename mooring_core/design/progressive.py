"""Three lines that fail in turn, contracted exactly.

Given the load level of each step the lines are independent, and each line's fate (lost in step 1, 2 or 3,
or kept) depends on ten expectations over its own resistance. A sum over the 64 joint fates finishes the job.
"""

from functools import cache, partial
from itertools import product

import numpy as np

from mooring_core.arrays import Floats

LINES = 3
# The load levels met up to the step in which a line breaks. A level is the number of lines lost before.
PATHS = [(0,), *((0, second) for second in range(3)), *((0, a, b) for a in range(3) for b in range(a, 3))]


def path_functions(overload: list[Floats], first: Floats | None = None) -> Floats:
    """P(a line holds along a path and breaks at its end | resistance), shape (path, ..., resistance).

    `overload` is by load level. `first` replaces it in the first step, and may have leading axes.
    """
    first = overload[0] if first is None else first
    later = [np.prod([1 - overload[k] for k in path[1:-1]], axis=0) * overload[path[-1]] for path in PATHS[1:]]
    return np.stack([first, *((1 - first) * function for function in later)])


def _fate(breaks: Floats, levels: tuple[int, ...], step: int) -> Floats:
    """The probability that a line breaks in a step counted from 0; step 3 means never."""
    if step < 3:
        return breaks[PATHS.index(levels[: step + 1])]
    return np.maximum(1 - sum(_fate(breaks, levels, earlier) for earlier in range(3)), 0.0)


def lines_lost(first_line: Floats, other_lines: Floats) -> Floats:
    """P(0, 1, 2 or 3 lines lost) along the first axis, from expectations of `path_functions`."""
    first, other = (cache(partial(_fate, breaks)) for breaks in (first_line, other_lines))
    # The other two lines are summed first, since the first line's arrays can be far larger.
    others: dict[tuple[tuple[int, ...], int, int], Floats] = {}
    for steps in product(range(4), repeat=LINES):
        levels = tuple(sum(step < now for step in steps) for now in range(3))
        key = (levels[: steps[0] + 1], steps[0], sum(step < 3 for step in steps))
        others[key] = others.get(key, 0) + other(levels, steps[1]) * other(levels, steps[2])
    lost = np.zeros((LINES + 1, *np.broadcast_shapes(first_line.shape[1:], other_lines.shape[1:])))
    for (levels, step, count), chance in others.items():
        lost[count] += first(levels, step) * chance
    return lost
