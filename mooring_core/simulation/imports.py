"""Embedding a mooring model and a floater's files in a study."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from mooring_core.layout import changes
from mooring_core.layout.analysis import analyse_model
from mooring_core.readers.floaters import files_beside, packed
from mooring_core.readers.moordyn import MAX_MODEL_BYTES
from mooring_core.simulation.system import MODEL, model_of
from mooring_core.study import Study, StudyError
from mooring_core.study.files import read_file
from mooring_core.study.simulated import forgotten
from mooring_core.study.text import decode


def model_itself(study: Study, raw: bytes) -> dict[str, Any]:
    """The keys by which a study holds a model's file as it is."""
    own: dict[str, Any] = {MODEL: decode(raw), "simulation.use_study_chain": False, "simulation.lost_line": 0}
    if own[MODEL] != study.simulation.model:  # the sizes of another mooring would bend this one's loads
        own |= {"sizes": {}} | forgotten("sizes")
    return own


def model_values(study: Study, raw: bytes, origin: str) -> dict[str, Any]:
    """The study also takes the model's chain and lines, as far as its limits allow. From then on the chain is the
    study's, and the model follows it."""
    groups = changes.study_changes(study, analyse_model(model_of(raw, origin, study.simulation.depth_m)))
    own = model_itself(study, raw)
    lines, chain = groups.get("system", {}), groups.get("chain", {})
    for values in (own | lines | chain | {"simulation.use_study_chain": bool(chain)}, own | lines):
        with suppress(StudyError):
            study.with_values(values)
            return values
    return own


def with_files(
    study: Study | None = None, *, model: str | Path | None = None, hydro: str | Path | None = None
) -> Study:
    """A study that holds a MoorDyn `model`, and the WAMIT files that lie beside the .1 file `hydro`."""
    study = study or Study()
    values = model_values(study, read_file(Path(model), MAX_MODEL_BYTES), str(model)) if model else {}
    return study.with_values(values | ({"floater.coefficients": packed(files_beside(Path(hydro)))} if hydro else {}))
