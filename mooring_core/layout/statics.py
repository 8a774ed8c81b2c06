"""The equilibrium of the free points and the floater.

Hanging lines, weights and buoys have a convex energy, and so has a floater whose turns are small. Its lowest point is
the equilibrium.
"""

import math
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.layout.catenary import Catenary, Hanging
from mooring_core.layout.lines import Leg
from mooring_core.layout.newton import Slope, descend
from mooring_core.readers.mooring import MooringModel, Segment

_MAX_SECONDS = 20
_TOLERANCE, _ACCEPTED = 1e-6, 1e-3  # of a line's tension
_SOFTER = (10, 200, 4e3, 8e4)  # stiffnesses on the way to the real one, over the forces on a line
_Lines = dict[int, Catenary]  # by their place among the segments


class NoSolution(Exception):
    """The equilibrium could not be found."""


@dataclass(frozen=True, eq=False)
class Equilibrium:
    unknowns: Floats  # the floater's three shifts and three turns, then each free point's position
    tensions_kn: dict[Segment, tuple[float, float]]  # at each end
    downward_kn: dict[Segment, tuple[float, float]]
    on_floater_n: Floats

    @property
    def offset_m(self) -> float:
        return math.hypot(*self.unknowns[:2])


def _with_spring(slope: Slope, stiffness: Floats, pose: Floats) -> Slope:
    slope.gradient[:6] += stiffness @ pose
    slope.hessian[:6, :6] += stiffness
    return slope._replace(energy=slope.energy + float(pose @ stiffness @ pose) / 2)


class Statics:
    """The floater turns about the waterline above its fairleads' middle. A turn is given times `radius_m`, and a moment
    over it, so that all unknowns are lengths."""

    def __init__(self, model: MooringModel, legs: Sequence[Leg]) -> None:
        self.model, self.legs = model, legs
        self._segments = [segment for leg in legs for segment in leg.segments]
        self._leg_of = np.repeat(np.arange(len(legs)), [len(leg.segments) for leg in legs])
        self._free = [(n, place) for place, leg in enumerate(legs) for n in leg.points(model, "free")]
        fairleads = np.array([model.points[n].position_m for leg in legs for n in leg.points(model, "fairlead")])
        centre = self.centre_m = np.r_[np.unique(fairleads, axis=0)[:, :2].mean(axis=0), 0]
        self.radius_m = max(float(np.linalg.norm(fairleads - centre, axis=1).max()), 1e-3 * model.depth_m)
        self._longest = max(sum(segment.length_m for segment in leg.segments) for leg in legs) / 2
        self._place_ends(centre)
        self._weigh()

    def _place_ends(self, centre: Floats) -> None:
        """Each end lies at its `_base` plus its `_moves` times the unknowns at its `_places`."""
        free, shape = {number: place for place, (number, _) in enumerate(self._free)}, (len(self._segments), 2)
        self._base, self._moves = np.zeros((*shape, 3)), np.zeros((*shape, 3, 6))
        self._places = np.tile(np.arange(6), (*shape, 1))
        for at in np.ndindex(shape):
            point = self.model.points[number := self._segments[at[0]].ends[at[1]]]
            if point.kind != "anchor":
                self._moves[at][:, :3] = np.eye(3)
            if point.kind == "free":
                self._places[at][:3] += 6 + 3 * free[number]
                continue
            self._base[at] = point.position_m
            if point.kind == "fairlead":
                self._moves[at][:, 3:] = np.cross(np.eye(3), point.position_m - centre).T / self.radius_m

    def _weigh(self) -> None:
        """A free point stays between its line's seabed and the surface, or the highest end that is held."""
        model, points = self.model, [self.model.points[number] for number, _ in self._free]
        tops = np.zeros(len(self.legs))
        np.maximum.at(tops, self._leg_of, self._base[:, :, 2].max(axis=1))
        tops += self.radius_m * (tops > 0) * [leg.is_steep for leg in self.legs]  # a tendon's fairlead may rise
        beds, self._leg_at = -np.array([leg.depth_m for leg in self.legs]), np.array([p for _, p in self._free], int)
        weights = np.array([model.wet_weight_n_per_m(segment.type) for segment in self._segments])
        self._up = np.where(weights < 0, -1, 1)
        self._beds = np.where(weights < 0, tops[self._leg_of], beds[self._leg_of])
        self._lines = [
            Catenary(s.length_m, s.type.stiffness_n, max(abs(weight), 1e-10 * s.type.stiffness_n / s.length_m))
            for s, weight in zip(self._segments, weights.tolist(), strict=True)
        ]
        self.start = np.array([0] * 6 + [value for point in points for value in point.position_m], float)
        self._bounds = np.outer([-np.inf, np.inf], np.ones(len(self.start)))
        self._bounds[:, 8::3] = beds[self._leg_at], tops[self._leg_at]
        self._applied = np.array([0] * 6 + [value for point in points for value in point.force_n], float)
        self._applied[8::3] -= [model.gravity * point.mass_kg for point in points]
        self._buoyancy = model.water_density * model.gravity * np.array([point.volume_m3 for point in points])
        self._leg_forces_n = np.bincount(self._leg_of, [line.length_m * line.weight_n_per_m for line in self._lines])
        on_points = np.abs(self._applied[6:]).reshape(-1, 3).sum(axis=1) + self._buoyancy
        np.add.at(self._leg_forces_n, self._leg_at, on_points)

    def _ends(self, unknowns: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Of each segment: its first end, its span and direction in plan, and its ends' heights over its bed."""
        ends = self._base + np.einsum("seij,sej->sei", self._moves, unknowns[self._places])
        plan = ends[:, 1, :2] - ends[:, 0, :2]
        span = np.hypot(*plan.T)
        direction = np.where(span[:, None] > 0, plan, (1, 0)) / np.where(span > 0, span, 1)[:, None]
        return ends[:, 0], span, direction, np.maximum(self._up[:, None] * (ends[:, :, 2] - self._beds[:, None]), 0)

    def _hang(self, lines: _Lines, span: Floats, heights: Floats) -> list[Hanging]:
        places = np.c_[span, heights].tolist()
        return [line.hang(*places[place]) for place, line in lines.items()]

    def _forces_n(self, lines: _Lines, unknowns: Floats) -> dict[int, tuple[float, float, float]]:
        _, span, _, heights = self._ends(unknowns)
        return {at: hung.forces_n for at, hung in zip(lines, self._hang(lines, span, heights), strict=True)}

    def _slope(self, applied: Floats, deadline: float, lines: _Lines, unknowns: Floats) -> Slope:
        if time.monotonic() > deadline:
            raise NoSolution(f"no equilibrium was found in {_MAX_SECONDS} s")
        _, span, direction, heights = self._ends(unknowns)
        kept, hung, size = list(lines), self._hang(lines, span, heights), len(unknowns)
        forces, stiffness = np.array([h.forces_n for h in hung]), np.array([h.stiffness for h in hung])
        # How the span, the two heights and the sideways shift change with the unknowns of both ends.
        moves, places, along = self._moves[kept], self._places[kept].reshape(-1, 12), direction[kept]
        apart = np.concatenate([-moves[:, 0, :2], moves[:, 1, :2]], axis=2)
        rates = np.zeros((len(kept), 3, 12))
        rates[:, 0] = np.einsum("si,sij->sj", along, apart)
        rates[:, 1, :6], rates[:, 2, 6:] = (self._up[kept, None] * moves[:, end, 2] for end in (0, 1))
        aside = np.einsum("si,sij->sj", along[:, ::-1] * (-1, 1), apart)
        swing = forces[:, 0] / np.maximum(span[kept], [1e-9 * line.length_m for line in lines.values()])
        blocks = rates.transpose(0, 2, 1) @ stiffness @ rates + np.einsum("s,si,sj->sij", swing, aside, aside)
        cells = (places[:, :, None] * size + places[:, None, :]).ravel()
        hessian = np.bincount(cells, blocks.ravel(), size**2).reshape(size, size).astype(float, copy=False)
        gradient: Floats = np.bincount(places.ravel(), np.einsum("si,sij->sj", forces, rates).ravel(), size) - applied
        # Buoyancy fades over a thin layer under the surface.
        layer, z = 1e-3 * self.model.depth_m, unknowns[8::3]
        wet = np.clip(-z / layer, 0, 1)
        gradient[8::3] -= self._buoyancy * wet
        hessian[range(8, size, 3), range(8, size, 3)] += self._buoyancy / layer * ((z >= -layer) & (z <= 0))
        afloat = self._buoyancy @ (layer * wet**2 / 2 + np.maximum(-z - layer, 0))
        pulls = 1e-3 * self._leg_forces_n
        np.maximum.at(pulls, self._leg_of[kept], np.abs(forces).max(axis=1))
        scales = np.r_[np.full(6, pulls.max()), np.repeat(pulls[self._leg_at], 3)]
        return Slope(sum(h.energy_j for h in hung) + afloat - applied @ unknowns, gradient, hessian, scales)

    def _added_strain(self, soft: _Lines, unknowns: Floats) -> float:
        pulls = ((at, math.hypot(*forces)) for at, forces in self._forces_n(soft, unknowns).items())
        return max(pull / soft[at].stiffness_n - pull / self._lines[at].stiffness_n for at, pull in pulls)

    def _lowest(
        self, slope: Callable[[_Lines, Floats], Slope], lines: _Lines, start: Floats, bounds: Floats, forces: Floats
    ) -> tuple[Floats, _Lines]:
        """Stiff lines that are nearly slack are found by way of softer ones.

        Where the real ones cannot be settled even so, the stiffest of those stand in, if that adds under 0.01% to
        their stretch.
        """
        unknowns, errors = descend(partial(slope, lines), start, bounds, self._longest, _TOLERANCE, 12)
        if errors.max() < 10 * _TOLERANCE:
            return unknowns, lines
        unknowns = unknowns if errors.max() < _ACCEPTED else start
        stand_in = None
        for factor in _SOFTER:
            most = (factor * forces[self._leg_of]).tolist()
            soft = {at: line._replace(stiffness_n=min(line.stiffness_n, most[at])) for at, line in lines.items()}
            unknowns, errors = descend(partial(slope, soft), unknowns, bounds, self._longest, _ACCEPTED / 2, 40)
            if errors.max() < _ACCEPTED and self._added_strain(soft, unknowns) < 1e-4:
                stand_in = unknowns, soft
        steps = 8 if stand_in else 150
        unknowns, errors = descend(partial(slope, lines), unknowns, bounds, self._longest, _TOLERANCE, steps)
        if errors.max() < _ACCEPTED:
            return unknowns, lines
        if stand_in:
            return stand_in
        if (worst := int(errors.argmax()) - 6) < 0:
            raise NoSolution("no equilibrium was found for the floater")
        raise NoSolution(f"row {self.model.points[self._free[worst // 3][0]].row}: its point finds no equilibrium")

    def solve(
        self,
        start: Floats,
        room: Floats | None = None,
        load_n: Floats | None = None,
        lost: Collection[int] = (),
        hull: Floats | None = None,
    ) -> Equilibrium:
        """The floater may move by its `room` from the file's position in each freedom. Where that is 0, it is held as
        it starts. `lost` are places in the list of lines, and `hull` is the floater's own stiffness."""
        bounds, applied = self._bounds.copy(), self._applied.copy()
        room, applied[:6] = np.zeros(6) if room is None else room, 0 if load_n is None else load_n
        bounds[:, :6] = np.where(room > 0, [-room, room], start[:6])
        held = np.r_[np.zeros(6, bool), np.repeat(np.isin(self._leg_at, list(lost)), 3)]
        bounds[:, held] = start[held]
        lines = {place: line for place, line in enumerate(self._lines) if self._leg_of[place] not in lost}
        slope = partial(self._slope, applied, time.monotonic() + _MAX_SECONDS)
        whole = slope if hull is None else lambda some, at: _with_spring(slope(some, at), hull, at[:6])
        unknowns, lines = self._lowest(whole, lines, start, bounds, self._leg_forces_n + np.abs(applied[:6]).max())
        tensions, downward = {}, {}
        for place, forces in self._forces_n(lines, unknowns).items():
            segment, (pull, first, second) = self._segments[place], (force / 1000 for force in forces)
            tensions[segment] = math.hypot(pull, first), math.hypot(pull, second)
            downward[segment] = self._up[place] * first, self._up[place] * second
        return Equilibrium(unknowns, tensions, downward, -(slope(lines, unknowns).gradient + applied)[:6])

    def shapes(self, state: Equilibrium, nodes: Callable[[Segment], int]) -> dict[Segment, Floats]:
        found = {}
        for place, (first, span, direction, heights) in enumerate(zip(*self._ends(state.unknowns), strict=True)):
            along, height = self._lines[place].shape(span, heights[0], heights[1], nodes(self._segments[place]))
            plan = first[:2] + np.outer(along, direction)
            found[self._segments[place]] = np.c_[plan, self._beds[place] + self._up[place] * height]
        return found
