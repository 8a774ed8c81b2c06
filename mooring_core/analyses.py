"""Each analysis by its page's name, worked out once for any number of views and visitors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mooring_core import cracks, design, inspection, policy, sensitivity
from mooring_core.probability.cache import table_cache
from mooring_core.progress import Progress, unreported
from mooring_core.reliability.analysis import assess_all
from mooring_core.study import Study
from mooring_core.whole_life.analysis import search_designs

_MOORING = {"currency": True, "consequence_class": True, "consequences": True, "chain": True, "service": True}
_ANNUAL = {"annual_kn", "characteristic_kn"}


@dataclass(frozen=True)
class Analysis:
    title: str
    question: str
    solve: Callable[[Study, Progress], Any]
    reads: dict[str, Any]  # the parts of a study that it depends on; a change to any other keeps its result


ANALYSES = {
    "design": Analysis(
        "Design",
        "Which chain, for the storm?",
        lambda study, _: design.optimise(study),
        _MOORING | dict.fromkeys(("system", "loads", "design"), True),
    ),
    "sensitivity": Analysis(
        "Sensitivity",
        "What drives it?",
        lambda study, _: sensitivity.analyse(study),
        _MOORING | dict.fromkeys(("system", "loads", "design", "sensitivity"), True),
    ),
    "whole-life": Analysis(
        "Whole-life design",
        "Which chain, for its whole life?",
        search_designs,
        _MOORING
        | {"loads": _ANNUAL}
        | dict.fromkeys(("system", "design", "fatigue", "inspection", "policy", "whole_life"), True),
    ),
    "inspection": Analysis(
        "Inspection",
        "Where to inspect for pitting?",
        lambda study, _: inspection.analyse(study, search=False),
        dict.fromkeys(("currency", "consequence_class", "consequences", "system", "fatigue", "inspection"), True),
    ),
    "policy": Analysis(
        "Policy",
        "When to measure and replace?",
        lambda study, _: policy.analyse(study, fleet=False),
        _MOORING | {"loads": _ANNUAL, "policy": True},
    ),
    "cracks": Analysis(
        "Cracks",
        "When to look for cracks?",
        lambda study, _: cracks.analyse(study, search=False),
        _MOORING | {"cracks": True},
    ),
    "reliability": Analysis(
        "Reliability",
        "What do the simulation runs say?",
        assess_all,
        dict.fromkeys(("chain", "service", "reliability"), True),
    ),
}


def answer(name: str, study: Study, progress: Progress = unreported) -> Any:
    """The result is shared, so it must not be changed."""
    analysis = ANALYSES[name]
    key = (name, study.model_dump_json(include=analysis.reads))
    return table_cache.remembered(name, key, lambda: analysis.solve(study, progress))
