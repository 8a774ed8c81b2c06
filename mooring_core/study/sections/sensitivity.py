"""Settings of the sensitivity and value-of-information analyses."""

from typing import Literal

from mooring_core.study.frozen import Number
from mooring_core.study.inputs import Section, cost, entry

Quantity = Literal["load", "corrosion_rate", "service_life"]


class Sensitivity(Section):
    target: Literal["expected_cost", "failure_probability", "safety_factor"] = entry(
        "expected_cost",
        "Effect on",
        "",
        "What the tornado measures. The optimal safety factor is found anew for each bar.",
    )
    design: Literal["optimum", "current"] = entry(
        "optimum",
        "Chain held fixed",
        "",
        "The design whose cost and Pf are followed: the cheapest, or the study's own.",
    )
    spread: Number = entry(0.1, "Spread", "", "Each input is lowered and raised by this share of itself.", 0.001, 0.9)
    test_of: Quantity = entry("corrosion_rate", "Test of", "", "What a test before the design would measure.")
    test_error: Number = entry(
        0.1, "Test error", "", "Standard deviation of the test's reading, as a share of the quantity's mean.", 0, 1000
    )
    test_cost: Number = cost(1, "Price of the test", "Paid before the chain is chosen.")
