"""Whether a study is one of the published cases, asked its own paper's question."""

from typing import Any

from mooring_core.study.files import load_preset
from mooring_core.study.inputs import Section
from mooring_core.study.schema import Study

_OWN_ANALYSES = {
    "north-sea-semi": ("design", "policy"),
    "north-sea-inspection": ("inspection",),
    "turret-ship-cracks": ("cracks",),
    "spm-buoy": ("reliability",),
    "wave-energy-p60": ("reliability",),
}
# Choices among what a paper itself covers, and prices that we added to it.
_NO_EDIT = (
    *("consequence_class", "design.network", "design.resolution", "sensitivity", "chain.price_per_kg"),
    *(
        "inspection.mobilisation_cost",
        "inspection.segment_cost",
        "service.mobilisation_cost",
        "service.installation_cost",
    ),
)


def published_case(study: Study, analysis: str) -> Study | None:
    """The case that the study started from, if this analysis is its paper's."""
    cases = (load_preset(name) for name, analyses in _OWN_ANALYSES.items() if analysis in analyses)
    return next((case for case in cases if case.source == study.source), None)


def is_untouched(ours: Any, case: Any, key: str = "") -> bool:
    """Of a study and its case, or of the same part of both."""
    if ours is case or key in _NO_EDIT:
        return True
    if not isinstance(ours, Section) or type(ours) is not type(case):
        return bool(ours == case)
    following = ours.following
    stated = (name for name in type(ours).model_fields if name not in following)
    return following == case.following and all(
        is_untouched(getattr(ours, name), getattr(case, name), f"{key}.{name}".lstrip(".")) for name in stated
    )
