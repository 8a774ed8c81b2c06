"""The year's cells in blocks, from which a campaign draws its sea states.

To run one state for a whole block would understate fatigue, which grows ever faster with Hs. A draw does not.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats, Ints
from mooring_core.sea.climate import height_at, period_at
from mooring_core.sea.states import State, state_of
from mooring_core.study import Study
from mooring_core.study.sections.sea import Sea

# A first guess of fatigue: most of it goes with Hs squared, and a part with the tenth power, as lines come taut.
_GUESS = {2: 1.0, 10: 0.15}


@dataclass(frozen=True, eq=False)
class Block:
    cells: Floats  # rows of Hs, Tp and share
    guesses: Floats  # of each cell's part in the year's damage

    @property
    def share(self) -> float:
        return float(self.cells[:, 2].sum())

    @property
    def middle(self) -> Floats:
        """Hs and Tp, where its damage is expected."""
        return np.exp(np.average(np.log(self.cells[:, :2]), axis=0, weights=self.guesses))

    def draw(self, seed: int) -> tuple[float, float, float]:
        """A cell's Hs and Tp, by the guess, and the factor that makes its damage stand for the block's mean."""
        chances = self.guesses / self.guesses.sum()
        place = np.random.default_rng([seed, 2]).choice(len(chances), p=chances)
        height, period, share = self.cells[place].tolist()
        return height, period, share / self.share / float(chances[place])


def cells_of(sea: Sea) -> Floats:
    """Rows of Hs, Tp and share: the study's table, or else a fine one from its laws."""
    if sea.scatter:
        cells = np.array([row for row in sea.scatter if row[2] > 0])
    else:
        high, long = np.linspace(-2.6, 4.6, 37), np.linspace(-2.4, 2.4, 9)
        heights = np.repeat(height_at(sea, ndtr(-high)), len(long))
        shares = np.outer(np.exp(-(high**2) / 2), np.exp(-(long**2) / 2)).ravel()
        cells = np.column_stack([heights, period_at(sea, heights, np.tile(long, len(high))), shares])
    return cells / (1, 1, cells[:, 2].sum())


def _split(places: Floats, weights: Floats, most: int) -> list[Ints]:
    """The block whose cells lie furthest apart is halved, again and again."""

    def spread(block: Ints) -> tuple[float, Ints, Ints]:
        apart = places[block] - np.average(places[block], axis=0, weights=weights[block])
        sums = weights[block] @ apart**2
        upper = apart[:, sums.argmax()] > 0
        return float(sums.sum()) * (0 < upper.sum() < len(block)), block[upper], block[~upper]

    blocks = [spread(np.arange(len(places)))]
    while len(blocks) < most and blocks[-1][0]:
        halves = map(spread, blocks.pop()[1:])
        blocks = sorted([*blocks, *halves], key=lambda block: block[0])
    return [np.r_[upper, lower] for _, upper, lower in blocks]


def year_blocks(study: Study) -> list[Block]:
    """By rising Hs. A table with few enough cells has a block for each."""
    cells = cells_of(study.sea)
    parts = {power: cells[:, 2] * cells[:, 0] ** power + 1e-200 for power in _GUESS}
    guesses = np.sum([weight * parts[power] / parts[power].sum() for power, weight in _GUESS.items()], axis=0)
    blocks = _split(np.log(cells[:, :2]), guesses, study.simulation.year_states)
    return sorted((Block(cells[block], guesses[block]) for block in blocks), key=lambda block: block.middle.tolist())


def year_states(study: Study) -> list[State]:
    """The blocks' middles."""
    blocks = enumerate(year_blocks(study), 1)
    return [state_of(study, str(number), block.middle[0], block.middle[1], block.share) for number, block in blocks]
