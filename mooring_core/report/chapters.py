"""What a report says about each analysis."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import plotly.graph_objects as go

from mooring_core import cracks, inspection
from mooring_core.analyses import ANALYSES, answer, planned, recommendation
from mooring_core.charts import checks as check_charts
from mooring_core.charts import cracks as crack_charts
from mooring_core.charts import design as design_charts
from mooring_core.charts import inspection as inspection_charts
from mooring_core.charts import integrity as integrity_charts
from mooring_core.charts import overview as overview_charts
from mooring_core.charts import policy as policy_charts
from mooring_core.charts import reliability as reliability_charts
from mooring_core.charts import sensitivity as sensitivity_charts
from mooring_core.charts import whole_life as life_charts
from mooring_core.checks.messages import check_rows
from mooring_core.cracks import messages as crack_words
from mooring_core.design import messages as design_words
from mooring_core.design import rows as design_rows
from mooring_core.design.optimum import fixed_load_curve
from mooring_core.inspection import messages as inspection_words
from mooring_core.integrity import messages as integrity_words
from mooring_core.integrity import rows as integrity_rows
from mooring_core.integrity.analysis import influences_of
from mooring_core.policy import messages as policy_words
from mooring_core.policy.fleet import manage_fleet
from mooring_core.policy.logged import with_logged_line
from mooring_core.progress import Progress, unreported
from mooring_core.reliability import messages as reliability_words
from mooring_core.report import contrasts, overview, simulated
from mooring_core.sensitivity import rows as sensitivity_rows
from mooring_core.sensitivity.information import LOAD_CAVEAT
from mooring_core.simulation.messages import ASSUMPTIONS as SIMULATION_ASSUMPTIONS
from mooring_core.sizing.messages import tables as size_tables
from mooring_core.sizing.verdict import verdict_of
from mooring_core.study import Study, StudyError
from mooring_core.study.labels import labelled
from mooring_core.study.names import in_words, rows_in_words
from mooring_core.study.simulated import note_of
from mooring_core.whole_life import messages as life_words

_OF_THE_OWN_CHAIN = ("integrity", "inspection", "policy", "cracks")
_HEADS = {name: (analysis.title, analysis.question) for name, analysis in ANALYSES.items()}
_HEADS |= {
    "": ("Recommendation", "Which chain to build?"),
    "simulation": ("Simulated loads", "Where do the loads come from?"),
}
Rows = Sequence[Mapping[str, str]]


@dataclass(frozen=True, eq=False)
class Chapter:
    result: Any  # None if the study's inputs allow none
    charts: Mapping[str, go.Figure] = field(default_factory=dict)
    tables: Sequence[Rows] = ()
    notes: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    title: str = ""
    question: str = ""
    subject: str = ""  # the chain that it is about, where that is not the one recommended
    headline: str = ""
    warnings: Sequence[str] = ()


def _design(study: Study, progress: Progress) -> Chapter:
    result = answer("design", study)
    charts = {
        "Cost by safety factor": design_charts.cost_curves(result, fixed=fixed_load_curve(study, result.optimum.grade)),
        "Code checks": check_charts.uses(result.titled_checks),
        "Pf by safety factor": design_charts.failure_curves(result),
    }
    return Chapter(
        result,
        charts,
        [design_rows.comparison(study, result.compared), check_rows(result.titled_checks)],
        (),
        design_words.assumptions(study),
    )


def _sensitivity(study: Study, progress: Progress) -> Chapter:
    result = answer("sensitivity", study)
    charts = {"Effect of each input": sensitivity_charts.input_tornado(result.tornado, study.money)}
    notes = [sensitivity_rows.test_verdict(result.test, study.money)]
    return Chapter(result, charts, [sensitivity_rows.perfect_values(result)], notes, [LOAD_CAVEAT])


def _whole_life(study: Study, progress: Progress) -> Chapter:
    result = answer("whole-life", study, progress)
    title = life_words.TITLES["recommended" if result.recommended else "optimum"]
    charts = {
        "Whole-life cost": life_charts.cost_curves(study, result),
        "Code checks": check_charts.uses(result.titled_checks),
        f"Annual Pf of the {title.lower()}": life_charts.annual_pf(study, result.recommended or result.optimum),
    }
    rows = life_words.design_rows(result.compared | {"current": result.current}, study.money)
    notes = [
        life_words.steel_verdict(result.compared, result.without_inspection, study.money),
        contrasts.with_design(study),
    ]
    return Chapter(result, charts, [rows, check_rows(result.titled_checks)], notes, life_words.assumptions(study))


def _integrity(study: Study, progress: Progress) -> Chapter:
    result = replace(planned(study, progress), influences=influences_of(study))
    charts = {
        "The lines today": integrity_charts.plan_of_pf(study, result),
        "Annual Pf by line": integrity_charts.all_lines(study, result),
        "Annual Pf by plan": integrity_charts.planned_pf(study, result),
    }
    tables, notes = integrity_rows.summary(study, result)
    return Chapter(result, charts, tables, [result.advice, *notes], integrity_words.assumptions(study))


def _inspection(study: Study, progress: Progress) -> Chapter:
    result, money = inspection.analyse(study), study.money
    tables = [
        inspection_words.ranking_rows(result.ranking[:5], money),
        inspection_words.campaign_rows([result.best_campaign or result.campaign], money),
    ]
    notes = [
        inspection_words.verdict(result.best_action, result.prior_cost, result.system_failure_probability, money),
        *result.notes,
    ]
    assumptions = [*inspection_words.assumptions(study), inspection_words.SEARCH_NOTE]
    return Chapter(
        result, {"Where to inspect": inspection_charts.plan_of_value(study, result)}, tables, notes, assumptions
    )


def _policy(study: Study, progress: Progress) -> Chapter:
    result = answer("policy", study)
    result = replace(result, fleet=manage_fleet(study, progress)) if study.policy.lines > 1 else result
    study = with_logged_line(study)[0]
    shown = "to_target" if result.prefers_target else "optimal"
    charts = {
        f"Policy: {policy_words.TITLES[shown].lower()}": policy_charts.regions(study, result, shown),
        "Annual Pf by policy": policy_charts.annual_pf(study, result),
    }
    charts |= {"The line's diameter": policy_charts.diameter_fan(study, result.history)} if result.history else {}
    tables, notes = result.summary()
    return Chapter(result, charts, tables, notes, policy_words.assumptions(study))


def _cracks(study: Study, progress: Progress) -> Chapter:
    result = cracks.analyse(study)
    rows = crack_words.plan_rows([*result.plans, *filter(None, [result.searched_plan])], study.money)
    charts = {"The best target plan": crack_charts.sawtooth(study, result, result.best_plan)}
    return Chapter(result, charts, [rows], result.findings, crack_words.assumptions(study))


def _reliability(study: Study, progress: Progress) -> Chapter:
    result = answer("reliability", study, progress)
    charts = {"Reliability indices": reliability_charts.indices(result)}
    notes = [f"{note.headline} {note.basis}" for note in [note_of(study, "runs")] if note]
    return Chapter(result, charts, [rows_in_words(result.rows, "Case", "Line")], notes, reliability_words.ASSUMPTIONS)


_WRITERS: dict[str, Callable[[Study, Progress], Chapter]] = {
    "design": _design,
    "sensitivity": _sensitivity,
    "whole-life": _whole_life,
    "integrity": _integrity,
    "inspection": _inspection,
    "policy": _policy,
    "cracks": _cracks,
    "reliability": _reliability,
}


def _opening(study: Study, progress: Progress) -> Chapter:
    found = recommendation(study, progress)
    name, supports = overview.subject(found), list(overview.supports(study, found))
    charts = {
        "Cost by diameter": overview_charts.cost_curve(study, found),
        "What its Pf hangs on": overview_charts.drivers(study, found),
    }
    rows = [
        {f"For {name}": one.question, "Answer": labelled(" ".join([one.answer, *one.warnings]))} for one in supports
    ]
    return Chapter(found, charts, [rows], [found.own_verdict], [life_words.probability_note(study)])


def _simulated(study: Study, progress: Progress) -> Chapter:
    found = simulated.simulated_loads(study)
    tables, notes = [simulated.load_rows(study)], list(found.notes if found else ())
    if study.sizes.simulated:
        verdict = verdict_of(study)
        tables, notes = tables + size_tables(verdict), [*notes, verdict.headline]
    return Chapter(found, check_charts.loads_by_diameter(study), tables, notes, SIMULATION_ASSUMPTIONS)


def _contrast(name: str, study: Study) -> list[str]:
    if name not in contrasts.CONTRASTED:
        return []
    return [contrasts.contrast(name, study)]


def chapters(study: Study, progress: Progress = unreported) -> Iterator[Chapter]:
    """The recommendation and then each analysis, but a mooring in service opens with its integrity.

    One that refuses the study gives its message for an answer.
    """
    own = f"For the study's own chain, {study.chain.grade} of {study.chain.diameter_mm:g} mm."
    writers = ({"integrity": _integrity} if study.service.now_years else {}) | {"": _opening}
    writers |= ({"simulation": _simulated} if simulated.simulated_loads(study) else {}) | _WRITERS
    for done, (name, write) in enumerate(writers.items()):

        def within(share: float, done: int = done) -> object:
            return progress((done + share) / len(writers))

        within(0)
        try:
            chapter = write(study, within)
            headline, warnings = chapter.result.headline, chapter.result.warnings
        except StudyError as error:
            chapter, headline, warnings = Chapter(None), "There is no answer for these inputs.", [str(error)]
        yield replace(
            chapter,
            title=_HEADS[name][0],
            question=_HEADS[name][1],
            subject=own if name in _OF_THE_OWN_CHAIN else "",
            headline=in_words(study, headline),
            notes=[*chapter.notes, *_contrast(name, study)],
            assumptions=list(map(labelled, chapter.assumptions)),
            warnings=[in_words(study, labelled(warning)) for warning in warnings],
        )
