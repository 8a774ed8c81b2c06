import pytest

from mooring_core import design
from mooring_core.charts import design as charts
from mooring_core.charts.numbers import chart_rows, csv_bytes
from tests.charts.checks import assert_sound


@pytest.mark.parametrize("values", [{}, {"chain.diameter_mm": 60}, {"service.corrosion_mm_per_year": 15}])
@pytest.mark.parametrize("against", ["safety_factor", "diameter_mm"])
def test_charts_are_sound_and_frame_every_mark(semi, values, against):
    result, pinned = design.optimise(semi.with_values(values)), design.optimise(semi)
    cost = charts.cost_curves(result, against, pinned)
    for chart in (cost, charts.failure_curves(result, against, pinned), charts.cost_split(result, "R3", against)):
        assert_sound(chart)
    spec = cost.to_dict()
    marks = [trace for trace in spec["data"] if trace["mode"] == "markers"]
    assert len(marks) == 3
    for mark in marks:
        for name in "xy":
            low, high = spec["layout"][f"{name}axis"]["range"]
            assert low <= mark[name][0] <= high


def test_the_csv_holds_the_optimum(semi):
    result = design.optimise(semi)
    rows = list(chart_rows(charts.cost_curves(result)))
    assert rows[0] == ["Series", "Safety factor", "Expected cost (MNOK)"]
    assert ["Cheapest", result.optimum.safety_factor, result.optimum.expected_cost] in rows


def test_text_in_a_csv_is_not_a_formula():
    assert csv_bytes([["=1+1", -2, "a"]]).decode("utf-8-sig") == "'=1+1,-2,a\r\n"
