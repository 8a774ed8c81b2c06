"""What the thesis leaves out, and how far each part moves the optimal safety factor."""

from dataclasses import dataclass
from typing import Any

from mooring_core.design.optimum import cheapest
from mooring_core.design.results import ChainDesign
from mooring_core.line.strength import links_in_line
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study
from mooring_core.study.sections.design import Design

REFINEMENTS = {
    "Series effect": ("links_in_series", "link_correlation"),
    "Correlated lines": ("rate_correlation", "load_correlation"),
    "Pretension": ("pretension_share",),
    "Lives at risk": ("lives_lost", "cost_per_life"),
    "Risk aversion": ("risk_tolerance",),
}


@dataclass(frozen=True)
class Step:
    label: str
    optimum: ChainDesign


def switched_off(*labels: str) -> dict[str, Any]:
    """The keys that turn refinements off; without labels, all of them."""
    return {f"design.{key}": getattr(Design(), key) for label in labels or REFINEMENTS for key in REFINEMENTS[label]}


def illustrative(study: Study) -> dict[str, Any]:
    """Assumed values that turn every refinement on."""
    loss = study.consequence.system_failure
    values = {"links_in_series": links_in_line(study), "link_correlation": 0.7, "pretension_share": 0.1}
    values |= {"rate_correlation": 0.5, "load_correlation": 0.5, "lives_lost": 10}
    values |= {"cost_per_life": loss / 100, "risk_tolerance": loss}
    return {f"design.{key}": value for key, value in values.items()}


def waterfall(study: Study, progress: Progress = unreported) -> tuple[Step, ...]:
    """The optimum without any refinement, and with each of the study's added in turn."""
    labels = [label for label in REFINEMENTS if label != "Correlated lines" or study.design.network == "progressive"]
    steps = []
    for done, label in enumerate(["The thesis's model", *labels]):
        progress(done / (len(labels) + 1))
        steps.append(Step(label, cheapest(study.with_values(switched_off(*labels[done:]) if labels[done:] else {}))))
    return tuple(steps)
