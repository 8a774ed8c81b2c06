"""What a report says about each analysis."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import plotly.graph_objects as go

from mooring_core import cracks, inspection
from mooring_core.analyses import ANALYSES, answer
from mooring_core.charts import cracks as crack_charts
from mooring_core.charts import design as design_charts
from mooring_core.charts import inspection as inspection_charts
from mooring_core.charts import policy as policy_charts
from mooring_core.charts import reliability as reliability_charts
from mooring_core.charts import sensitivity as sensitivity_charts
from mooring_core.charts import whole_life as life_charts
from mooring_core.cracks import messages as crack_words
from mooring_core.design import messages as design_words
from mooring_core.design import rows as design_rows
from mooring_core.inspection import messages as inspection_words
from mooring_core.policy import messages as policy_words
from mooring_core.policy.fleet import manage_fleet
from mooring_core.progress import Progress, unreported
from mooring_core.reliability import messages as reliability_words
from mooring_core.sensitivity import rows as sensitivity_rows
from mooring_core.sensitivity.information import LOAD_CAVEAT
from mooring_core.study import Study, StudyError
from mooring_core.whole_life import messages as life_words

CAVEAT = "This is decision support, not a code check."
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
    headline: str = ""
    warnings: Sequence[str] = ()


def _design(study: Study, progress: Progress) -> Chapter:
    result = answer("design", study)
    charts = {
        "Cost by safety factor": design_charts.cost_curves(result),
        "Pf by safety factor": design_charts.failure_curves(result),
    }
    return Chapter(
        result, charts, [design_rows.comparison(result, result.compared)], (), design_words.assumptions(study)
    )


def _sensitivity(study: Study, progress: Progress) -> Chapter:
    result = answer("sensitivity", study)
    charts = {"Effect of each input": sensitivity_charts.input_tornado(result.tornado, study.money)}
    notes = [sensitivity_rows.test_verdict(result.test, study.money)]
    return Chapter(result, charts, [sensitivity_rows.perfect_values(result)], notes, [LOAD_CAVEAT])


def _whole_life(study: Study, progress: Progress) -> Chapter:
    result = answer("whole-life", study, progress)
    charts = {
        "Whole-life cost": life_charts.cost_curves(study, result),
        "Annual Pf of the cheapest": life_charts.annual_pf(study, result.optimum),
    }
    rows = life_words.design_rows(result.compared | {"current": result.current}, study.money)
    notes = [life_words.steel_verdict(result.compared, result.without_inspection, study.money)]
    return Chapter(result, charts, [rows], notes, life_words.assumptions(study))


def _inspection(study: Study, progress: Progress) -> Chapter:
    result, money = inspection.analyse(study), study.money
    tables = [
        inspection_words.ranking_rows(result.ranking[:5], money),
        inspection_words.campaign_rows([result.best_campaign or result.campaign], money),
    ]
    notes = [inspection_words.verdict(result.best_action, result.prior_cost, result.system_failure_probability, money)]
    assumptions = [*inspection_words.assumptions(study), inspection_words.SEARCH_NOTE]
    return Chapter(
        result, {"Where to inspect": inspection_charts.plan_of_value(study, result)}, tables, notes, assumptions
    )


def _policy(study: Study, progress: Progress) -> Chapter:
    result = answer("policy", study)
    result = replace(result, fleet=manage_fleet(study, progress)) if study.policy.lines > 1 else result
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
    return Chapter(result, charts, [reliability_words.result_rows(result.cases)], (), reliability_words.ASSUMPTIONS)


_WRITERS: dict[str, Callable[[Study, Progress], Chapter]] = {
    "design": _design,
    "sensitivity": _sensitivity,
    "whole-life": _whole_life,
    "inspection": _inspection,
    "policy": _policy,
    "cracks": _cracks,
    "reliability": _reliability,
}


def default_inputs_note(name: str, study: Study) -> list[str]:
    """A study that is about something else still gets an answer here, which must not pass for its own."""
    own = getattr(study, name, None) if name in ("inspection", "cracks") else None
    return [f"The study's {name} inputs are all at their defaults."] if own and own == type(own)() else []


def chapters(study: Study, progress: Progress = unreported) -> Iterator[Chapter]:
    """An analysis that refuses the study gives its message in place of an answer."""
    for done, (name, write) in enumerate(_WRITERS.items()):

        def within(share: float, done: int = done) -> object:
            return progress((done + share) / len(_WRITERS))

        within(0)
        try:
            chapter = write(study, within)
            words = chapter.result.headline, [*chapter.result.warnings, *default_inputs_note(name, study)]
        except StudyError as error:
            chapter, words = Chapter(None), ("There is no answer for these inputs.", [str(error)])
        yield replace(
            chapter, title=ANALYSES[name].title, question=ANALYSES[name].question, headline=words[0], warnings=words[1]
        )
