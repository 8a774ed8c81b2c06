"""Backward induction, for a line on the ladder of beliefs and for one whose rate is known."""

from mooring_core.arrays import Bools, Floats
from mooring_core.compiling import compiled, inner
from mooring_core.policy.kernel.layout import ALIVE, ALWAYS, FATIGUE, NEVER, OVERLOAD, Rungs, Scratch, Terms
from mooring_core.policy.kernel.noise import before_reading

_TIE = 1 - 1e-9  # acting must be better than waiting by more than rounding


@inner
def _keep_or_renew(
    weights: Floats, rung: int, age: int, costs: tuple[float, float, float], limit: float, later: Floats, renewed: Bools
) -> None:
    """Take one rung's costs back by a year. `costs` are of each cause and of renewing, with the lines that follow."""
    alive, overload, fatigue = weights[ALIVE, rung, age], weights[OVERLOAD, rung, age], weights[FATIGUE, rung, age]
    overload_cost, fatigue_cost, renewal = costs
    for cell in range(len(later) if rung else 1):
        keep = overload[cell] * overload_cost + fatigue[cell] * fatigue_cost + later[cell]
        renew = alive[cell] * renewal
        goes = (renew < keep * _TIE) | (overload[cell] + fatigue[cell] > limit * alive[cell] * (1 + 1e-9))
        renewed[cell], later[cell] = goes, renew if goes else keep


@inner
def _costs(terms: Terms, new_line: Floats, year: int) -> tuple[float, float, float]:
    end, after = terms.discounts[year + 1], new_line[year + 1]
    renewal = terms.replacement_cost * terms.discounts[year] + new_line[year]
    return terms.overload_cost * end + after, terms.fatigue_cost * end + after, renewal


@inner
def _clear(later: Floats) -> None:
    for rung in range(later.shape[0]):
        for cell in range(later.shape[1]):
            later[rung, cell] = 0


@inner
def _mark_first_readings(rungs: Rungs, terms: Terms, new_line: Floats, birth: int, scratch: Scratch) -> None:
    """A first reading cannot pay where even the rate itself, free of any limit, would not repay it."""
    weights, later, top = rungs.weights, scratch.later, len(scratch.later) - 1
    _clear(later)
    for year in range(len(terms.readings) - 1, birth - 1, -1):
        age, costs = year - birth, _costs(terms, new_line, year)
        for rung, limit in ((0, terms.limit), (top, 1.0)):
            _keep_or_renew(weights, rung, age, costs, limit, later[rung], scratch.unread)
        least = weights[ALIVE, 0, age, 0] * terms.price * terms.discounts[year]
        for cell in range(later.shape[1]):
            least += later[top, cell]
        scratch.wanted[age, 0] = least < later[0, 0]


@inner
def _mark_reached(rungs: Rungs, terms: Terms, birth: int, scratch: Scratch) -> None:
    """The rungs that a line can be on at each age, and those on which it might then be inspected."""
    reached, wanted, count = scratch.reached, scratch.wanted, len(scratch.later)
    for rung in range(count):
        reached[0, rung] = terms.everywhere or not rung
    for age in range(len(terms.readings) - birth):
        reading = terms.readings[birth + age] if age or terms.in_service else NEVER
        for rung in range(count):
            reached[age + 1, rung] = terms.everywhere or (reached[age, rung] and reading != ALWAYS)
        for rung in range(count):
            might_pay = rung > 0 or reading == ALWAYS or wanted[age, 0]
            wanted[age, rung] = reading != NEVER and reached[age, rung] and might_pay
            if wanted[age, rung]:
                lands = rungs.lands[age, rung]
                reached[age + 1, lands] = reached[age + 1, lands + 1] = True


@compiled
def induct(rungs: Rungs, terms: Terms, scratch: Scratch, new_line: Floats, inspected: Bools, replaced: Bools) -> None:
    """Fill in the decisions, of shape (state, rung, cell), and unless the line is in service, `new_line`."""
    weights, later, informed, years = rungs.weights, scratch.later, scratch.informed, len(terms.readings)
    count, cells = later.shape
    for birth in range(0 if terms.in_service else years - 1, -1, -1):
        if count > 1:
            _mark_first_readings(rungs, terms, new_line, birth, scratch)
        _mark_reached(rungs, terms, birth, scratch)
        _clear(later)
        for year in range(years - 1, birth - 1, -1):
            age, costs = year - birth, _costs(terms, new_line, year)
            if not (age or terms.in_service):
                new_line[year] = (
                    later[0, 0] + weights[OVERLOAD, 0, 0, 0] * costs[0] + weights[FATIGUE, 0, 0, 0] * costs[1]
                )
                break
            state, wanted = year * (year + 1) // 2 + age, scratch.wanted[age]
            for rung in range(count):
                if scratch.reached[age + 1, rung]:
                    _keep_or_renew(weights, rung, age, costs, terms.limit, later[rung], replaced[state, rung])
            if terms.readings[year] == NEVER:
                continue
            before_reading(rungs, age, wanted, later, informed, scratch.carried, scratch.lowest)
            price, forced = terms.price * terms.discounts[year], terms.readings[year] == ALWAYS
            for rung in range(count):
                for cell in range(0 if not wanted[rung] else cells if rung else 1):
                    cost = weights[ALIVE, rung, age, cell] * price + informed[rung, cell]
                    reads = forced | (cost < later[rung, cell] * _TIE)
                    inspected[state, rung, cell], later[rung, cell] = reads, cost if reads else later[rung, cell]


@compiled
def induct_known(
    pf: Floats,
    loss: Floats,
    chances: Floats,
    discounts: Floats,
    replacement_cost: float,
    later: Floats,
    replaced: Bools,
) -> float:
    """The cost with the rate known after a line's first year. `later` has shape (birth, rate), and starts at zero."""
    years, new_line = len(pf), 0.0
    for year in range(years - 1, -1, -1):
        end, after = discounts[year + 1], new_line
        for age in range(year + 1):
            costs, state = later[year - age], year * (year + 1) // 2 + age
            for rate in range(len(chances)):
                costs[rate] = loss[age, rate] * end + pf[age, rate] * after + (1 - pf[age, rate]) * costs[rate]
            if not age:
                new_line = 0.0
                for rate in range(len(chances)):
                    new_line += costs[rate] * chances[rate]
                continue
            renew = replacement_cost * discounts[year] + new_line
            for rate in range(len(chances)):
                replaced[state, rate], costs[rate] = renew < costs[rate], min(renew, costs[rate])
    return new_line
