"""The mooring that a study's model describes, ready to be simulated."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from mooring_core.layout import materials, plan
from mooring_core.layout.analysis import mooring_lines
from mooring_core.layout.floater import Floater
from mooring_core.layout.lines import Leg
from mooring_core.layout.statics import NoSolution, Statics
from mooring_core.readers.moordyn import DepthNeeded, read_model
from mooring_core.readers.mooring import Dynamics, LineType, MooringModel
from mooring_core.study import Study, StudyError
from mooring_core.study.errors import shown
from mooring_core.study.places import named_lines
from mooring_core.wording import amount, some

MODEL = "simulation.model"
_CHAIN, _ROPE = Dynamics(-1, 1.33, 0.2, 1, 0.5), Dynamics(-1, 1.2, 0.008, 1, 0)  # where the file gives none
_SAME_CHAIN_MM = 0.06  # a study's diameter is rounded to a tenth


@dataclass(frozen=True, eq=False)
class System:
    model: MooringModel
    legs: list[Leg]
    bars_mm: dict[LineType, float]  # of the types that are chain
    statics: Statics
    still: Floater  # in still water, at the file's position
    clusters: list[list[int]]  # places among the legs, in the order in which a study names them
    remarks: tuple[str, ...]  # of how the model was read
    warnings: tuple[str, ...]  # of what puts its loads in doubt

    @property
    def is_regular(self) -> bool:
        """Whether a study can name its lines, by clusters of one size."""
        return len(set(map(len, self.clusters))) == 1 and max(len(self.clusters), len(self.clusters[0])) <= 12

    @cached_property
    def names(self) -> list[str]:
        named = named_lines(self.clusters) if self.is_regular else {}
        return [named.get(place, f"Line {place + 1}") for place in range(len(self.legs))]

    @property
    def time_scale_s(self) -> float:
        """Of a line's swing, by which a basin's model and a platform get like steps and start-ups."""
        return math.sqrt(self.model.depth_m / self.model.gravity)

    @property
    def sample_s(self) -> float:
        """The step of the results, and the longest between floater and lines."""
        return min(0.1, self.time_scale_s / 40)

    def dynamics(self, kind: LineType) -> Dynamics:
        return kind.dynamics or (_CHAIN if kind in self.bars_mm else _ROPE)


def _scaled(model: MooringModel, chains: dict[LineType, str], factor: float) -> MooringModel:
    """With each chain's bar times a factor."""

    def resized(kind: LineType) -> LineType:
        area, dynamics = factor**2, kind.dynamics
        if dynamics:
            damping = dynamics.damping * (area if dynamics.damping > 0 else 1)
            dynamics = replace(dynamics, damping=damping, stiffness_n=area * dynamics.stiffness_n)
        sizes = factor * kind.diameter_m, area * kind.mass_kg_per_m, area * kind.stiffness_n
        return LineType(kind.name, *sizes, dynamics=dynamics)

    return replace(
        model, segments=tuple(replace(s, type=resized(s.type)) if s.type in chains else s for s in model.segments)
    )


def _doubts(types: list[LineType]) -> list[str]:
    doubts = []
    if usual := [shown(kind.name) for kind in types if not kind.dynamics]:
        doubts.append(f"The model gives no drag, added mass or damping for {some(usual)}, so usual values are taken.")
    if free := [shown(kind.name) for kind in types if kind.dynamics and not kind.dynamics.drag_across]:
        doubts.append(f"The model gives {some(free)} no drag, which is most of a line's dynamic tension.")
    return doubts


def model_of(raw: bytes, origin: str, depth_m: float) -> MooringModel:
    try:
        model = read_model(raw, origin, depth_m or None)
    except DepthNeeded as error:
        raise DepthNeeded(f"{error} Set simulation.depth_m.") from None
    if model.unread:
        raise StudyError(f"{origin}: {model.unread[0]}")
    return model


@lru_cache(maxsize=8)
def _system(text: str, depth_m: float, diameter_mm: float | None, link: str | None) -> System:
    model = model_of(text.encode(errors="replace"), MODEL, depth_m)
    legs, types, links, warnings = mooring_lines(model, link, None, None)
    thinnest = min((materials.bar_diameter_mm(*chain) for chain in links.items()), default=None)
    if diameter_mm and thinnest and abs(diameter_mm - thinnest) > _SAME_CHAIN_MM:
        model = _scaled(model, links, diameter_mm / thinnest)
        legs, types, links, warnings = mooring_lines(model, link, None, [kind.name for kind in links])
        warnings.append(
            f"The model's chain of {amount(thinnest, 4)} mm is simulated as the study's {diameter_mm:g} mm."
        )
    try:
        still = Floater(statics := Statics(model, legs))
    except NoSolution as error:
        raise StudyError(f"{MODEL}: {error}. Check the lengths, weights and positions.") from None
    bars = {kind: materials.bar_diameter_mm(kind, link) for kind, link in links.items()}
    remarks = (*model.warnings, *warnings, *materials.doubts(types))
    return System(model, legs, bars, statics, still, sorted(plan.clusters_of(legs)), remarks, tuple(_doubts(types)))


def system_of(study: Study) -> System:
    settings = study.simulation
    if not settings.model.strip():
        raise StudyError("This study has no mooring model to simulate. Give a MoorDyn file, or open floating-wind.")
    chain = (study.chain.diameter_mm, study.chain.link) if settings.use_study_chain else (None, None)
    return _system(settings.model, settings.depth_m, *chain)
