"""A segment's later chains, each replaced at the best age under each stance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mooring_core.arrays import Floats, Ints
from mooring_core.integrity.fatigue import given_survival, lasting
from mooring_core.integrity.planning.stances import Stances
from mooring_core.integrity.posterior import NEW, Posterior

_NEVER = np.iinfo(np.int16).max


@lru_cache(maxsize=8)
def _put_in_at(years: int) -> tuple[Ints, Ints]:
    """The year in which chain was put in, and the stay that it must exceed to be there. Shape (year, its age)."""
    when = np.arange(years)[:, None] - np.arange(years)
    return np.maximum(when, 0), np.where(when >= 0, np.arange(years), _NEVER).astype(np.int16)


def by_age(put_in: Floats, stays: Ints, years: int) -> Floats:
    """P(a chain was put in and is not yet due), shape (course, year, its age), from `NewChain.put_in`."""
    when, ages = _put_in_at(years)
    chances = put_in.take(when, 1)
    chances *= stays.take(when, 1) > ages
    return chances


class NewChain:
    """By age."""

    def __init__(self, posterior: Posterior, segment: int) -> None:
        fatigue = posterior.fatigue
        failing = np.einsum("st,sty->y", fatigue.shared(segment), fatigue.failing(segment, NEW))
        self.failing, self.intact = failing[:-1], lasting(failing)
        self.overload = posterior.overload.alone(segment, posterior.below(segment, NEW))
        self.hazard = given_survival(self.failing, self.intact[:-1]) + self.overload

    def put_in(self, stays: Ints, replaced: Floats, failed: Floats) -> tuple[Floats, Floats]:
        """P(a chain is put in) and P(that was planned), from when the present one goes. Shape (course, year)."""
        years = len(self.failing)
        # P(the next chain follows), shape (stay, years after this one's first).
        follows = np.tri(years + 1, years, -1) * self.failing + np.eye(years + 1, years, -1) * self.intact[1:]
        by_year, follows = replaced.T.copy(), follows.T.take(stays.T, 1).swapaxes(0, 1)
        by_year[1:] += failed.T[:-1]
        for year in range(years - 1):
            by_year[year + 1 :] += by_year[year] * follows[year, : years - year - 1]
        put_in = by_year.T.copy()
        due = np.arange(years) + stays + (years + 1) * np.arange(len(stays))[:, None]
        planned = np.bincount(due.ravel(), (put_in * self.intact[stays]).ravel(), len(stays) * (years + 1))
        return put_in, replaced + planned.reshape(-1, years + 1)[:, :-1]

    def worst(self, stays: Ints, planned: Floats) -> Floats:
        """The highest annual Pf of the chains that are planned, shape (course, year)."""
        when, ages = _put_in_at(len(self.hazard))
        due = np.where(planned > 1e-4, stays, 0).T.copy().take(when.T, 0)  # shape (age, year, course)
        return ((due > ages.T[..., None]) * self.hazard[:, None, None]).max(axis=0).T


@dataclass(frozen=True, eq=False)
class Renewal:
    """Arrays have the shape (stance, year). The costs are discounted to now, and include all that follows."""

    new: NewChain
    stances: Stances
    fatigue: Floats  # of a failure in that year
    replacing: Floats  # with one more for the end
    stays: Ints  # of the chain that is put in then, up to the horizon

    def replacements(self, stance: int, first: int) -> tuple[int, ...]:
        """That of the present chain, and those that follow it."""
        years = [first]
        while years[-1] < self.stances.horizons[stance]:
            years.append(years[-1] + int(self.stays[stance, years[-1]]))
        return tuple(years[:-1])


def renewals_of(chains: Sequence[NewChain], stances: Stances) -> list[Renewal]:
    """Backwards from the end, for several segments at once."""
    years = stances.within.shape[1]
    failing, intact, overloads, peaks = np.array(
        [
            (new.failing, new.intact[1:], new.intact[:-1] * new.overload, np.maximum.accumulate(new.hazard))
            for new in chains
        ]
    ).transpose(1, 2, 0)[..., None]
    barred = np.where(peaks > stances.limits, np.inf, 0)  # shape (age, segment, stance)
    barred[0] = 0
    overload, (fatigue, replacing) = stances.overload.T[:, None].copy(), np.zeros((2, years + 1, *barred.shape[1:]))
    fatigue[:-1], replacing[:-1] = stances.fatigue.T[:, None], stances.replacing.T[:, None]
    stays = np.empty(barred.shape, dtype=np.intp)
    for year in reversed(range(years)):
        left = years - year
        costs = (failing[:left] * fatigue[year:-1] + overloads[:left] * overload[year:]).cumsum(axis=0)
        costs += intact[:left] * replacing[year + 1 :] + barred[:left]
        stays[year], least = left - costs[::-1].argmin(axis=0), costs.min(axis=0)
        replacing[year] += least
        if year:
            fatigue[year - 1] += least
    stays = np.minimum(stays, np.maximum(stances.horizons - np.arange(years)[:, None, None], 1))
    return [
        Renewal(
            new, stances, fatigue[:-1, place].T, replacing[:, place].T, stays[:, place].T.astype(np.int16, order="C")
        )
        for place, new in enumerate(chains)
    ]
