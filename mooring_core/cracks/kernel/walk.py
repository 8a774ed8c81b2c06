"""Carrying a link's chances through many plans' inspections."""

from mooring_core.arrays import Floats, Ints
from mooring_core.compiling import compiled


@compiled
def walk(
    unseen: Floats,
    missed: Floats,
    starts: Ints,
    stops: Ints,
    per_year: int,
    stack: Floats,
    left: Floats,
    broken: Floats,
) -> None:
    """By growth rate: the chance `left` unfound at each stop, and that `broken` by each year that follows it.

    `unseen` has shape (rate, life). `stops` are (depth, year, last year looked at), in the order of a walk through the
    plans' tree, whose root has depth 0. `missed` holds each year's table from `starts[year]` on.
    A rate goes at a time, so that its rows stay in the processor's cache.
    """
    rates, lives = unseen.shape
    for rate in range(rates):
        column = 0
        for stop in range(len(stops)):
            depth, year, last = stops[stop, 0], stops[stop, 1], stops[stop, 2]
            first, total = year * per_year, 0.0
            after = stack[depth, first:]
            if depth:
                before, misses = stack[depth - 1, first:], missed[starts[year] + rate * (lives - first) :]
                for life in range(len(after)):
                    chance = before[life] * misses[life]
                    after[life], total = chance, total + chance
            else:
                for life in range(len(after)):
                    after[life] = unseen[rate, first + life]
                    total += after[life]
            left[rate, stop], total, life = total, 0.0, 0
            while life < (last - year) * per_year:
                total, life = total + after[life], life + 1
                if not life % per_year:
                    broken[rate, column], column = total, column + 1
