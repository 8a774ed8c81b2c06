"""A whole segment, given what its inspections found.

One table holds a link's probability by growth rate and life. Given the factors that links share they are
independent, so a link's survival is raised to the number of links inside the sum over those factors.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from mooring_core.arrays import Floats, Ints
from mooring_core.cracks.growth import detection_probability, growth_of
from mooring_core.probability.quadrature import normalised
from mooring_core.study import Study, StudyError
from mooring_core.study.sections.cracks import FoundCrack

_SLOWEST = -8.0  # ln of the least factor on the growth rate that is told from no growth
_ALL_BUT_SURE = 1 - 1e-16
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
    def __init__(self, study: Study, refinement: int = 1, tick: Callable[[], object] = lambda: None) -> None:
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
        # Each year's table of misses has its place in one array, whose memory is taken only as they are asked for.
        sizes = len(self.rates) * (len(self._lives) - self._per_year * np.arange(self.life + 1))
        self._starts, self._misses = np.r_[0, sizes.cumsum()], np.empty(sizes.sum(), np.float32)
        self._tabulated: set[int] = set()
        self._latest: tuple[Years, Floats] | None = None
        self._outlooks: dict[Years, Outlook] = {}
        self.past = {found.year: 1.0 for found in settings.found_cracks}
        self.past |= {sample.year: sample.share for sample in settings.past_samples}
        self.past |= dict.fromkeys(settings.past_inspections, 1.0)
        self.inspected = bool(self.past)
        if (now := min(int(study.service.now_years), self.life)) > max(self.past, default=0):
            self.past[now] = 0.0  # no link was looked at, but none has broken
        self.today = max(self.past, default=0)
        self._unseen_today, self._links = self._look_back(tick), settings.links - len(settings.found_cracks)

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

    def _missed(self, year: int, share: float) -> Floats:
        """P(a link's crack is not found), by growth rate and each life beyond that year."""
        depths = self.growth.depth_mm(self.rates[:, None] * (self._lives[year * self._per_year :] - year))
        return 1 - share * detection_probability(depths, self.settings.detection).astype(np.float32)

    def _missed_by_plan(self, year: int) -> Floats:
        table = self._misses[self._starts[year] : self._starts[year + 1]].reshape(len(self.rates), -1)
        if year not in self._tabulated:
            table[:] = self._missed(year, self.settings.inspected_share)
            self._tabulated.add(year)
        return table

    def _look_back(self, tick: Callable[[], object]) -> Floats:
        """P(a link has each growth rate and life, and passed the past inspections). It holds for lives beyond them."""
        unseen = self._mass.copy()
        for year, share in self.past.items():
            tick()
            if share:
                unseen[:, year * self._per_year :] *= self._missed(year, share)
        return unseen

    def _unseen(self, planned: Years) -> Floats:
        """The same after the planned ones. Plans grow a year at a time, so it goes on from the last one."""
        done, unseen = self._latest or ((), self._unseen_today.copy())
        if planned[: len(done)] != done:
            done, unseen = (), self._unseen_today.copy()
        for year in planned[len(done) :]:
            unseen[:, year * self._per_year :] *= self._missed_by_plan(year)
        self._latest = planned, unseen
        return unseen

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
            self._outlooks[planned] = self._outlook(planned)
        return self._outlooks[planned]

    def _clean(self, unseen: Floats) -> tuple[Floats, Floats]:
        """P(a link has passed) by shared factors, and the log weights that gives them. Both end in that axis."""
        clean = np.maximum((unseen + self._lasting) @ self._spread.T, 1e-300)
        return clean, self._log_prior + self._links * np.log(clean)

    def _any_link(self, link_pf: Floats) -> Floats:
        return -np.expm1(self._links * np.log1p(-link_pf))

    def _outlook(self, planned: Years) -> Outlook:
        last = max((self.today, *planned))
        unseen = self._unseen(planned)[:, last * self._per_year :]
        clean, logs = self._clean(unseen.sum(axis=1))
        within = unseen[:, : (self.life - last) * self._per_year]
        yearly = sum(within[:, part :: self._per_year] for part in range(self._per_year))
        link = np.minimum((self._spread @ yearly).cumsum(axis=1) / clean[:, None], _ALL_BUT_SURE)
        weights = np.exp(logs - logs.max())
        belief, before = weights / weights.sum(), np.zeros(last + 1)
        segment = belief @ self._any_link(link)
        return Outlook(np.r_[before, segment], np.r_[before, belief @ link], logs.max() + np.log(weights.sum()), belief)

    def pf_after_stops(self, stops: Ints, tick: Callable[[], object]) -> Floats:
        """The segment's Pf by each year that follows each stop of `kernel.walk`, one stop after another."""
        from mooring_core.cracks.kernel.walk import walk

        for year in set(stops[1:, 1].tolist()) - self._tabulated:
            tick()
            self._missed_by_plan(year)
        tick()
        owners = np.repeat(np.arange(len(stops)), stops[:, 2] - stops[:, 1])
        left, broken = (np.empty((len(self.rates), count)) for count in (len(stops), len(owners)))
        stack = np.empty((self.life + 1, len(self._lives)))
        walk(self._unseen_today, self._misses, self._starts, stops, self._per_year, stack, left, broken)
        clean, logs = self._clean(left.T)
        link = np.minimum(broken.T @ self._spread.T / clean[owners], _ALL_BUT_SURE)
        return (normalised(logs)[owners] * self._any_link(link)).sum(axis=1)

    def years_left(self, found: FoundCrack) -> float:
        """The median time to failure of a found crack, had it been left."""
        likelihood = self.crack_likelihood(found)
        others = self.outlook().shared / np.maximum(self._spread @ likelihood, 1e-300)
        by_rate = np.cumsum(others @ self._spread * likelihood)
        return self.growth.reserve(found.depth_mm) / float(np.interp(by_rate[-1] / 2, by_rate, self.rates))

    def rate_percentiles(self, levels: Iterable[float]) -> Floats:
        """Of a link's growth rate, before any inspection."""
        return np.interp(list(levels), np.cumsum(self._shared @ self._spread), self.rates)
