"""Lines as lumped masses: the kernel's records, and the step at which they are stable."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.layout.lines import Leg
from mooring_core.readers.mooring import Segment
from mooring_core.simulation.kernel.records import FAIRLEAD, JOINT, NODES, TIE
from mooring_core.simulation.mesh import travel_s
from mooring_core.simulation.start import Hung
from mooring_core.simulation.system import System

_SAFETY = 0.9  # of the longest stable step
_LEAST_DAMPING = 0.1  # of critical, in the shortest waves; slack chain that snaps gains energy without any
_MOST_DAMPING = 2  # on a finer mesh than the file's, where its damping would otherwise set the step
_SHORT, _SHORT_STIFFNESS = 0.5, 3  # a short piece's travel time and its stiffness, over those of the line's elements


def _stable_step(mass: Floats, spring: Floats, damper: Floats) -> Floats:
    """Of a node between springs and dampers that sum to these, if its neighbours swing against it."""
    return 2 * mass / (damper + np.sqrt(damper**2 + 2 * spring * mass) + 1e-300)


class Lines:
    """The state of all lines that are not lost from the start. The kernel changes it in place."""

    def __init__(self, system: System, elements: dict[Segment, int], hung: Hung, lost: Collection[int]) -> None:
        self.system, self.elements = system, elements
        self.nodes = np.zeros(1, NODES)
        self.legs = {place: leg for place, leg in enumerate(system.legs) if place not in lost}
        self.first: dict[Segment, int] = {}  # each segment's first node
        self.count = 0
        for segment in (segment for leg in self.legs.values() for segment in leg.segments):
            self.first[segment], self.count = self.count + 1, self.count + elements[segment] + 1
        self.nodes["count"] = self.count
        self._across, self._along = np.zeros((2, self.count + 1))  # masses
        for leg in self.legs.values():
            for segment, spring in self._springs(leg, hung).items():
                self._lump(leg, segment, hung, *spring)
        self._tie_ends()
        self.stable_step_s = _SAFETY * self._longest_step()

    def row(self, name: str) -> Floats:
        return self.nodes[name][0, : self.count + 1]

    def span(self, segment: Segment, nodes: bool = False) -> slice:
        """Of its elements, or of its nodes."""
        return slice(self.first[segment], self.first[segment] + self.elements[segment] + nodes)

    def _springs(self, leg: Leg, hung: Hung) -> dict[Segment, tuple[float, float]]:
        """Each element's stiffness and damping. A shackle or a link is made softer, or it alone would set the step."""
        found, usual_s = {}, sum(map(travel_s, leg.segments)) / sum(self.elements[s] for s in leg.segments)
        for segment in leg.segments:
            kind, length = segment.type, segment.length_m / self.elements[segment]
            given = self.system.dynamics(kind)
            stiffness = max(kind.stiffness_n, given.stiffness_n + given.stiffening * hung.tensions_n[segment])
            critical = math.sqrt(stiffness * kind.mass_kg_per_m)
            damper = given.damping / length if given.damping > 0 else -given.damping * critical
            if given.damping > 0 and self.elements[segment] > segment.elements:
                damper = min(damper, _MOST_DAMPING * critical)
            found[segment] = stiffness / length, max(damper, _LEAST_DAMPING * critical)
        short = [s for s in leg.segments if self.elements[s] == 1 and travel_s(s) < _SHORT * usual_s]
        spring, damper = np.max([found[segment] for segment in leg.segments if segment not in short], axis=0)
        return found | {segment: (min(found[segment][0], _SHORT_STIFFNESS * spring), damper) for segment in short}

    def _lump(self, leg: Leg, segment: Segment, hung: Hung, spring: float, damper: float) -> None:
        """Where the stiffness is not the static one, the length is such that the mean tension stretches it as far."""
        model, kind, given = self.system.model, segment.type, self.system.dynamics(segment.type)
        length, tension = segment.length_m / self.elements[segment], hung.tensions_n[segment]
        unstretched = max(length * (1 + tension / kind.stiffness_n) - tension / spring, 0.1 * length)
        for name, value in (("length", unstretched), ("spring", spring), ("damper", damper)):
            self.row(name)[self.span(segment)] = value
        share, nodes = np.full(self.elements[segment] + 1, length), self.span(segment, nodes=True)
        share[[0, -1]] /= 2
        water, shape = model.water_density * math.pi * kind.diameter_m**2 / 4, hung.shapes[segment]
        self._across[nodes] = share * (kind.mass_kg_per_m + water * given.added_across)
        self._along[nodes] = share * (kind.mass_kg_per_m + water * given.added_along)
        area = share * kind.diameter_m
        values = {
            **dict(zip("xyz", shape.T, strict=True)),
            "weight": share * model.wet_weight_n_per_m(kind),
            "drag_across": model.water_density / 2 * given.drag_across * area,
            "drag_along": model.water_density / 2 * given.drag_along * math.pi * area,
            "bed": -leg.depth_m,
            "bed_spring": model.seabed[0] * area,
            "bed_damper": model.seabed[1] * area,
            "flow": np.clip(1 + shape[:, 2] / leg.depth_m, 0, 1) ** (1 / 7) * (shape[:, 2] <= 0),
        }
        for name, column in values.items():
            self.row(name)[nodes] = column

    def _tie_ends(self) -> None:
        model = self.system.model
        ends = [
            (place, point, self.first[segment] + side * self.elements[segment])
            for place, leg in self.legs.items()
            for segment in leg.segments
            for side, point in enumerate(segment.ends)
        ]
        self._ends = [node for *_, node in ends]
        held = [
            (place, model.points[point], node) for place, point, node in ends if model.points[point].kind == "fairlead"
        ]
        self.fairlead_legs = np.array([place for place, *_ in held])
        self.fairleads = np.zeros(len(held), FAIRLEAD)
        self.fairleads["node"], self.fairleads["holds"] = [node for *_, node in held], 1
        self.fairleads["local"] = [point.position_m for _, point, _ in held]
        self.fairleads["at"] = self.positions()[self.fairleads["node"]]
        free = {point: node for _, point, node in ends if model.points[point].kind == "free"}
        places = {point: place for place, point in enumerate(free)}
        self.ties = np.array([(node, places[point]) for _, point, node in ends if point in free], TIE)
        self.joints, self._joint_mass = np.zeros(len(free), JOINT), self._at_joints(self._across, len(free))
        for place, (number, node) in enumerate(free.items()):
            point, joint = model.points[number], self.joints[place]
            water = model.water_density * point.volume_m3
            self._joint_mass[place] += max(point.mass_kg, 0) + point.added_mass * water
            joint["force"] = joint["load"] = np.subtract(point.force_n, (0, 0, model.gravity * point.mass_kg))
            joint["buoyancy"], joint["drag"] = model.gravity * water, model.water_density / 2 * point.drag_area_m2
            joint["layer"] = max(point.volume_m3 ** (1 / 3), 1e-3 * model.depth_m)
            joint["at"], joint["flow"], joint["bed"] = (
                self.positions()[node],
                self.row("flow")[node],
                self.row("bed")[node],
            )

    def _at_joints(self, values: Floats, count: int) -> Floats:
        return np.bincount(self.ties["joint"], values[self.ties["node"]], count).astype(float)

    def _beside(self, name: str) -> Floats:
        """The sum over the two elements at each node."""
        return self.row(name) + np.roll(self.row(name), 1)

    def _longest_step(self) -> float:
        """A joint too light for half the lines' own step is given the inertia that it lacks, but no weight."""
        spring, damper, mass = self._beside("spring"), self._beside("damper"), np.minimum(self._across, self._along)
        inner = np.setdiff1d(np.arange(1, self.count + 1), self._ends)
        inner = inner if len(inner) else np.array(self._ends)
        step = float(_stable_step(np.maximum(mass, 1e-9), spring, damper)[inner].min())
        spring, damper = (self._at_joints(values, len(self.joints)) for values in (spring, damper))
        spring += self.joints["buoyancy"] / self.joints["layer"]
        self._joint_mass = np.maximum(self._joint_mass, spring * step**2 / 8 + damper * step / 2)
        return float(_stable_step(self._joint_mass, spring, damper).min(initial=step))

    def set_step(self, coupling_s: float, current_m_s: Floats) -> None:
        """The seabed's spring and damper are held to what that step can bear."""
        substeps = math.ceil(coupling_s / self.stable_step_s)
        self.step_s = step = coupling_s / substeps
        self.nodes["substeps"], self.nodes["step"], self.nodes["current"] = substeps, step, current_m_s
        for name, mass in (("kick_across", self._across), ("kick_along", self._along)):
            self.row(name)[1:] = step / np.maximum(mass[1:], 1e-9)
            self.row(name)[self._ends] = 0
        self.joints["kick"] = step / self._joint_mass
        lighter = np.minimum(self._across, self._along)
        for name, most in (("bed_spring", 0.25 * lighter / step**2), ("bed_damper", 0.7 * lighter / step)):
            np.minimum(self.row(name), most, out=self.row(name))

    def positions(self) -> Floats:
        return np.column_stack([self.row(name) for name in "xyz"])

    def at_fairleads(self) -> tuple[Floats, Floats]:
        """The stiffness of each fairlead's line when taut, and the force per speed with which it answers a jerk."""
        taut = {
            place: 1 / sum(self.elements[s] / self.row("spring")[self.first[s]] for s in leg.segments)
            for place, leg in self.legs.items()
        }
        jerk = np.maximum(self._beside("damper"), np.sqrt(2 * self._beside("spring") * self._along))
        return np.array([taut[place] for place in self.fairlead_legs]), jerk[self.fairleads["node"]]

    def lose(self, place: int) -> None:
        """It parts at the fairlead, and is of no more concern."""
        self.fairleads["holds"][self.fairlead_legs == place] = 0
        for segment in self.legs[place].segments:
            for name in ("spring", "damper", "kick_across", "kick_along", "vx", "vy", "vz"):
                self.row(name)[self.span(segment, nodes=True)] = 0
            tied = self.ties["joint"][np.isin(self.ties["node"], np.arange(self.count + 1)[self.span(segment, True)])]
            self.joints["kick"][tied] = self.joints["speed"][tied] = 0

    def records(self) -> tuple[Any, ...]:
        """The kernel's first arguments."""
        return self.nodes, self.fairleads, self.joints, self.ties
