"""The law of a segment's own fatigue margin, and from it that of its life under each stress."""

import math

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats
from mooring_core.integrity.lives import STEPS_PER_WIDTH
from mooring_core.line.fatigue import own_margin_scores
from mooring_core.study.sections.inspection import Fatigue as Settings

_LEAST_WIDTH = 0.1  # a segment's own scatter in ln(life) is widened to this, so that the grids can resolve it


class Margin:
    """The law of a segment's own margin, which is its ln(life) plus a term for the stress."""

    def __init__(self, settings: Settings) -> None:
        margins, scores = own_margin_scores(settings, 0.01)
        self.width = float(np.diff(np.interp([-1, 1], scores, margins))[0] / 2)
        if self.width < _LEAST_WIDTH:
            margins, scores = own_margin_scores(settings, math.sqrt(_LEAST_WIDTH**2 - self.width**2))
        self.width = float(np.clip(self.width, _LEAST_WIDTH, 0.6))
        slopes = np.gradient(scores, margins)
        kept = (np.abs(scores) < 12) & (slopes > 0)
        density = np.exp(-(scores[kept] ** 2) / 2) / math.sqrt(2 * math.pi) * slopes[kept]
        even = margins[kept.argmax() : len(kept) - kept[::-1].argmax()]
        density, exceedance = (np.interp(even, margins[kept], one) for one in (density, ndtr(-scores[kept])))
        # Beyond the table the tails go on falling, so that even an absurd stress ranks lives in the right order.
        far = np.linspace(0.02, 25, 1250)
        self._margins, fall = np.r_[even[0] - far[::-1], even, even[-1] + far], np.exp(-15 * far)
        self._density = np.r_[density[0] * fall[::-1], density, density[-1] * fall, 0]
        self._exceedance = np.r_[np.ones(len(far)), exceedance, density[-1] * fall / 15]
        self._rises = np.diff(self._density, append=0)
        self._joints = np.cumsum([0, len(far), len(even) - 1, len(far)])

    def density(self, margins: Floats) -> Floats:
        """The table is even between its joints, so a margin's place in it needs no search."""
        places = np.interp(margins, self._margins[self._joints], self._joints, right=len(self._margins))
        nodes = places.astype(np.intp)
        return self._density.take(nodes) + (places - nodes) * self._rises.take(nodes)

    def exceedance(self, margins: Floats) -> Floats:
        return np.interp(margins, self._margins, self._exceedance, right=0)


class Kernel:
    """The law of ln(life) at each stress, over as much of its grid as has been asked for."""

    def __init__(self, margin: Margin, offsets: Floats) -> None:
        """`offsets` are the margin less ln(life), by stress."""
        self._margin, self._offsets, self._step = margin, offsets, margin.width / STEPS_PER_WIDTH
        self._first, self._known = 0, np.empty((0, len(offsets)))

    def _density(self, first: int, past: int) -> Floats:
        return self._margin.density(self._step * np.arange(first, past)[:, None] + self._offsets)

    def at(self, first: int, size: int) -> tuple[Floats, Floats]:
        """The density, shape (node, stress), and the exceedance at the last node."""
        if not len(self._known):
            self._first, self._known = first, self._density(first, first + size + 20)
        if first < self._first:
            self._first, self._known = first, np.concatenate([self._density(first, self._first), self._known])
        if first + size > (past := self._first + len(self._known)):
            self._known = np.concatenate([self._known, self._density(past, first + size + 20)])
        exceedance = self._margin.exceedance(self._step * (first + size - 1) + self._offsets)
        return self._known[first - self._first :][:size], exceedance
