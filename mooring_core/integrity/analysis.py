"""The integrity analysis as a whole."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from mooring_core.integrity import messages, state
from mooring_core.integrity.doubts import log_warnings
from mooring_core.integrity.influence import Influence, influences
from mooring_core.integrity.planning.plans import Extension, Plan, plans_of
from mooring_core.integrity.posterior import CAUSES, Posterior, years_left
from mooring_core.integrity.pulse import Pulse
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study
from mooring_core.study.cautions import cautions


@dataclass(frozen=True, eq=False)
class IntegrityResult:
    years: tuple[float, ...]  # of service, at the start of each year that the lists cover
    lines: dict[str, state.LineState]
    segments: dict[str, state.SegmentState]
    system_annual_pf: dict[str, tuple[float, ...]]  # by cause, and `total`
    expected_failures: dict[str, tuple[float, ...]]  # of lines, by cause and in each year, if nothing is done
    risk: float  # their discounted cost
    stress_scale_mpa: float
    learned: tuple[state.Lesson, ...]
    money: str
    headline: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    # The rest is left as it is without the plan.
    advice: str = ""
    cheapest_plan: Plan | None = None
    target_plan: Plan | None = None  # None too if even a new line is over the target
    extensions: tuple[Extension, ...] = ()
    influences: tuple[Influence, ...] = ()

    @property
    def advised_plan(self) -> Plan | None:
        return self.target_plan or self.cheapest_plan

    def to_dict(self) -> dict[str, Any]:
        """What `mooring integrity --json` prints."""
        fields = asdict(self)
        return {"headline": self.headline, "advice": self.advice, "cost_unit": fields.pop("money"), **fields}


def assess(study: Study, progress: Progress = unreported) -> IntegrityResult:
    """The state alone."""
    pulse = Pulse(progress)
    posterior = Posterior(study, years_left(study), pulse=pulse.again)
    lines, segments = state.line_states(posterior), state.segment_states(posterior)
    pulse(0.7)
    return IntegrityResult(
        years=tuple(round(study.service.now_years + year, 6) for year in range(posterior.years)),
        lines=lines,
        segments=segments,
        system_annual_pf=state.system_pf(posterior),
        expected_failures=dict(zip(CAUSES, map(tuple, posterior.failures.sum(axis=1).tolist()), strict=True)),
        risk=float(posterior.risks(posterior.years).sum()),
        stress_scale_mpa=state.stress_mpa(posterior),
        learned=tuple(state.lessons(posterior, segments)),
        money=study.money,
        headline=messages.headline(study, lines),
        notes=(messages.log_note(study),),
        warnings=(*log_warnings(posterior), *cautions(study, "integrity")),
    )


def influences_of(study: Study, progress: Progress = unreported) -> tuple[Influence, ...]:
    if not study.service.log:
        return ()
    pulse = Pulse(progress)
    return influences(Posterior(study, years_left(study), pulse=pulse.again), pulse)


def with_plan(study: Study, result: IntegrityResult, progress: Progress = unreported) -> IntegrityResult:
    plans = plans_of(study, progress)
    return replace(
        result,
        advice=messages.advice(study, plans),
        cheapest_plan=plans.cheapest,
        target_plan=plans.to_target,
        extensions=plans.extensions,
        warnings=(*result.warnings, *messages.plan_warnings(study, plans)),
    )


def analyse(study: Study, *, plan: bool = True) -> IntegrityResult:
    """Each line's annual Pf given the log. `plan` adds what to inspect and replace, and which rows mattered most."""
    result = assess(study)
    return replace(with_plan(study, result), influences=influences_of(study)) if plan else result
