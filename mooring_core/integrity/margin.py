"""The law of a segment's own fatigue margin, which is its ln(life) plus a term for the stress."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import ndtr

from mooring_core.arrays import Floats
from mooring_core.integrity.lives import STEPS_PER_WIDTH
from mooring_core.line.fatigue import own_margin_scores
from mooring_core.probability.cache import table_cache
from mooring_core.study.sections.inspection import Fatigue as Settings

_LEAST_WIDTH = 0.1  # a segment's own scatter in ln(life) is widened to this, so that the grids can resolve it
_PHASES = 64  # starts within a step, between which a density is interpolated to a few parts in 100,000


@dataclass(frozen=True, eq=False)
class Margin:
    width: float
    margins: Floats
    densities: Floats
    exceedances: Floats
    combs: Floats  # those two at every step of ln(life) from the first margin, shape (2, phase, node)

    def at(self, offsets: Floats, first: int, size: int) -> tuple[Floats, Floats]:
        """At each offset plus some nodes of ln(life): the density, shape (offset, node), and the last's exceedance."""
        step, nodes = self.width / STEPS_PER_WIDTH, self.combs.shape[2]
        places = (offsets - self.margins[0]) * (_PHASES / step) + first * _PHASES
        whole = places.astype(np.intp)
        (node, phase), share = np.divmod(whole, _PHASES), places - whole
        if places.min() < 0 or node.max() + size > nodes:
            margins = offsets[:, None] + step * np.arange(first, first + size)
            exceedance = np.interp(margins[:, -1], self.margins, self.exceedances, right=0)
            return np.interp(margins, self.margins, self.densities, right=0), exceedance
        runs = sliding_window_view(self.combs[0], size, axis=1)
        density, rise, last = runs[phase, node], runs[phase + 1, node], node + (size - 1)
        rise -= density
        rise *= share[:, None]
        density += rise
        return density, self.combs[1, phase, last] * (1 - share) + self.combs[1, phase + 1, last] * share


def _tabulated(settings: Settings) -> Margin:
    margins, scores = own_margin_scores(settings, 0.01)
    width = float(np.diff(np.interp([-1, 1], scores, margins))[0] / 2)
    if width < _LEAST_WIDTH:
        margins, scores = own_margin_scores(settings, math.sqrt(_LEAST_WIDTH**2 - width**2))
    width = float(np.clip(width, _LEAST_WIDTH, 0.6))
    slopes = np.gradient(scores, margins)
    kept = (np.abs(scores) < 12) & (slopes > 0)
    margins, scores = margins[kept], scores[kept]
    # Beyond the table the tails go on falling, so that even an absurd stress ranks lives in the right order.
    far = np.linspace(0.02, 25, 1250)
    margins = np.r_[margins[0] - far[::-1], margins, margins[-1] + far]
    density, fall = np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi) * slopes[kept], np.exp(-15 * far)
    densities = np.r_[density[0] * fall[::-1], density, density[-1] * fall]
    exceedances = np.r_[np.ones(len(far)), ndtr(-scores), density[-1] * fall / 15]
    step = width / STEPS_PER_WIDTH
    teeth = np.arange(margins[0], min(margins[-1], margins[0] + 150) - step, step)
    places = teeth[:, None] + np.linspace(0, step, _PHASES + 1)
    combs = np.array([np.interp(places, margins, one).T for one in (densities, exceedances)], order="C")
    return Margin(width, margins, densities, exceedances, combs)


def margin_of(settings: Settings) -> Margin:
    laws = (settings.miner_sum.law, settings.sn_log10_k.law, settings.sn_log10_scatter.law, settings.sn_slope)
    return table_cache.remembered("margin", (Margin, laws), lambda: _tabulated(settings))
