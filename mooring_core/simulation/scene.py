"""A part of a run as seen from the side, for a moving picture."""

from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.layout.plan import towards
from mooring_core.simulation.floating import Floating
from mooring_core.simulation.solver import Run, Trace
from mooring_core.simulation.start import placed
from mooring_core.study import Study

_FRAMES, _FRAMES_PER_SCALE = 100, 5


@dataclass(frozen=True, eq=False)
class Scene:
    """Points have shape (frame, point, 2): along the heading, and up."""

    times_s: Floats
    lines: tuple[tuple[int, Floats], ...]  # each segment, with its line's place
    floater: tuple[Floats, ...]  # strokes that stand for it
    surface: Floats
    depth_m: float
    half_width_m: float


def frame_times_s(run: Run, skip_s: float, lost_at_s: float) -> list[float]:
    """From the start, or from just before a line breaks."""
    step = max(run.system.time_scale_s / _FRAMES_PER_SCALE, run.step_s)
    first = max(skip_s, lost_at_s - 20 * step)
    return np.linspace(first, min(first + _FRAMES * step, run.drive.end_s - run.step_s), _FRAMES).tolist()


def _strokes(study: Study, run: Run) -> list[Floats]:
    """A column at each fairlead, joined at both ends, and any turbine. The files hold no hull."""
    model, middle = run.system.model, run.system.statics.centre_m[:2]
    leads = np.unique(
        [model.points[n].position_m for leg in run.system.legs for n in leg.points(model, "fairlead")], axis=0
    )
    size = max(min(np.abs(leads[:, 2]).max(), 0.1 * model.depth_m), 0.03 * model.depth_m)
    strokes = [np.array([(*middle, lead[2]), lead, (*lead[:2], size), (*middle, size)]) for lead in leads]
    if isinstance(run.drive, Floating) and study.floater.thrust_curve:
        hub = np.array([0, 0, study.floater.hub_height_m])
        rotor = hub - 0.08 * hub[2] * np.r_[towards(study.simulation.heading_deg), 0]
        strokes += [np.array([(0, 0, -size), hub, rotor]), rotor + np.outer([-0.3, 0.3], hub)]
    return strokes


def scene_of(study: Study, run: Run, trace: Trace) -> Scene:
    """The waves are drawn as if all ran at the speed of the peak period."""
    model, times, drive = run.system.model, trace.frame_times_s, run.drive
    side = np.array([[*towards(study.simulation.heading_deg), 0], [0, 0, 1]]).T
    poses = np.column_stack([np.interp(times, trace.time_s, column) for column in trace.poses.T])
    floater = [np.stack([placed(point, poses) for point in stroke], axis=1) @ side for stroke in _strokes(study, run)]
    lines = []
    for place, leg in run.lines.legs.items():
        held = np.interp(times, trace.time_s, trace.tensions_kn[:, place]) > 0
        lines += [(place, np.where(held[:, None, None], trace.frames[s] @ side, np.nan)) for s in leg.segments]
    middle, half = (
        float((poses[:, :3] @ side)[:, 0].mean()),
        max(1.25 * model.depth_m, 2.5 * run.system.statics.radius_m),
    )
    along, heights = middle + np.linspace(-half, half, 41), np.zeros((len(times), 41))
    if isinstance(drive, Floating):
        speed = model.gravity * drive.waves.peak_period_s / (2 * np.pi)
        heights = drive.surface_m(times[:, None] - (along - middle) / speed)
    return Scene(
        times, tuple(lines), tuple(floater), np.dstack(np.broadcast_arrays(along, heights)), model.depth_m, half
    )
