"""The plans as rows of text."""

from mooring_core.integrity import messages
from mooring_core.integrity.analysis import IntegrityResult
from mooring_core.integrity.messages import when, year
from mooring_core.integrity.planning.plans import Care, Outcome, Plan
from mooring_core.study import Study
from mooring_core.wording import amount, counted, listed, probability, some

Rows = list[dict[str, str]]


def cost_rows(study: Study, result: IntegrityResult) -> Rows:
    plans = {"Cheapest": result.cheapest_plan, "Holds the target": result.target_plan}
    return [
        {
            "Plan": title,
            f"Total ({study.money})": amount(plan.cost),
            "Inspection": amount(plan.inspection_cost),
            "Replacement": amount(plan.replacement_cost),
            "Overload and fatigue": amount(round(plan.failure_cost, 5)),
            "Other causes": amount(plan.other_cost),
            "Highest annual Pf": probability(plan.max_annual_pf),
        }
        for title, plan in plans.items()
        if plan
    ]


def _reading(care: Care, outcome: Outcome) -> str:
    low, high = outcome.low_mm, outcome.high_mm
    if low is None and high is None:
        return "Any"
    if care.method == "cracks" and low is None:
        return f"No crack, or under {high:g} mm" if high else "No crack"
    if care.method == "cracks":
        return f"A crack over {low:g} mm" if low else "Any crack"
    return f"Under {high:g} mm" if low is None else f"Over {low:g} mm" if high is None else f"{low:g} to {high:g} mm"


def _action(study: Study, care: Care, outcome: Outcome) -> str:
    first, *again = care.inspect_years or (None,)
    if outcome.replace_years[:1] == (first,):
        return "replace at once"
    steps = [f"inspect again {when(study, again[0])}"] if again else []
    steps += [f"replace {when(study, value)}" for value in outcome.replace_years[:1]]
    return listed(steps) or "keep to the end"


def outcome_rows(study: Study, plan: Plan) -> Rows:
    """Of the next campaign."""
    return [
        {
            "Segment": name,
            "Method": method.capitalize(),
            "Finding": _reading(plan.segments[name], outcome),
            "Chance": probability(outcome.probability),
            "Then": _action(study, plan.segments[name], outcome).capitalize(),
        }
        for name, method in (plan.campaigns[0].methods if plan.campaigns else {}).items()
        for outcome in plan.segments[name].outcomes
    ]


def campaign_verdict(study: Study, plan: Plan) -> str:
    if not plan.campaigns:
        return "No campaign within the budget repays its cost."
    first, later = plan.campaigns[0], len(plan.campaigns) - 1
    gain = f"With the {counted(later, 'campaign')} after it, it saves" if later else "It saves"
    return (
        f"The next campaign is {when(study, first.year)} and costs {amount(first.cost)} {study.money}. "
        f"{gain} a net {amount(plan.net_value)} {study.money} on the best plan without inspection."
    )


def likely_replacements(plan: Plan) -> dict[str, tuple[float, ...]]:
    """After each segment's most likely outcome."""
    likely = {name: max(care.outcomes, key=lambda one: one.probability) for name, care in plan.segments.items()}
    return {name: outcome.replace_years for name, outcome in likely.items() if outcome.replace_years}


def schedule_rows(study: Study, plan: Plan) -> Rows:
    campaigns, replacements = {one.year: one for one in plan.campaigns}, likely_replacements(plan)
    rows, every = [], len(study.segments)
    for value in sorted({*campaigns, *(value for years in replacements.values() for value in years)}):
        inspected = messages.scope(study, campaigns[value], every) if value in campaigns else ""
        replaced = messages.named(study, [name for name, years in replacements.items() if value in years], every)
        rows.append({"Year": year(value), "Inspect": inspected or "–", "Replace, most likely": replaced or "–"})
    return rows


def extension_rows(study: Study, result: IntegrityResult) -> Rows:
    plans = [(0, 0.0, result.advised_plan), *((one.years, one.added_cost, one.plan) for one in result.extensions)]
    rows = []
    for more, added, plan in plans:
        if plan:
            inspected = [name for name, care in plan.segments.items() if care.method]
            methods = some(list(dict.fromkeys(str(plan.segments[name].method) for name in inspected)))
            inspect = f"{messages.named(study, inspected)} for {methods}, in {counted(len(plan.campaigns), 'campaign')}"
            rows.append(
                {
                    "Life": f"{year(result.years[-1] + 1 + more)} years",
                    f"Cost ({study.money})": amount(plan.cost),
                    "Of it upkeep": amount(plan.inspection_cost + plan.replacement_cost),
                    "Added": amount(added) if more else "–",
                    "Inspect": inspect if inspected else "nothing",
                    "Replace, most likely": messages.named(study, list(likely_replacements(plan))) or "nothing",
                    "Highest annual Pf": probability(plan.max_annual_pf),
                }
            )
    return rows


def extension_verdict(study: Study, result: IntegrityResult) -> str:
    costs = listed(f"{one.years} more years cost {amount(one.added_cost)} {study.money}" for one in result.extensions)
    return f"{costs}, {'under the target' if result.target_plan else 'on cost alone'} and with the risk of failures."
