"""A rigid floater by Cummins' equation, in Beeman's method, with its lines."""

import math
from typing import Any

from mooring_core.arrays import Floats, Ints
from mooring_core.compiling import compiled, inner
from mooring_core.simulation.kernel.lines import follow, measure
from mooring_core.simulation.kernel.records import HUB_WIND, THRUST, WIND


@inner
def _push(body: Any, x: float, y: float, z: float, fx: float, fy: float, fz: float) -> None:
    """A force at an arm from the floater's origin."""
    parts = (fx, fy, fz, y * fz - z * fy, z * fx - x * fz, x * fy - y * fx)
    for freedom in range(6):
        body.force[freedom] += parts[freedom]


@inner
def _wind(body: Any, loads: Floats) -> None:
    """Drag and thrust go with the square of the wind that the moving floater feels."""
    rate, height, (east, north) = body.guess, body.wind_height, (body.towards[0], body.towards[1])
    ux, uy = loads[WIND] * east - rate[0] - height * rate[4], loads[WIND] * north - rate[1] + height * rate[3]
    drag = body.wind_drag * math.sqrt(ux * ux + uy * uy)
    _push(body, 0.0, 0.0, height, drag * ux, drag * uy, 0.0)
    if loads[THRUST] > 0:
        height = body.hub_height
        downwind = (rate[0] + height * rate[4]) * east + (rate[1] - height * rate[3]) * north
        thrust = loads[THRUST] * max(1 - downwind / max(loads[HUB_WIND], 1.0), 0.0) ** 2
        _push(body, 0.0, 0.0, height, thrust * east, thrust * north, 0.0)


@inner
def _water(body: Any) -> None:
    """Buoyancy and damping. Surge and sway share one speed, as do roll and pitch, so that no heading is special."""
    rate = body.guess
    through = (rate[0] - body.current[0], rate[1] - body.current[1], rate[2], rate[3], rate[4], rate[5])
    level, tilting = math.sqrt(through[0] ** 2 + through[1] ** 2), math.sqrt(rate[3] ** 2 + rate[4] ** 2)
    speeds = (level, level, abs(rate[2]), tilting, tilting, abs(rate[5]))
    for j in range(6):
        drag = speeds[j] * through[j]
        for i in range(6):
            body.force[i] -= (
                body.restoring[i, j] * body.pose[j] + body.linear[i, j] * rate[j] + body.quadratic[i, j] * drag
            )


@inner
def _radiation(body: Any, memory: Floats, pairs: Ints, past: Floats) -> None:
    """`past` holds each freedom's rates twice over, newest first, so that they can be read without wrapping round."""
    taps = memory.shape[1]
    body.newest = (body.newest + taps - 1) % taps
    for freedom in range(6):
        past[freedom, body.newest] = past[freedom, body.newest + taps] = body.guess[freedom]
    for pair in range(len(pairs)):
        weights, rates, total = memory[pair], past[pairs[pair, 1], body.newest :], 0.0
        for tap in range(taps):
            total += weights[tap] * rates[tap]
        body.force[pairs[pair, 0]] -= total


@compiled
def float_freely(
    nodes: Any,
    fairleads: Any,
    joints: Any,
    ties: Any,
    probes: Ints,
    calming: float,
    rows: Floats,
    loads: Floats,
    bodies: Any,
    memory: Floats,
    pairs: Ints,
    past: Floats,
) -> None:
    """A coupling step for each row of `loads`."""
    n, body = nodes[0], bodies[0]
    span = n.substeps * n.step
    for step in range(len(rows)):
        for i in range(6):
            body.pose[i] += span * (body.rate[i] + span * (4 * body.acceleration[i] - body.earlier[i]) / 6)
            body.guess[i] = body.rate[i] + span * (3 * body.acceleration[i] - body.earlier[i]) / 2
            body.force[i] = body.spare[i] + loads[step, i]
        follow(n, fairleads, joints, ties, body.pose, body.guess, calming)
        for lead in fairleads:
            if lead.holds:
                x, y, z = lead.at[0] - body.pose[0], lead.at[1] - body.pose[1], lead.at[2] - body.pose[2]
                _push(body, x, y, z, n.fx[lead.node], n.fy[lead.node], n.fz[lead.node])
        _wind(body, loads[step])
        _water(body)
        _radiation(body, memory, pairs, past)
        for i in range(6):
            new = -calming / 3 * body.guess[i]  # a floater sways more slowly than its lines
            for j in range(6):
                new += body.inverse_mass[i, j] * body.force[j]
            body.rate[i] += span * (2 * new + 5 * body.acceleration[i] - body.earlier[i]) / 6
            body.earlier[i], body.acceleration[i] = body.acceleration[i], new
        measure(n, fairleads, probes, body.pose, rows[step])
