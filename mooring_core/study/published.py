"""Whether a study is one of the published cases, asked its own paper's question."""

from mooring_core.study.changes import flattened
from mooring_core.study.files import load_preset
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
    *("consequence_class", "design.network", "design.resolution", "sensitivity.", "chain.price_per_kg."),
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


def is_untouched(study: Study, case: Study) -> bool:
    if study == case:
        return True
    ours, theirs = (dict(flattened(one.stated())) for one in (study, case))
    return all(ours.get(key) == theirs.get(key) or key.startswith(_NO_EDIT) for key in ours | theirs)
