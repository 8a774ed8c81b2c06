"""For a mooring in service: the answers that the Overview and the report open with."""

from collections.abc import Iterator

from mooring_core.integrity import IntegrityResult, messages, plan_rows
from mooring_core.report.overview import Support
from mooring_core.study import Study
from mooring_core.wording import amount, listed

_UNITS = ("MPa", "mm/year")
_QUESTIONS = ("What to replace?", "The next campaign?", "Can it stay longer?", "What has the log taught?")


def _replacements(study: Study, result: IntegrityResult) -> str:
    plan = result.advised_plan
    assert plan
    later = [name for name in plan_rows.likely_replacements(plan) if name not in plan.replace_now]
    now = f"Now: {messages.named(study, plan.replace_now) or 'nothing'}."
    return (
        f"{now} Later: "
        f"{messages.named(study, later) or ('only what a finding calls for' if plan.campaigns else 'nothing')}."
    )


def _taught(result: IntegrityResult) -> str:
    changes = {one.quantity: one.after / one.before - 1 for one in result.learned if one.before and one.unit in _UNITS}
    most = sorted((name for name in changes if abs(changes[name]) >= 0.005), key=lambda name: -abs(changes[name]))
    said = [f"{name}: {abs(changes[name]):.0%} {'higher' if changes[name] > 0 else 'lower'}." for name in most[:2]]
    return " ".join(said) or "Nothing that moves the stress or the corrosion."


def supports(study: Study, result: IntegrityResult) -> Iterator[Support]:
    """Of a result with its plan."""
    plan, money = result.advised_plan, study.money
    assert plan
    campaign, costs = (
        plan_rows.campaign_verdict(study, plan),
        listed(amount(one.added_cost) for one in result.extensions),
    )
    if plan.campaigns:
        first = plan.campaigns[0]
        campaign = (
            f"{messages.when(study, first.year).capitalize()}, for {amount(first.cost)} {money}. "
            f"All its campaigns save a net {amount(plan.net_value)} {money}."
        )
    years = listed(one.years for one in result.extensions)
    answers = [_replacements(study, result), campaign, f"{years} more years cost {costs} {money}, with their risk."]
    for question, answer in zip(_QUESTIONS, [*answers, _taught(result)], strict=True):
        yield Support("integrity", question, answer)
