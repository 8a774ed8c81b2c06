"""Lines of lumped masses, as in Hall and Goupee (2015), by the semi-implicit Euler method."""

import math
from typing import Any

from mooring_core.arrays import Floats, Ints
from mooring_core.compiling import compiled, inner

_TINY = 1e-24  # under a root that may be divided by


@inner
def _stretch(n: Any) -> None:
    """Each element's vector, and its tension over its length. The springs take no compression."""
    for i in range(n.count):
        joined = 1.0 if n.length[i] > 0 else 0.0
        dx, dy, dz = joined * (n.x[i + 1] - n.x[i]), joined * (n.y[i + 1] - n.y[i]), joined * (n.z[i + 1] - n.z[i])
        squared = dx * dx + dy * dy + dz * dz + _TINY
        inverse = 1 / math.sqrt(squared)
        rate = dx * (n.vx[i + 1] - n.vx[i]) + dy * (n.vy[i + 1] - n.vy[i]) + dz * (n.vz[i + 1] - n.vz[i])
        stretch = squared * inverse - n.length[i]
        n.dx[i], n.dy[i], n.dz[i] = dx, dy, dz
        n.pull[i] = (n.spring[i] * (stretch if stretch > 0 else 0.0) + n.damper[i] * rate * inverse) * inverse


@inner
def _tangents(n: Any) -> None:
    for before in range(n.count):
        i = before + 1
        tx, ty, tz = n.dx[i] + n.dx[before], n.dy[i] + n.dy[before], n.dz[i] + n.dz[before]
        inverse = 1 / math.sqrt(tx * tx + ty * ty + tz * tz + _TINY)
        n.tx[i], n.ty[i], n.tz[i] = tx * inverse, ty * inverse, tz * inverse


@inner
def _drag(n: Any) -> None:
    current_x, current_y = n.current[0], n.current[1]
    for i in range(1, n.count + 1):
        tx, ty, tz = n.tx[i], n.ty[i], n.tz[i]
        ux, uy, uz = n.flow[i] * current_x - n.vx[i], n.flow[i] * current_y - n.vy[i], -n.vz[i]
        along = ux * tx + uy * ty + uz * tz
        ux, uy, uz = ux - along * tx, uy - along * ty, uz - along * tz
        across = n.drag_across[i] * math.sqrt(ux * ux + uy * uy + uz * uz)
        along *= n.drag_along[i] * abs(along)
        n.fx[i], n.fy[i], n.fz[i] = across * ux + along * tx, across * uy + along * ty, across * uz + along * tz


@inner
def _move_nodes(n: Any, step: float, kept: float) -> None:
    """A kick is the step over the mass. A line's ends have none: they go with what they are tied to."""
    for before in range(n.count):
        i = before + 1
        ahead, behind, sunk = n.pull[i], n.pull[before], n.bed[i] - n.z[i]
        support = (n.bed_spring[i] * sunk - n.bed_damper[i] * n.vz[i]) * (1.0 if sunk > 0 else 0.0)
        fx = n.fx[i] + ahead * n.dx[i] - behind * n.dx[before]
        fy = n.fy[i] + ahead * n.dy[i] - behind * n.dy[before]
        fz = n.fz[i] + ahead * n.dz[i] - behind * n.dz[before] + support - n.weight[i]
        kick, tx, ty, tz = n.kick_across[i], n.tx[i], n.ty[i], n.tz[i]
        more = (n.kick_along[i] - kick) * (fx * tx + fy * ty + fz * tz)
        vx = kept * n.vx[i] + kick * fx + more * tx
        vy = kept * n.vy[i] + kick * fy + more * ty
        vz = kept * n.vz[i] + kick * fz + more * tz
        n.fx[i], n.fy[i], n.fz[i] = fx, fy, fz
        n.vx[i], n.vy[i], n.vz[i] = vx, vy, vz
        n.x[i] += step * vx
        n.y[i] += step * vy
        n.z[i] += step * vz


@inner
def _move_joints(n: Any, joints: Any, ties: Any, step: float, kept: float) -> None:
    """Their own drag is implicit, since a light buoy can have much. Buoyancy fades as a buoy leaves the water."""
    for tie in ties:
        force = joints[tie.joint].force
        force[0] += n.fx[tie.node]
        force[1] += n.fy[tie.node]
        force[2] += n.fz[tie.node]
    for joint in joints:
        water = (joint.flow * n.current[0], joint.flow * n.current[1], 0.0)
        through = (water[0] - joint.speed[0]) ** 2 + (water[1] - joint.speed[1]) ** 2 + joint.speed[2] ** 2
        drag = joint.kick * joint.drag * math.sqrt(through)
        joint.force[2] += joint.buoyancy * min(max(0.5 - joint.at[2] / joint.layer, 0.0), 1.0)
        for axis in range(3):
            speed = kept * joint.speed[axis] + joint.kick * joint.force[axis]
            joint.speed[axis] = (speed + drag * water[axis]) / (1 + drag)
            joint.force[axis] = joint.load[axis]
        joint.speed[2] = max(joint.speed[2], (joint.bed - joint.at[2]) / step)
        for axis in range(3):
            joint.at[axis] += step * joint.speed[axis]
    for tie in ties:
        joint, i = joints[tie.joint], tie.node
        n.x[i], n.y[i], n.z[i] = joint.at[0], joint.at[1], joint.at[2]
        n.vx[i], n.vy[i], n.vz[i] = joint.speed[0], joint.speed[1], joint.speed[2]


@inner
def _aim(fairleads: Any, pose: Floats, rate: Floats, span: float) -> None:
    """Each fairlead's cubic path to where a pose puts it. The floater is rolled, pitched and yawed in that order."""
    cos_roll, sin_roll = math.cos(pose[3]), math.sin(pose[3])
    cos_pitch, sin_pitch = math.cos(pose[4]), math.sin(pose[4])
    cos_yaw, sin_yaw = math.cos(pose[5]), math.sin(pose[5])
    spin_x = rate[3] * cos_pitch * cos_yaw - rate[4] * sin_yaw
    spin_y = rate[3] * cos_pitch * sin_yaw + rate[4] * cos_yaw
    spin_z = rate[5] - rate[3] * sin_pitch
    for lead in fairleads:
        x, y, z = lead.local[0], lead.local[1], lead.local[2]
        y, z = cos_roll * y - sin_roll * z, sin_roll * y + cos_roll * z
        x, z = cos_pitch * x + sin_pitch * z, cos_pitch * z - sin_pitch * x
        x, y = cos_yaw * x - sin_yaw * y, sin_yaw * x + cos_yaw * y
        arm, turning = (x, y, z), (spin_y * z - spin_z * y, spin_z * x - spin_x * z, spin_x * y - spin_y * x)
        for axis in range(3):
            at, speed = pose[axis] + arm[axis], rate[axis] + turning[axis]
            way, first, last = at - lead.at[axis], span * lead.speed[axis], span * speed
            lead.path[0, axis], lead.path[1, axis] = lead.at[axis], first
            lead.path[2, axis], lead.path[3, axis] = 3 * way - 2 * first - last, first + last - 2 * way
            lead.at[axis], lead.speed[axis] = at, speed


@inner
def _on_path(path: Floats, axis: int, share: float, earlier: float, span: float) -> tuple[float, float]:
    """The place, and the speed half a step `earlier`, which is when the nodes' speeds hold."""
    first, second, third = path[1, axis], path[2, axis], path[3, axis]
    speed = (first + earlier * (2 * second + 3 * earlier * third)) / span
    return path[0, axis] + share * (first + share * (second + share * third)), speed


@inner
def follow(n: Any, fairleads: Any, joints: Any, ties: Any, pose: Floats, rate: Floats, calming: float) -> None:
    """One coupling step, to a new pose of the floater. `calming` damps all motion at that rate, for settling."""
    span, kept = n.substeps * n.step, 1 / (1 + calming * n.step)
    _aim(fairleads, pose, rate, span)
    for substep in range(n.substeps):
        share, earlier = (substep + 1) / n.substeps, (substep + 0.5) / n.substeps
        for lead in fairleads:
            n.x[lead.node], n.vx[lead.node] = _on_path(lead.path, 0, share, earlier, span)
            n.y[lead.node], n.vy[lead.node] = _on_path(lead.path, 1, share, earlier, span)
            n.z[lead.node], n.vz[lead.node] = _on_path(lead.path, 2, share, earlier, span)
        _stretch(n)
        _tangents(n)
        _drag(n)
        _move_nodes(n, n.step, kept)
        if len(joints):
            _move_joints(n, joints, ties, n.step, kept)


@inner
def _tension(n: Any, i: int) -> float:
    return max(n.pull[i], 0.0) * math.sqrt(n.dx[i] ** 2 + n.dy[i] ** 2 + n.dz[i] ** 2)


@inner
def measure(n: Any, fairleads: Any, probes: Ints, pose: Floats, row: Floats) -> None:
    """Fills a row with the pose, the force on each fairlead and the tension at each probe, and adds to the envelope."""
    for freedom in range(6):
        row[freedom] = pose[freedom]
    for place in range(len(fairleads)):
        i = fairleads[place].node
        row[6 + place] = fairleads[place].holds * math.sqrt(n.fx[i] ** 2 + n.fy[i] ** 2 + n.fz[i] ** 2)
    for place in range(len(probes)):
        row[6 + len(fairleads) + place] = _tension(n, probes[place])
    for i in range(n.count):
        tension = _tension(n, i)
        n.lowest[i] = tension if tension < n.lowest[i] else n.lowest[i]
        n.highest[i] = tension if tension > n.highest[i] else n.highest[i]
        n.total[i] += tension


@compiled
def drive(
    nodes: Any, fairleads: Any, joints: Any, ties: Any, probes: Ints, calming: float, rows: Floats, motions: Floats
) -> None:
    """A coupling step for each row of `motions`, which holds a pose and its rate."""
    for step in range(len(rows)):
        follow(nodes[0], fairleads, joints, ties, motions[step, :6], motions[step, 6:], calming)
        measure(nodes[0], fairleads, probes, motions[step, :6], rows[step])
