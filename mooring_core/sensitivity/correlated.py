"""Failures given one line's load, rate or life, where that also tells about the other lines."""

from functools import cache

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.design.correlated import Factor, lines_given, loads_given
from mooring_core.design.failures import Failures, break_functions, progressive_outcomes
from mooring_core.design.progressive import path_functions
from mooring_core.line.tables import LineTables
from mooring_core.probability.cache import table_cache
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States, neighbours
from mooring_core.study.sections.mooring import GRADE_NAMES
from mooring_core.study.sections.sensitivity import Quantity

_NEGLIGIBLE = 1e-10


class _KnownLoad:
    """Expectations of `path_functions` where the first step's load is known.

    A line holds under one load if its resistance lies in any band above it, so each band is summed only once.
    """

    def __init__(self, line: LineTables, load: Law, resistance: Floats) -> None:
        broken = line.overload_given(load)[1]
        self._line, self._shape = line, resistance.shape[:-1]
        self._resistance = np.ascontiguousarray(resistance.reshape(-1, resistance.shape[-1]).T)
        self._at_once, self._bands = broken @ self._resistance, []
        for shares in np.diff(broken, axis=0, append=1):
            cells = np.flatnonzero(shares)
            band = slice(cells[0], cells[-1] + 1) if len(cells) else slice(0)
            self._bands.append((band, shares[band]))

    def expect(self, loads: tuple[Law, ...]) -> Floats:
        """Shape (path, state, grade, choice)."""
        later = path_functions([self._line.overload(load) for load in loads], np.zeros(len(self._resistance)))
        found, above = np.empty((len(later), *self._at_once.shape)), np.zeros(())
        for state, (band, shares) in reversed(list(enumerate(self._bands))):
            found[:, state] = above = above + (later[:, band] * shares) @ self._resistance[band]
        found[0] = self._at_once
        return found.reshape(*found.shape[:2], *self._shape)


@table_cache
def correlated_failures_given(
    line: LineTables, loads: tuple[Law, ...], diameters_mm: Floats, quantity: Quantity, rates: Factor, storms: Factor
) -> tuple[States, Failures]:
    """Shape (state, grade, choice). The observation weighs the nodes of the factor that it shares in."""
    states = {"load": line.overload_given(loads[0])[0], "corrosion_rate": line.rate, "service_life": line.life}[
        quantity
    ]
    by_rate, by_storm = (
        np.outer(factor.nodes.probabilities, np.ones(len(states.values))) for factor in (rates, storms)
    )
    if quantity == "load":
        by_storm = storms.after(loads[0], states.values)
    elif quantity == "corrosion_rate":
        by_rate = rates.after(line.rate_law, states.values)
    storm_loads, mass = loads_given(loads, storms), np.zeros(len(states.values))
    total = np.zeros((3, len(mass), len(GRADE_NAMES), diameters_mm.shape[-1]))
    given_rate = cache(lambda given: line.expect_given("rate", break_functions(line, given), diameters_mm))
    for alike, rate_weights in zip(lines_given(line, rates), by_rate, strict=True):
        resistance = np.maximum(alike.resistance(diameters_mm), 0)
        known_load = _KnownLoad(alike, loads[0], resistance) if quantity == "load" else None
        for given, storm_weights in zip(storm_loads, by_storm, strict=True):
            weights = rate_weights * storm_weights
            if not (likely := weights * states.probabilities > _NEGLIGIBLE).any():
                continue
            functions = break_functions(alike, given)
            if known_load:
                first = known_load.expect(given)[:, likely]
            elif quantity == "corrosion_rate":
                first = given_rate(given)[:, likely]
            else:
                first = alike.expect_given("life", functions, diameters_mm)[:, likely]
            outcomes = progressive_outcomes(first, np.tensordot(functions, resistance, (-1, -1))[:, None])
            total[:, likely] += np.array(list(vars(outcomes).values())) * weights[likely, None, None]
            mass += weights * likely
    return states, Failures(
        *np.exp(refined(np.log(np.maximum(total / np.maximum(mass, 1e-300)[:, None, None], 1e-30))))
    )


def refined(by_choice: Floats) -> Floats:
    """Interpolated along the last axis, since a coarse choice without the information would inflate its value."""
    size = by_choice.shape[-1]
    below, share = neighbours(np.linspace(0, size - 1, 4 * size - 3), size)
    return by_choice[..., below] * (1 - share) + by_choice[..., below + 1] * share
