"""Plans as their reader needs them. Years here count from the start of service."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mooring_core.integrity.planning.courses import Course
from mooring_core.integrity.planning.lines import Mix
from mooring_core.integrity.planning.options import Method
from mooring_core.integrity.planning.prices import inspection_prices, spendable
from mooring_core.integrity.planning.search import Found, search
from mooring_core.integrity.planning.stances import Goal
from mooring_core.integrity.posterior import Posterior, years_left
from mooring_core.integrity.pulse import Pulse
from mooring_core.progress import Progress
from mooring_core.study import Study, StudyError
from mooring_core.wording import significant

EXTENSIONS = (5, 10)


@dataclass(frozen=True)
class Outcome:
    """Of a segment's first inspection. Without one, it has a single outcome."""

    low_mm: float | None  # None where the reading has no such bound
    high_mm: float | None
    probability: float
    replace_years: tuple[float, ...]


@dataclass(frozen=True)
class Care:
    method: Method | None
    inspect_years: tuple[float, ...]
    outcomes: tuple[Outcome, ...]


@dataclass(frozen=True)
class Campaign:
    year: float
    methods: dict[str, Method]  # by segment
    cost: float  # when it is paid, and if all its segments are still there


@dataclass(frozen=True)
class Plan:
    """Costs are expected and discounted to now."""

    replace_now: tuple[str, ...]  # the most urgent first
    campaigns: tuple[Campaign, ...]
    net_value: float  # of its campaigns: the saving on the best plan without any
    segments: dict[str, Care]  # those that are inspected or replaced
    cost: float
    inspection_cost: float
    replacement_cost: float
    failure_cost: float  # by overload and fatigue
    other_cost: float  # of failures from other causes, which no plan changes
    annual_pf: dict[str, tuple[float, ...]]  # by line, over all that could be found
    max_annual_pf: float  # of any line, after its segments' worst findings, each judged alone


@dataclass(frozen=True)
class Extension:
    years: int
    added_cost: float
    plan: Plan


@dataclass(frozen=True)
class Plans:
    cheapest: Plan
    to_target: Plan | None  # None if even a new line is over the target
    extensions: tuple[Extension, ...]  # of the plan that is advised
    lost_to_budget: float  # about what that plan would save with no limit on a campaign
    hopeless_lines: tuple[str, ...]  # those that are over the target even when new
    crack_problem: str  # why no inspection for cracks could be weighed

    @property
    def advised(self) -> Plan:
        return self.to_target or self.cheapest


def _care(course: Course, now: float) -> Care:
    def ages(years: Sequence[int]) -> tuple[float, ...]:
        return tuple(round(now + year, 6) for year in years)

    outcomes = (Outcome(one.low_mm, one.high_mm, one.probability, ages(one.replacements)) for one in course.branches)
    return Care(course.method, ages(np.flatnonzero(course.looks).tolist()), tuple(outcomes))


def _idle(posterior: Posterior, years: int) -> Plan:
    """Here a failure renews its whole line. The search counts each segment's failures alone, which costs more."""
    study, pf, failure = posterior.study, posterior.annual_pf[:, :years], float(posterior.risks(years)[:2].sum())
    other = float(posterior.risks(years)[2])
    by_line = {name: tuple(own) for name, own in zip(study.line_names, pf.tolist(), strict=True)}
    return Plan((), (), 0.0, {}, failure + other, 0.0, 0.0, failure, other, by_line, float(pf.max()))


def _looks(mixes: Sequence[Mix]) -> list[int]:
    """The years with a campaign."""
    return np.flatnonzero(np.any([course.looks for mix in mixes for course in mix.courses], axis=0)).tolist()


def _acts(course: Course) -> bool:
    return bool(course.method or course.branches[0].replacements)


def _mobilisation(posterior: Posterior, mixes: Sequence[Mix]) -> float:
    return posterior.study.service.mobilisation_cost * float(posterior.discounts[_looks(mixes)].sum())


def _merits(posterior: Posterior, mixes: Sequence[Mix], idle: Plan) -> tuple[float, float]:
    """The plan's highest annual Pf and its cost. Without any mixes it is the idle one."""
    if not any(_acts(course) for mix in mixes for course in mix.courses):
        return idle.max_annual_pf, idle.cost
    cost = sum(mix.cost for mix in mixes) + _mobilisation(posterior, mixes) + idle.other_cost
    return max(mix.highest_pf for mix in mixes), cost


def _plan(posterior: Posterior, mixes: Sequence[Mix], idle: Plan) -> Plan:
    study, now, prices = posterior.study, posterior.study.service.now_years, inspection_prices(posterior.study)
    courses = dict(zip(study.segments, (course for mix in mixes for course in mix.courses), strict=bool(mixes)))
    if not (cares := {name: _care(one, now) for name, one in courses.items() if _acts(one)}):
        return idle
    campaigns, mobilisation, (highest, whole) = [], _mobilisation(posterior, mixes), _merits(posterior, mixes, idle)
    for year in _looks(mixes):
        posterior.pulse()
        methods = {name: course.method for name, course in courses.items() if course.method and course.looks[year]}
        cost = study.service.mobilisation_cost + sum(prices[method] for method in methods.values())
        campaigns.append(Campaign(round(now + year, 6), methods, cost))
    inspection = sum(course.inspection_cost for course in courses.values())
    replacement, total = sum(course.replacement_cost for course in courses.values()), sum(mix.cost for mix in mixes)
    at_once = [name for name, one in courses.items() if all(0 in branch.replacements for branch in one.branches)]
    return Plan(
        replace_now=tuple(sorted(at_once, key=lambda name: -significant(courses[name].urgency))),
        campaigns=tuple(campaigns),
        net_value=0.0,
        segments=cares,
        cost=whole,
        inspection_cost=inspection + mobilisation,
        replacement_cost=replacement,
        failure_cost=max(total - inspection - replacement, 0.0),
        other_cost=idle.other_cost,
        annual_pf={name: tuple(mix.annual_pf.tolist()) for name, mix in zip(study.line_names, mixes, strict=True)},
        max_annual_pf=highest,
    )


def _best(posterior: Posterior, found: Mapping[Goal, Found], goal: Goal) -> Plan:
    """Of all that was found for that horizon, since one goal's plan can serve the other too."""
    idle, limit = _idle(posterior, goal.years), posterior.study.consequence.target_annual_pf if goal.to_target else 1

    same = [one for its, one in found.items() if its.years == goal.years]

    def rank(mixes: Sequence[Mix]) -> tuple[float, float]:
        highest, cost = _merits(posterior, mixes, idle)
        return max(highest, limit), cost

    without = min([(), *(one.uninspected for one in same)], key=rank)
    best = _plan(posterior, min([without, *(one.inspected for one in same)], key=rank), idle)
    return replace(best, net_value=rank(without)[1] - best.cost)


def _methods(posterior: Posterior) -> tuple[list[Method], str]:
    """The methods to weigh. One that is over the budget is still weighed, to tell what the budget costs."""
    methods = list(inspection_prices(posterior.study))
    try:
        posterior.fatigue.tables.cracking  # noqa: B018
    except StudyError as error:
        return [method for method in methods if method != "cracks"], str(error)
    return methods, ""


def plans_of(study: Study, progress: Progress) -> Plans:
    years, target = years_left(study), study.consequence.target_annual_pf
    pulse = Pulse(progress)
    posterior = Posterior(study, years + max(EXTENSIONS), pulse=pulse.again)
    when_new = posterior.renewed.overload[:, 0] + posterior.renewed.fatigue[:, 0]
    hopeless = tuple(name for name, pf in zip(study.line_names, when_new, strict=True) if pf > target)
    goals = [Goal(years + more, not hopeless) for more in (0, *EXTENSIONS)]
    methods, problem = _methods(posterior)
    found = search(posterior, {Goal(years, False), *goals}, methods, pulse)
    if any(goal not in found for goal in goals):  # a new line only just holds the target, and no mix does
        hopeless, goals = (study.line_names[int(when_new.argmax())],), [replace(one, to_target=False) for one in goals]
        found = search(posterior, goals, methods, pulse)
    advised, *longer = (_best(posterior, found, goal) for goal in goals)
    unlimited = _plan(posterior, found[goals[0]].unlimited, _idle(posterior, years))
    binds = any(one.cost - study.service.mobilisation_cost > spendable(study) for one in unlimited.campaigns)
    return Plans(
        cheapest=_best(posterior, found, Goal(years, False)),
        to_target=None if hopeless else advised,
        extensions=tuple(
            Extension(more, plan.cost - advised.cost, plan) for more, plan in zip(EXTENSIONS, longer, strict=True)
        ),
        lost_to_budget=max(advised.cost - unlimited.cost, 0.0) * binds,
        hopeless_lines=hopeless,
        crack_problem=problem,
    )
