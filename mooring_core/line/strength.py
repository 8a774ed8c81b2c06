"""A line's strength as that of its weakest link, less what its pretension takes."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from mooring_core.arrays import Floats
from mooring_core.probability.laws import Law, Tabulated
from mooring_core.study import Study, StudyError
from mooring_core.study.catalogue import links_in

_SCORES = np.linspace(-9, 9, 721)


def links_in_line(study: Study) -> int:
    return links_in(study.system.line_length_m, study.chain.diameter_mm)


@lru_cache(maxsize=64)
def _weakest_scores(links: int, correlation: float) -> tuple[Floats, Floats]:
    """Normal scores of the weakest link, and its own score at each. Links share one Gaussian factor."""
    shared, own, nodes = math.sqrt(correlation), math.sqrt(1 - correlation), np.linspace(-9, 9, 181)
    weakest, weights = np.linspace(-12, 9, 421)[:, None], np.exp(-(nodes**2) / 2) / np.exp(-(nodes**2) / 2).sum()
    if correlation < 0.2:  # integrate over the part that varies less, so that the integrand is smooth
        log_holds = links * log_ndtr((shared * nodes - weakest) / own)
        below, above = -np.expm1(log_holds) @ weights, np.exp(log_holds) @ weights
    else:
        margin = (weakest + own * ndtri_exp(log_ndtr(-nodes) / links)) / shared
        below, above = ndtr(margin) @ weights, ndtr(-margin) @ weights
    scores = np.where(below < 0.5, ndtri(np.clip(below, 1e-300, 0.5)), -ndtri(np.clip(above, 1e-300, 0.5)))
    return scores, weakest[:, 0]


@lru_cache(maxsize=256)
def _table(ratio: "LineRatio") -> Tabulated:
    values = (
        ratio.link.at_score(np.interp(_SCORES, *_weakest_scores(ratio.links, ratio.correlation))) - ratio.pretension
    )
    return Tabulated(tuple(_SCORES.tolist()), tuple(values.tolist()))


@dataclass(frozen=True)
class LineRatio(Law):
    """The load that a whole line can take on top of its pretension, over its minimum breaking strength."""

    link: Law
    links: int
    correlation: float
    pretension: float

    def at_score(self, score: ArrayLike) -> Floats:
        return _table(self).at_score(score)

    def score(self, value: ArrayLike) -> Floats:
        return _table(self).score(value)

    def moments(self) -> tuple[float, float]:
        return _table(self).moments() if self.link.sd else (self.link.mean - self.pretension, 0.0)


def line_ratio(study: Study) -> Law:
    """A hanging chain's pretension goes with its weight, so it follows the corroded section as the strength does."""
    link, design = study.chain.strength_ratio.law, study.design
    links = design.links_in_series if design.link_correlation < 1 else 1
    if links == 1 and not design.pretension_share:
        return link
    ratio = LineRatio(link, links, design.link_correlation, design.pretension_share)
    if ratio.mean < 0.05:
        raise StudyError(
            "chain.strength_ratio: the weakest link has no strength left after the pretension. "
            "Check its scatter, design.links_in_series and design.pretension_share."
        )
    return ratio
