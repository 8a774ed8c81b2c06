"""The whole-life analysis in words and in rows of text."""

from collections.abc import Iterator, Mapping

from mooring_core.study import Study
from mooring_core.whole_life.search import LifeDesign
from mooring_core.wording import amount, probability

TITLES = {
    "optimum": "Cheapest",
    "code_optimum": "To code",
    "target_optimum": "Under the target",
    "current": "Your chain",
}
PROBABILITY_NOTE = "Pf is annual and for one line, from overload and fatigue together, under its policy."


def headline(study: Study, optimum: LifeDesign, code: LifeDesign | None, target: LifeDesign | None) -> str:
    def extra(design: LifeDesign | None) -> str:
        if design is None:
            return "is out of range"
        more = design.expected_cost - optimum.expected_cost
        return f"costs {amount(more, 2)} more" if more > 1e-6 else "costs no more"

    return (
        f"{optimum.grade} of {optimum.diameter_mm:.0f} mm is cheapest for life: {amount(optimum.expected_cost)} "
        f"{study.money} at safety factor {optimum.safety_factor:.2f}. Meeting the code {extra(code)}, and the annual "
        f"target {extra(target).removeprefix('costs ' if code else '')}."
    )


def warnings(study: Study, optimum: LifeDesign, code: LifeDesign | None, target: LifeDesign | None) -> Iterator[str]:
    low, high = study.design.diameter_range_mm
    inside = [low * (1 + 1e-6) < design.diameter_mm < high * (1 - 1e-6) for design in (optimum, code, target) if design]
    if not (code and target):
        missed = "the annual target" if code else "the code's safety factor" if target else "the code or the target"
        yield f"No chain of {low:g} to {high:g} mm meets {missed}. Widen the diameters to search, or check the loads."
    elif not all(inside):
        yield f"An answer sits on the edge of the diameters searched ({low:g} to {high:g} mm). Widen them."
    if optimum.max_annual_pf > 0.05:
        yield f"Its annual Pf reaches {probability(optimum.max_annual_pf)}. Check the loads and the fatigue stress."


def assumptions(study: Study) -> list[str]:
    design = study.design
    series = (
        f"The weakest of {design.links_in_series:,} links counts, and strengths are drawn anew each year."
        if design.links_in_series > 1 and design.link_correlation < 1
        else "The series effect is off: only one link counts, which makes the safety factor too low."
    )
    return [
        PROBABILITY_NOTE,
        f"The lines are independent, and each meets the full annual load in kN: {study.loads.annual_kn}.",
        series,
        f"The fatigue stress is for your chain of {study.chain.diameter_mm:g} mm, scaled by the nominal section. "
        "Grade does not help against fatigue.",
        "Damage grows with each zone's mean corrosion level, independently of the loss of diameter. "
        "Inspections measure the diameter only. Replacement resets both.",
        f"Overload leads to system failure with chance {design.system_failure_given_line:g}, and a fatigue break "
        f"with {study.whole_life.system_failure_given_fatigue:g}. Both are assumed, and service goes on afterwards."
        if study.whole_life.escalation
        else "Escalation to system failure is off.",
        "A replacement costs the same for any chain. Risk aversion and correlated lines apply on the Design page only.",
    ]


def steel_verdict(designs: Mapping[str, LifeDesign], blind: Mapping[str, LifeDesign | None], money: str) -> str:
    savings = {
        name: other.expected_cost - design.expected_cost for name, design in designs.items() if (other := blind[name])
    }
    name = max(savings, key=savings.__getitem__)
    ours, other = designs[name], blind[name]
    if other is None or savings[name] < 1e-3 * ours.expected_cost:
        return "Inspection replaces no steel here: none of the three answers gains from it."
    goal = {"optimum": "For the cheapest design", "code_optimum": "To code"}.get(name, "Under the annual target")
    tonnes = other.steel_tonnes - ours.steel_tonnes
    steel = f"replaces {amount(tonnes, 2)} tonnes of steel" if tonnes > 0.5 else "replaces no steel"
    return f"{goal}, inspection {steel} and saves {amount(savings[name], 2)} {money}."


def design_rows(designs: Mapping[str, LifeDesign], money: str) -> list[dict[str, str]]:
    return [
        {
            "Design": TITLES[name],
            "Chain": f"{design.grade}, {design.diameter_mm:.1f} mm",
            "Safety factor": f"{design.safety_factor:.2f}",
            "Highest annual Pf": probability(design.max_annual_pf),
            f"Production ({money})": amount(design.production_cost),
            f"Running ({money})": amount(round(design.expected_cost - design.production_cost, 4)),
            f"Total ({money})": amount(design.expected_cost),
            "Policy": str(design.rule),
        }
        for name, design in designs.items()
    ]
