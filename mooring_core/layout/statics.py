"""The equilibrium of the free points and the floater.

Hanging lines have a convex energy, so Newton's method with a line search finds it from any start, also with slack
lines and after a long drift. The floater moves in surge and sway only.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.layout.catenary import Hanging, NoSolution, hang
from mooring_core.readers.moordyn import MooringModel, Segment

_MAX_STEPS, _MAX_SECONDS = 300, 20


@dataclass(frozen=True, eq=False)
class Equilibrium:
    unknowns: Floats  # the floater's offset, then each free point's position
    tensions_kn: dict[Segment, tuple[float, float]]  # at each end
    restoring_kn: Floats  # on the floater

    @property
    def offset_m(self) -> float:
        return math.hypot(*self.unknowns[:2])


class Statics:
    def __init__(self, model: MooringModel, segments: Sequence[Segment]) -> None:
        self.model, self.segments = model, segments
        free = [number for number, point in model.points.items() if point.kind == "free"]
        self.start = np.array([0, 0, *(value for number in free for value in model.points[number].position_m)], float)
        self._floor = np.full(len(self.start), -np.inf)
        self._floor[4::3] = -model.depth_m
        self.start = np.maximum(self.start, self._floor)
        # Each point's three unknowns. One past the end stands for what cannot move.
        held = len(self.start)
        self._places = {n: [0, 1, held] if p.kind == "fairlead" else [held] * 3 for n, p in model.points.items()}
        self._places |= {number: [2 + 3 * place + axis for axis in range(3)] for place, number in enumerate(free)}
        self._weights = np.zeros(held)
        for number in {end for segment in segments for end in segment.ends} & set(free):
            point = model.points[number]
            self._weights[self._places[number][2]] = (
                model.water_density * point.volume_m3 - point.mass_kg
            ) * model.gravity

    def hanging(self, segment: Segment, unknowns: Floats, nodes: int = 0) -> Hanging:
        model, kind, moves = self.model, segment.type, np.r_[unknowns, 0]
        points = [model.points[end] for end in segment.ends]
        ends = moves[[self._places[end] for end in segment.ends]]
        ends += [(0, 0, 0) if point.kind == "free" else point.position_m for point in points]
        ends[:, 2] = np.maximum(ends[:, 2], -model.depth_m)
        weight = (kind.mass_kg_per_m - model.water_density * np.pi * kind.diameter_m**2 / 4) * model.gravity
        try:
            return hang(ends, segment.length_m, kind.stiffness_n, weight, model.depth_m, nodes)
        except NoSolution:
            raise NoSolution(f"row {segment.row}: line {segment.number} has no catenary between its ends") from None

    def _balance(self, unknowns: Floats) -> tuple[Floats, Floats, dict[Segment, tuple[float, float]]]:
        size = len(unknowns) + 1
        forces, stiffness, tensions = np.zeros(size), np.zeros((size, size)), {}
        for segment in self.segments:
            hung, places = (
                self.hanging(segment, unknowns),
                [place for end in segment.ends for place in self._places[end]],
            )
            np.add.at(forces, places, hung.forces_n.ravel())
            np.add.at(stiffness, np.ix_(places, places), hung.stiffness)
            tensions[segment] = tuple((np.linalg.norm(hung.forces_n, axis=1) / 1000).tolist())
        return forces[:-1] + self._weights, stiffness[:-1, :-1], tensions

    def solve(self, start: Floats, load_kn: Floats | None = None, furthest_m: float = np.inf) -> Equilibrium:
        """Without a load the floater is held where it starts. One that drifts past `furthest_m` is left there."""
        applied, moving = np.zeros(len(start)), np.ones(len(start), dtype=bool)
        applied[:2], moving[:2] = (0, False) if load_kn is None else (1000 * load_kn, True)
        unknowns, deadline, longest = start, time.monotonic() + _MAX_SECONDS, self.model.depth_m / 4
        forces, stiffness, tensions = self._balance(unknowns)
        for _ in range(_MAX_STEPS):
            residual = forces + applied
            active = moving & ~((unknowns <= self._floor + 1e-6) & (residual <= 0))
            error = np.abs(residual[active]).max(initial=0) / (1000 * max(map(max, tensions.values()), default=0) + 1)
            if error < 2e-5 or math.hypot(*unknowns[:2]) > furthest_m or time.monotonic() > deadline:
                break
            block = stiffness[np.ix_(active, active)]
            values, vectors = np.linalg.eigh((block + block.T) / 2)
            step = np.zeros(len(start))
            step[active] = vectors @ (residual[active] @ vectors / np.maximum(np.abs(values), 1e-3))
            step *= min(1, longest / np.abs(step).max())
            for _ in range(30):
                trial = np.maximum(unknowns + step, self._floor)
                forces, stiffness, tensions = self._balance(trial)
                if (forces + applied) @ (trial - unknowns) >= -0.7 * abs(residual @ (trial - unknowns)):
                    break
                step /= 3
            unknowns = trial
        if error > 1e-3 and math.hypot(*unknowns[:2]) <= furthest_m:
            worst = int(np.abs(residual * active).argmax())
            number = next((n for n, places in self._places.items() if worst in places), next(iter(self._places)))
            raise NoSolution(f"row {self.model.points[number].row}: no equilibrium was found for point {number}")
        return Equilibrium(unknowns, tensions, forces[:2] / 1000)
