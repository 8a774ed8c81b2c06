"""The whole-life analysis as a whole."""

from dataclasses import asdict, dataclass
from itertools import count
from typing import Any

from mooring_core.policy.beliefs import FINE
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study
from mooring_core.whole_life import messages
from mooring_core.whole_life.search import LifeDesign, Search

_GOALS = {"optimum": {}, "code_optimum": {"to_code": True}, "target_optimum": {"to_target": True}}


@dataclass(frozen=True, eq=False)
class WholeLifeResult:
    optimum: LifeDesign
    code_optimum: LifeDesign | None  # None if no diameter in range can do it
    target_optimum: LifeDesign | None
    current: LifeDesign
    without_inspection: dict[str, LifeDesign | None]  # the same three, with replacement by age alone
    curves: dict[str, tuple[LifeDesign, ...]]  # of the optimum's grade, with and without inspection
    money: str
    headline: str
    warnings: tuple[str, ...]

    @property
    def compared(self) -> dict[str, LifeDesign]:
        """The answers that exist, by their keys."""
        return {name: design for name in _GOALS if (design := getattr(self, name))}

    def to_dict(self) -> dict[str, Any]:
        """What `mooring whole-life --json` prints."""
        fields = {name: value for name, value in asdict(self).items() if name != "curves"}
        return {"headline": self.headline, "cost_unit": fields.pop("money"), **fields}


def search_designs(study: Study, progress: Progress = unreported) -> WholeLifeResult:
    solved = count()
    search = Search(study, lambda: progress(1 - 0.99 ** next(solved)))  # about 300 designs get solved
    found, blind = (
        {name: search.cheapest(inspect, **goal) for name, goal in _GOALS.items()} for inspect in (True, False)
    )
    for name, design in blind.items():  # not inspecting is a policy too, and the two searches can end apart
        if design and (not (ours := found[name]) or design.expected_cost < ours.expected_cost):
            found[name] = design
    optimum = min(filter(None, found.values()), key=lambda design: design.expected_cost)
    sizes = sorted({*search.diameters_mm, *(optimum.diameter_mm * (1 + step / 50) for step in range(-4, 5))})
    sizes = [
        size
        for size in sizes
        if search.diameters_mm[0] <= size <= search.diameters_mm[-1] and size > 0.8 * optimum.diameter_mm
    ]
    return WholeLifeResult(
        optimum=optimum,
        code_optimum=found["code_optimum"],
        target_optimum=found["target_optimum"],
        current=Search(study, resolution=FINE).design(study.chain.grade, study.chain.diameter_mm),
        without_inspection=blind,
        curves={
            name: tuple(search.design(optimum.grade, size, inspect) for size in sizes)
            for name, inspect in (("With inspection", True), ("Without inspection", False))
        },
        money=study.money,
        headline=messages.headline(study, optimum, found["code_optimum"], found["target_optimum"]),
        warnings=tuple(messages.warnings(study, optimum, found["code_optimum"], found["target_optimum"])),
    )


def optimise(study: Study) -> WholeLifeResult:
    """The cheapest chain over its whole life, the cheapest to code, and the cheapest under the annual target."""
    return search_designs(study)
