"""The state and the plan in words."""

from collections.abc import Iterator, Mapping, Sequence
from typing import get_args

from mooring_core.integrity.planning.options import Method
from mooring_core.integrity.planning.plans import Campaign, Plan, Plans
from mooring_core.integrity.planning.prices import inspection_prices
from mooring_core.integrity.state import LineState
from mooring_core.study import Study
from mooring_core.study.log import NOW, is_synthetic
from mooring_core.wording import amount, counted, listed, probability, significant, some

PROBABILITY_NOTE = (
    "Pf is the probability that a line breaks in a year, given the log and that it has held until then. "
    "The target is for overload and fatigue."
)
LATER_NOTE = "Chain that is put in later is replaced by age alone here. Inspecting it may well cost less."
SEARCH_NOTE = (
    "The search is greedy in two places. Campaigns and their budget go first to the segments that gain most, and each "
    "segment acts on its own findings alone. A cheaper plan may exist. A finding also tells on the other segments, "
    "so enter each campaign and plan again."
)


def year(value: float) -> str:
    return f"{round(value, 1):g}"


def when(study: Study, value: float) -> str:
    return "now" if value <= study.service.now_years + 1e-6 else f"in year {year(value)}"


def weakest(lines: Mapping[str, LineState]) -> str:
    """In the coming year. Of lines that are alike, the first."""
    return max(lines, key=lambda name: significant(lines[name].modelled_pf[0], 6))


def first_over(lines: Mapping[str, LineState]) -> tuple[float | None, list[str]]:
    """The first year in which the target is passed, and by which lines."""
    years = [line.over_target_from_years for line in lines.values() if line.over_target_from_years is not None]
    first = min(years, default=None)
    return first, [name for name, line in lines.items() if years and line.over_target_from_years == first]


def most_urgent(lines: Mapping[str, LineState]) -> str:
    return weakest({name: lines[name] for name in first_over(lines)[1]} or lines)


def headline(study: Study, lines: Mapping[str, LineState]) -> str:
    target, name, (first, names) = probability(study.consequence.target_annual_pf), weakest(lines), first_over(lines)
    today = f"in year {year(study.service.now_years)}" if study.service.now_years else "when new"
    subject = "Every line" if len(lines) > 1 else "The line"
    if first is None:
        peak = max(float(line.modelled_pf.max()) for line in lines.values())
        return (
            f"{subject} stays under the target of {target} to the end of life. Its annual Pf reaches "
            f"{probability(peak)}."
        )
    who = subject if len(names) == len(lines) else some(names, 3) if len(names) <= 3 else f"{len(names)} lines"
    one = len(names) in (1, len(lines))
    if when(study, first) != "now":
        who = who.replace("Every line", "all").replace("The line", "it")
        return f"{subject} meets the target of {target} {today}. Left alone, {who} will exceed it {when(study, first)}."
    pf = probability(float(lines[name].modelled_pf[0]))
    return (
        f"{who} {'is' if one else 'are'} over the target of {target} {today}. The highest annual Pf is {pf}, on {name}."
    )


def named(study: Study, segments: Sequence[str], most: int = 4) -> str:
    """With a whole line under its own name."""
    zones, lines = len(study.inspection.zones), [segment.partition("-")[0] for segment in segments]
    names = list(
        dict.fromkeys(
            f"line {line}" if lines.count(line) == zones else name for name, line in zip(segments, lines, strict=True)
        )
    )
    if len(segments) == len(study.segments) and len(names) > 1:
        return "every line"
    return listed(names) if len(names) <= most else counted(len(segments), "segment")


def scope(study: Study, campaign: Campaign, most: int = 3) -> str:
    """'A1-top for cracks and 5 segments for diameter'."""
    by_method = {
        method: [name for name, own in campaign.methods.items() if own == method] for method in get_args(Method)
    }
    return listed(f"{named(study, names, most)} for {method}" for method, names in by_method.items() if names)


def steps(study: Study, plan: Plan) -> str:
    """What to replace now, and the next thing to do."""
    if not plan.segments:
        return "No replacement pays, and no inspection within the budget."
    at_once = named(study, plan.replace_now) or "nothing"
    if at_once == counted(len(plan.replace_now), "segment"):
        at_once = f"{plan.replace_now[0]} and {len(plan.replace_now) - 1} more segments"
    now = f"Replace {at_once} now."
    later: dict[float, list[str]] = {}
    for name, care in plan.segments.items():
        for value in () if care.method else care.outcomes[0].replace_years:
            later.setdefault(value, []).append(name)
    later = {value: names for value, names in later.items() if when(study, value) != "now"}
    parts = [(value, f"Replace {named(study, later[value])} {when(study, value)}.") for value in sorted(later)[:1]]
    parts += [(one.year, f"Inspect {scope(study, one)} {when(study, one.year)}.") for one in plan.campaigns[:1]]
    ending = [] if plan.campaigns else ["No inspection within the budget pays."]
    return " ".join([now, *(text for _, text in sorted(parts)), *ending])


def advice(study: Study, plans: Plans) -> str:
    plan, text = plans.advised, steps(study, plans.advised)
    if not plan.segments:
        return text
    upkeep = f"{amount(plan.inspection_cost + plan.replacement_cost)} {study.money}"
    if plans.to_target:
        return f"{text} Holding the target to the end of life takes {upkeep} of upkeep."
    return f"{text} This is the cheapest plan, with {upkeep} of upkeep, and does not hold the target."


def plan_warnings(study: Study, plans: Plans) -> Iterator[str]:
    plan, money = plans.advised, study.money
    if plans.hopeless_lines:
        yield (
            f"No plan can hold the target of {probability(study.consequence.target_annual_pf)}: even with new chain, "
            f"{named_lines(study, plans.hopeless_lines)} would be over it. That takes a stronger chain. The plan goes "
            f"by cost alone, and lets the annual Pf reach {probability(plan.max_annual_pf)}."
        )
    if plans.lost_to_budget > 0.05 * (plan.cost - plan.other_cost):
        yield (
            f"inspection.budget: {amount(study.inspection.budget)} {money} a campaign holds the plan back. With no "
            f"limit it would cost about {amount(plans.lost_to_budget, 2)} {money} less."
        )
    if plans.crack_problem:
        yield f"The plan weighs no inspection for cracks, since their model has no answer. {plans.crack_problem}"


def named_lines(study: Study, lines: Sequence[str]) -> str:
    return "every line" if len(lines) == study.system.lines > 1 else some(lines, 4)


def log_note(study: Study) -> str:
    log, now = study.service.log, year(study.service.now_years)
    if not log:
        return (
            f"The log is empty, so this knows only that the chain has lasted {now} years."
            if study.service.now_years
            else "The mooring is new, and its log is empty."
        )
    kind = "the example's synthetic log" if all(map(is_synthetic, log)) else "the log"
    later = " The mooring's age follows the last entry, so raise it if today is later." * study.follows(NOW)
    return f"From {counted(len(log), 'row')} of {kind}.{later}"


def assumptions(study: Study) -> list[str]:
    prices = listed(f"{amount(price, 2)} for {method}" for method, price in inspection_prices(study).items())
    return [
        PROBABILITY_NOTE,
        "The network joins Rindal's corrosion and overload, Mendoza et al.'s pitting and fatigue, and Mathisen's crack "
        "detection. None of the papers joins them; we do.",
        "All segments share one stress and the zones' temperatures, and a zone's corrosion rates are correlated. So a "
        "finding on one line moves the others, and so does every year that the chain has lasted.",
        "A crack finding stands for the whole segment, and a pit for its deepest. Only new chain removes a crack.",
        "Fatigue goes with the pits, and not with the loss of diameter. Readings are averaged into one diameter for a "
        "segment, so local wear is beyond the model.",
        "Storms that were survived, and overloads that were not, tell the model nothing about loads or strength.",
        f"Other causes, such as faults of welds, connectors and installation, start from an assumed "
        f"{study.integrity.other_causes_per_year:g} per line and year. They count in costs and expected failures, but "
        "not against the target. No plan changes them.",
        "The system's Pf takes lines as independent, and each failure as leading on to the loss of station with its "
        "own probability.",
        f"In {study.money}, a campaign costs {amount(study.service.mobilisation_cost, 2)} and, for each segment, "
        f"{prices}. A new segment costs {amount(study.inspection.replace_cost)}. Costs are discounted to now.",
        "A segment is inspected by one method: its diameter or its pits once, or for cracks at a fixed interval.",
        LATER_NOTE,
        SEARCH_NOTE,
        "Surveys that class or the authorities ask for come on top.",
    ]
