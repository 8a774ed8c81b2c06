"""Following a policy from a new line."""

from mooring_core.arrays import Bools, Floats
from mooring_core.compiling import compiled
from mooring_core.policy.kernel.layout import ALIVE, FATIGUE, OVERLOAD, Rungs
from mooring_core.policy.kernel.noise import step_up


@compiled
def follow(rungs: Rungs, inspected: Bools, replaced: Bools, reach: Floats, carried: Floats, events: Floats) -> None:
    """Add up the `events` by year: inspections, replacements, and failures by each cause.

    `reach` is the chance that the decisions lead to each belief, shape (rung, cell).
    """
    weights, years, (count, cells) = rungs.weights, events.shape[1], reach.shape
    for birth in range(years):
        for rung in range(count):
            for cell in range(cells):
                reach[rung, cell] = 0
        top = 0  # the highest rung that this line has come to
        reach[0, 0] = events[1, birth] + events[2, birth - 1] + events[3, birth - 1] if birth else 1.0
        for year in range(birth, years):
            age = year - birth
            state = year * (year + 1) // 2 + age
            for rung in range(top, -1, -1):  # from the top, so that no line is read twice
                leaving = read = 0.0
                for cell in range(cells):
                    chance = reach[rung, cell] if inspected[state, rung, cell] else 0.0
                    carried[rung % 2, cell], reach[rung, cell] = chance, reach[rung, cell] - chance
                    leaving, read = leaving + chance, read + chance * weights[ALIVE, rung, age, cell]
                events[0, year] += read
                lands, part = rungs.lands[age, rung], rungs.parts[age, rung]
                for level in range(rung, lands + 2 if leaving else rung):
                    share = part if level > lands else 1 - part if level == lands else 0.0
                    for cell in range(cells):
                        reach[level, cell] += share * carried[level % 2, cell]
                    if level <= lands:
                        step_up(rungs.steps[level], rungs.bands[level], carried[level % 2], carried[1 - level % 2])
                    top = max(top, level)
            renewed = overload = fatigue = 0.0
            for rung in range(top + 1):
                for cell in range(cells):
                    kept = 0.0 if replaced[state, rung, cell] else reach[rung, cell]
                    renewed += (reach[rung, cell] - kept) * weights[ALIVE, rung, age, cell]
                    overload += kept * weights[OVERLOAD, rung, age, cell]
                    fatigue += kept * weights[FATIGUE, rung, age, cell]
                    reach[rung, cell] = kept
            events[1, year] += renewed
            events[2, year] += overload
            events[3, year] += fatigue
