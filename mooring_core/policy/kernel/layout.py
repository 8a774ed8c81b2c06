"""What the loops are given. It needs no compiler."""

from typing import NamedTuple

from mooring_core.arrays import Bools, Floats, Ints

ALIVE, OVERLOAD, FATIGUE = range(3)  # the kinds of weight: surviving to an age, and then failing by each cause
NEVER, IF_IT_PAYS, ALWAYS = range(3)  # whether a line is inspected in a year
BLOCK = 4  # cells that are worked on together; the steps, and the rows they carry, are padded to whole blocks


class Rungs(NamedTuple):
    weights: Floats  # shape (kind, rung, age, cell)
    steps: Floats  # P(cell on a rung | cell on the rung above), shape (rung, cell, above)
    bands: Ints  # from which block above to which those are not zero, shape (rung, block, 2)
    lands: Ints  # the lower of the two rungs that a reading leads to, shape (age, rung)
    parts: Floats  # the chance of the upper


class Terms(NamedTuple):
    discounts: Floats
    readings: Ints  # by year
    overload_cost: float
    fatigue_cost: float
    replacement_cost: float
    price: float  # of an inspection
    limit: float  # on the next year's Pf
    in_service: bool  # only the first line is solved, and it may be acted on at once
    everywhere: bool  # also for beliefs that the line's own inspections cannot lead to


class Scratch(NamedTuple):
    later: Floats  # shape (rung, cell)
    informed: Floats  # the same
    carried: Floats  # shape (2, rung, cell), padded
    lowest: Ints  # by rung
    reached: Bools  # before any inspection, shape (age, rung)
    wanted: Bools  # where one is considered; the same shape
    unread: Bools  # by cell, for decisions that are not kept
