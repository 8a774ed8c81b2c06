"""How the floater answers a steady load: which freedoms it has, and when it has lost its station."""

import math
from collections.abc import Collection

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.layout.statics import Equilibrium, Statics

_OVERTURNED_RAD = 0.2


class Floater:
    """Where steep, taut lines hold it down, it also heaves, rolls, pitches and yaws.

    A model file has no hull. So the spare buoyancy is the lines' pull at rest and stays so, and nothing but the lines
    keeps the floater upright.
    """

    def __init__(self, statics: Statics) -> None:
        model, legs = statics.model, statics.legs
        self._statics, self.rest = statics, statics.solve(statics.start)
        down = [sum(leg.at(model, "fairlead", self.rest.downward_kn)) for leg in legs]
        lifted = [-sum(leg.at(model, "anchor", self.rest.downward_kn)) for leg in legs]
        taut = [up > 0.2 * pull > 0 for up, pull in zip(lifted, down, strict=True)]
        steep = [leg.is_steep for leg in legs]
        self.held_down = bool(np.dot(np.logical_and(taut, steep), down) > sum(down) / 2 > 0)
        self.all_taut = all(taut)
        self.furthest_m = max(min(abs(leg.anchor_m) for leg in legs), model.depth_m) / 2
        self._room, self._spare_n = np.r_[[1.01 * self.furthest_m] * 2, np.zeros(4)], np.zeros(6)
        if self.held_down:
            self._room[2], self._spare_n[2:] = model.depth_m, -self.rest.on_floater_n[2:]
            plan = np.array([(leg.fairlead_m.real, leg.fairlead_m.imag) for leg in legs])
            if np.linalg.matrix_rank(plan - plan.mean(axis=0), 0.05 * statics.radius_m) == 2:  # else they hold no tilt
                self._room[3:] = 1.01 * _OVERTURNED_RAD * statics.radius_m

    def under(self, load_kn: Floats, start: Equilibrium, lost: Collection[int]) -> Equilibrium | None:
        """None once it has overturned, or is half way to the nearest anchor."""
        state = self._statics.solve(start.unknowns, self._room, self._spare_n + np.r_[1000 * load_kn, 0, 0, 0, 0], lost)
        return None if self._overturned(state) or state.offset_m > self.furthest_m else state

    def _overturned(self, state: Equilibrium) -> bool:
        return math.hypot(*state.unknowns[3:5]) > _OVERTURNED_RAD * self._statics.radius_m

    def force_offset(self, direction: Floats, furthest_m: float) -> tuple[Floats, Floats]:
        offsets, forces, unknowns = np.linspace(0, furthest_m, 13), [], self.rest.unknowns
        for offset in offsets:
            state = self._statics.solve(
                np.r_[offset * direction, unknowns[2:]], np.r_[0, 0, self._room[2:]], self._spare_n
            )
            if self._overturned(state):
                break
            unknowns = state.unknowns
            forces.append(-float(state.on_floater_n[:2] @ direction) / 1000)
        return offsets[: len(forces)], np.array(forces)

    def heave_to_slack_m(self) -> float:
        """How far it would have to sink for the lines to lose their pull, at their stiffness at rest."""
        lift = 1e-5 * self._statics.model.depth_m
        raised = self._statics.solve(self.rest.unknowns + lift * (np.arange(len(self.rest.unknowns)) == 2))
        pull = -self.rest.on_floater_n[2]
        return float(lift * pull / max(-raised.on_floater_n[2] - pull, 1e-12 * abs(pull), 1e-300))
