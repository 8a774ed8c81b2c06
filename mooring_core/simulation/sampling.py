"""Where the year's further runs go, and the error that is left."""

from collections.abc import Sequence

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.sea.blocks import Block


def expected(found: Floats, blocks: Sequence[Block]) -> Floats:
    """Each block's damage, from its first run, in the shape (heading, block).

    A block of several cells is judged by its neighbours. By its own draw, a low one would stay low for good.
    """
    if len(blocks) < 2:
        return found
    places, guesses = np.log([block.middle for block in blocks]), np.array([block.guesses.sum() for block in blocks])
    nearness = (1 - np.eye(len(blocks))) / (((places[:, None] - places) ** 2).sum(axis=2) + 1e-9) ** 2
    by_neighbours = guesses * ((found / guesses) @ (nearness / nearness.sum(axis=0)))
    return np.where([len(block.cells) > 1 for block in blocks], by_neighbours, found)


def spent(weights: Floats, runs: int) -> Ints:
    """Whole numbers in proportion, by the largest remainders."""
    wanted = runs * weights / weights.sum()
    whole = np.floor(wanted).astype(int)
    whole.flat[np.argsort((whole - wanted).ravel(), kind="stable")[: runs - whole.sum()]] += 1
    return whole


def seed_errors(runs: Sequence[Floats], parts: Floats) -> Floats:
    """Of each probe. The scatter between runs, relative to the mean, is pooled from the blocks that ran several."""
    from scipy.special import stdtrit

    counts = np.array([len(some) for some in runs])[:, None]
    spreads = (
        np.array([some.var(axis=0) / (some.mean(axis=0) ** 2 + 1e-300) for some in runs])
        * counts
        / np.maximum(counts - 1, 1)
    )
    trust = (counts - 1) * (parts + 1e-9 * parts.max(axis=0) + 1e-300)
    pooled = (trust * spreads).sum(axis=0) / trust.sum(axis=0)
    shares = parts / (parts.sum(axis=0) + 1e-300)
    return stdtrit((counts - 1).sum(), 0.975) * np.sqrt(pooled * (shares**2 / counts).sum(axis=0))
