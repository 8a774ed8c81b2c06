"""A whole segment, given what its inspections found.

One table holds a link's probability by growth rate and life. Given the factors that links share they are
independent, so a link's survival is raised to the number of links inside the sum over those factors.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats
from mooring_core.cracks.growth import detection_probability, growth_of
from mooring_core.study import Study, StudyError
from mooring_core.study.sections.cracks import FoundCrack

_SLOWEST = -8.0  # ln of the least factor on the growth rate that is told from no growth
Years = tuple[int, ...]


def _log_factors(factors: Iterable[tuple[float, float]], step: float) -> Floats:
    """The product of normal factors of mean 1, each (sd, power). Entry 0 is no growth; the rest rise by `step`."""
    below = round(-_SLOWEST / step)
    product = np.eye(below + 1)[below]
    for sd, power in factors:
        values = np.exp(np.arange(-below, power * np.log1p(6.5 * sd) / step + 1) * step / power)
        mass = np.zeros(len(values))
        if power * sd < 0.3 * step:
            mass[below] = 1
        else:
            mass = values * np.exp(-0.5 * ((values - 1) / sd) ** 2)
            mass *= ndtr((1 - values[0]) / sd) / mass.sum()
        product = np.convolve(product, mass)[below:]
    product = product[: np.flatnonzero(product > 1e-16)[-1] + 1]
    return np.r_[max(1 - product.sum(), 0), product]


@dataclass(frozen=True, eq=False)
class Outlook:
    """From the last inspection on, given that nothing more was found. Pf is by year from 0 to the end of life."""

    segment_pf: Floats
    link_pf: Floats
    log_evidence: float
    shared: Floats  # the belief about the shared factors


class Segment:
    def __init__(self, study: Study, refinement: int = 1) -> None:
        self.settings, self.growth = study.cracks, growth_of(study)
        settings, step = self.settings, 0.06 / refinement
        halves = [(settings.paris_c_cov / 2**0.5, 1.0), (settings.geometry_cov / 2**0.5, settings.paris_m)]
        self._shared = _log_factors([*halves, (settings.load_cov, settings.paris_m)], step)
        self._spread = self._spread_table(_log_factors(halves, step), round(-_SLOWEST / step))
        logs = (np.arange(self._spread.shape[1] - 1) - round(-_SLOWEST / step)) * step
        self.rates = self.growth.rate * np.r_[1e-30, np.exp(logs)]
        self.life = settings.design_life_years
        self._per_year = refinement * int(np.clip(150 // self.life, 2, 20))
        within = np.linspace(0, self.life, self._per_year * self.life + 1)
        edges = np.r_[within, self.life + np.geomspace(1 / self._per_year, 1e6, 100 * refinement)]
        self._lives = (edges[1:] + edges[:-1]) / 2
        below = self.growth.starts_below(self.rates[:, None] * edges)
        below[:, 0] = 0  # a link that starts past the critical depth breaks in the first year
        self._mass, self._lasting = np.maximum(np.diff(below), 0), np.maximum(1 - below[:, -1], 0)
        self._found: dict[int, Floats] = {}
        self._outlooks: dict[Years, Outlook] = {}
        self.past = {found.year: 1.0 for found in settings.found_cracks}
        self.past |= {sample.year: sample.share for sample in settings.past_samples}
        self.past |= dict.fromkeys(settings.past_inspections, 1.0)
        self.inspected = bool(self.past)
        if (now := min(int(study.service.now_years), self.life)) > max(self.past, default=0):
            self.past[now] = 0.0  # no link was looked at, but none has broken
        self.today = max(self.past, default=0)

    def _spread_table(self, own: Floats, unit: int) -> Floats:
        """P(a link's growth rate | shared factors)."""
        shared = len(self._shared)
        table = np.zeros((shared, shared + len(own) - unit - 2))
        table[0, 0] = 1
        for row in range(1, shared):
            places = np.maximum(row + np.arange(len(own) - 1) - unit, 0)
            table[row] = np.bincount(places, own[1:], table.shape[1])
            table[row, 0] += own[0]
        return table

    def _detected(self, year: int) -> Floats:
        """P(an inspected link's crack is found), by growth rate and each life beyond that year."""
        if year not in self._found:
            depths = self.growth.depth_mm(self.rates[:, None] * (self._lives[year * self._per_year :] - year))
            self._found[year] = detection_probability(depths, self.settings.detection).astype(np.float32)
        return self._found[year]

    def crack_likelihood(self, found: FoundCrack) -> Floats:
        """By growth rate: of a link growing to that depth, unnoticed at earlier inspections."""
        critical = self.growth.depths_mm[-1]
        if found.depth_mm >= critical:
            raise StudyError(
                f"cracks.found_cracks: {found.depth_mm:g} mm in year {found.year} is at or past the critical depth of "
                f"{critical:.3g} mm, where the link counts as broken."
            )
        deep, reserve, shallow = (self.growth.reserve(found.depth_mm * factor) for factor in (1.05, 1, 0.95))
        used = self.rates * found.year
        likelihood = np.maximum(self.growth.starts_below(used + shallow) - self.growth.starts_below(used + deep), 0)
        for year, share in self.past.items():
            if year < found.year:
                depths = self.growth.depth_mm(reserve + self.rates * (found.year - year))
                likelihood *= 1 - share * detection_probability(depths, self.settings.detection)
        if not self._shared @ self._spread @ likelihood > 1e-100:
            raise StudyError(
                f"cracks.found_cracks: {found.depth_mm:g} mm in year {found.year} is impossible in this model."
            )
        return likelihood

    @cached_property
    def _log_prior(self) -> Floats:
        cracks = [self._spread @ self.crack_likelihood(found) for found in self.settings.found_cracks]
        return np.log(np.maximum([self._shared, *cracks], 1e-300)).sum(axis=0)

    def outlook(self, planned: Years = ()) -> Outlook:
        """After the past inspections and these planned ones. A broken link is always noticed."""
        if planned not in self._outlooks:
            self._outlooks[planned] = self._outlook(self.past | dict.fromkeys(planned, self.settings.inspected_share))
        return self._outlooks[planned]

    def _outlook(self, shares: dict[int, float]) -> Outlook:
        last = max(shares, default=0)
        unseen = self._mass[:, last * self._per_year :].copy()
        for year, share in shares.items():
            unseen *= 1 - share * self._detected(year)[:, (last - year) * self._per_year :]
        clean = np.maximum(self._spread @ (unseen.sum(axis=1) + self._lasting), 1e-300)
        yearly = unseen[:, : (self.life - last) * self._per_year].reshape(len(unseen), -1, self._per_year).sum(axis=2)
        link = np.minimum((self._spread @ yearly).cumsum(axis=1) / clean[:, None], 1 - 1e-16)
        links = self.settings.links - len(self.settings.found_cracks)
        logs = self._log_prior + links * np.log(clean)
        weights = np.exp(logs - logs.max())
        belief, before = weights / weights.sum(), np.zeros(last + 1)
        segment = belief @ -np.expm1(links * np.log1p(-link))
        return Outlook(np.r_[before, segment], np.r_[before, belief @ link], logs.max() + np.log(weights.sum()), belief)

    def years_left(self, found: FoundCrack) -> float:
        """The median time to failure of a found crack, had it been left."""
        likelihood = self.crack_likelihood(found)
        others = self.outlook().shared / np.maximum(self._spread @ likelihood, 1e-300)
        by_rate = np.cumsum(others @ self._spread * likelihood)
        return self.growth.reserve(found.depth_mm) / float(np.interp(by_rate[-1] / 2, by_rate, self.rates))

    def rate_percentiles(self, levels: Iterable[float]) -> Floats:
        """Of a link's growth rate, before any inspection."""
        return np.interp(list(levels), np.cumsum(self._shared @ self._spread), self.rates)
