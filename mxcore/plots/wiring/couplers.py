"""What joining couplers on fewer lines costs."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from mxcore.phrases import counted, format_share, slowdown_text
from mxcore.plots.added_time import RING, lines_axis
from mxcore.plots.chart import Chart
from mxcore.plots.slowdown import SlowdownAxis
from mxcore.plots.style import OURS
from mxcore.plots.wiring import findings
from mxcore.wiring.coupler_cost import CouplerCost


def coupler_cost_chart(costs: Sequence[CouplerCost], drawn: CouplerCost) -> Chart:
    axis = SlowdownAxis.fitting(cost.ratio for cost in (*costs, drawn))
    joined = {
        "name": "Neighbouring stars joined",
        "mode": "lines+markers",
        "x": [cost.lines for cost in costs],
        "y": [axis.place(cost.ratio) for cost in costs],
        "hovertext": [
            f"{counted(cost.lines, 'line')}: {slowdown_text(cost.ratio)} slower<br>"
            f"{format_share(cost.three_qubit_share or 0, 0)} of three-qubit gates stay possible"
            for cost in costs
        ],
    }
    ring = {"name": "As drawn", "mode": "markers", "x": [drawn.lines], "y": [axis.place(drawn.ratio)]}
    traces = [
        go.Scatter(joined, hoverinfo="text", line={"color": OURS, "width": 2.5}, marker={"size": 11}),
        go.Scatter(ring, hoverinfo="skip", marker=RING, cliponaxis=False),
    ]
    layout = {
        "xaxis": lines_axis("Coupler lines", [cost.lines for cost in (*costs, drawn)]),
        "yaxis": axis.layout(),
    }
    data = pd.DataFrame([*costs, drawn], columns=["lines", "three-qubit share", "added time (ns)", "ratio"])
    data.insert(0, "groups", [*["stars"] * len(costs), "drawn"])
    return Chart(
        "What larger coupler groups cost",
        go.Figure(traces, layout),
        data,
        lambda: findings.coupler_lines(drawn),
    )
