"""The design result as rows of text, for the page and the terminal."""

from collections.abc import Mapping

from mooring_core.design.results import ChainDesign, DesignResult
from mooring_core.wording import amount, probability, size_up


def comparison(result: DesignResult, designs: Mapping[str, ChainDesign]) -> list[dict[str, str]]:
    return [
        {
            "Design": title,
            "Chain": f"{design.grade}, {size_up(design.diameter_mm):g} mm",
            "Safety factor": f"{design.safety_factor:.2f}",
            "Meets code": "yes" if design.safety_factor >= result.code_safety_factor - 1e-6 else "no",
            "Pf": probability(design.failure_probability),
            "System Pf": probability(design.system_failure_probability),
            f"Production ({result.money})": amount(design.production_cost),
            f"Risk ({result.money})": amount(design.risk) if design.risk > 1e-9 else "0",
            f"Total ({result.money})": amount(design.expected_cost),
        }
        for title, design in designs.items()
    ]


def best_of_each_grade(result: DesignResult) -> list[dict[str, str]]:
    return comparison(result, {f"Cheapest {grade}": design for grade, design in result.by_grade.items()})
