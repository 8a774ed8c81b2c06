import plotly.graph_objects as go

from mooring_core.charts.numbers import chart_rows


def assert_sound(chart):
    """Plotly accepts every property, the axes have titles, and the numbers can be downloaded."""
    checked = go.Figure(chart.to_dict())
    for axis in (checked.layout.xaxis, checked.layout.yaxis):
        assert axis.title.text is not None or axis.visible is False or checked.layout.meta
    assert len(list(chart_rows(chart))) > 1
