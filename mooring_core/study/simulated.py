"""Whether the loads that a study took from a simulation still belong to its mooring, floater and sea."""

import hashlib
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal

from mooring_core.study.inputs import Section
from mooring_core.study.schema import Study
from mooring_core.wording import listed

Campaign = Literal["storm", "year"]
GIVES: dict[Campaign, str] = {"storm": "storm load", "year": "fatigue stress"}
_PARTS = ("mooring model", "chain", "floater", "sea", "solver's settings")
_SOLVER = ("mesh", "refinement", "drift", "steady_force_kn")


def digest(text: str, digits: int = 8) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:digits]


@lru_cache(maxsize=32)
def _of_section(section: Section, *but: str) -> str:
    """Without defaults, so that a key which a later release adds puts nothing out of date."""
    return digest(section.model_dump_json(exclude_defaults=True, exclude=set(but)))


def inputs_digest(study: Study, campaign: Campaign) -> str:
    """A word for each part. More seeds or longer runs only sharpen a result, so they are no part of it."""
    settings, of_the_year = study.simulation, ("scatter", "heading_shares") * (campaign == "storm")
    parts = (
        (settings.model, settings.depth_m, settings.use_study_chain),
        (study.chain.diameter_mm, study.chain.link),
        (_of_section(study.floater),),
        (_of_section(study.sea, "source", *of_the_year), study.loads.return_period_years),
        tuple(getattr(settings, name) for name in _SOLVER),
    )
    return " ".join(digest(" ".join(map(str, part))) for part in parts)


def changed_since(study: Study, campaign: Campaign) -> list[str]:
    """The parts that differ from what was simulated."""
    if not (then := getattr(study.simulated, f"{campaign}_inputs").split()):
        return []
    now = inputs_digest(study, campaign).split()
    return [part for part, old, new in zip(_PARTS, then, now, strict=False) if old != new]


def out_of_date(study: Study, *campaigns: Campaign) -> Iterator[str]:
    """At most one warning."""
    if stale := {campaign: parts for campaign in campaigns if (parts := changed_since(study, campaign))}:
        changed = listed(part for part in _PARTS if any(part in parts for parts in stale.values()))
        what = f"{listed(GIVES[campaign] for campaign in stale)} {'are' if len(stale) > 1 else 'is'}"
        yield (
            f"The simulated {what} out of date, since the {changed} changed. Run the Simulation page's campaigns again."
        )
