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
        resistance, first_step = np.maximum(alike.resistance(diameters_mm), 0), alike.overload_given(loads[0])[1]
        for given, storm_weights in zip(storm_loads, by_storm, strict=True):
            weights = rate_weights * storm_weights
            if not (likely := weights * states.probabilities > _NEGLIGIBLE).any():
                continue
            functions = break_functions(alike, given)
            if quantity == "load":
                observed = path_functions([alike.overload(load) for load in given], first_step[likely])
                first = np.tensordot(observed, resistance, (-1, -1))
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
