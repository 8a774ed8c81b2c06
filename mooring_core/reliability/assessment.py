"""One line in one case, against its capacity."""

import math
from dataclasses import dataclass

import numpy as np

from mooring_core.reliability import form, sampling
from mooring_core.reliability.band import Band
from mooring_core.reliability.limit_state import LimitState
from mooring_core.reliability.surrogate import Surrogate

_RESOLVED = 1e-15


@dataclass(frozen=True, eq=False)
class Assessment:
    """Without a converged search, `beta` and all else that rests on a design point is None or empty."""

    beta: float | None
    pf: float | None
    pf_error: float | None
    pf_sorm: float | None
    pf_mirrored: float
    mean_kn: float
    sd_kn: float
    converged: bool
    status: str
    extrapolated: bool
    design_points: int
    design_point: dict[str, float]
    importance: dict[str, float]
    surrogate: Surrogate | None
    settled: bool = True  # whether the runs pin `pf` down; a tension that is given needs none
    pf_range: tuple[float, float] | None = None  # as far as kriging can tell, if it was fitted


def assess(state: LimitState, band: Band | None = None) -> Assessment:
    """A `band` has measured this very surface, wherever it fails."""
    tension, factor = state.tension, state.factor
    surrogate = tension if isinstance(tension, Surrogate) else None
    found = form.search(state.margin, len(state.names), state.physical, state.crossings)
    pf: float | None
    error: float | None
    if band and (band.pf > _RESOLVED or (band.is_summed and (found.points or found.seen))):
        pf, error = band.pf, band.error
    else:
        pf, error = sampling.sampled_pf(state.margin, found) or (None, None)
    mean, sd = state.kept("moments", tension.moments, small=True)
    mean, sd = mean * factor.mean, math.hypot(sd * factor.mean, mean * factor.sd, sd * factor.sd)
    beta, sorm, point, shares, outside = None, None, {}, {}, False
    if found.converged:
        scores = found.points[0]
        beta, sorm = (
            float(np.linalg.norm(scores)) * (1 if found.safe_at_median else -1),
            form.sorm_pf(state.margin, scores),
        )
        values = state.values(scores[:, None])[:, 0]
        point = dict(zip(state.names, values.tolist(), strict=True))
        shares = dict(zip(state.names, form.importance(state.margin, scores).tolist(), strict=True))
        if surrogate:
            outside = any(
                not runs.min() <= value <= runs.max() for runs, value in zip(surrogate.points, values, strict=False)
            )
    elif not (found.seen or found.safe_at_median):
        pf, error = 1.0, 0.0
    return Assessment(
        beta=beta,
        pf=pf,
        pf_error=error,
        pf_sorm=sorm,
        pf_mirrored=state.mirrored_pf(),
        mean_kn=mean,
        sd_kn=sd,
        converged=found.converged,
        status=_status(found),
        extrapolated=outside,
        design_points=len(found.points),
        design_point=point,
        importance=shares,
        surrogate=surrogate,
    )


def _status(found: form.Search) -> str:
    if found.converged:
        return "converged"
    if found.seen:
        return "did not converge"
    return "no failure point" if found.safe_at_median else "always fails"
