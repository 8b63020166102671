"""What joining couplers on fewer lines costs."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from mxcore.phrases import format_share
from mxcore.plots.added_time import RING, curve_trace, found_trace, lines_axis
from mxcore.plots.chart import Chart
from mxcore.plots.slowdown import SlowdownAxis
from mxcore.plots.wiring import findings
from mxcore.wiring.coupler_cost import CouplerCost


def coupler_cost_chart(costs: Sequence[CouplerCost], drawn: CouplerCost) -> Chart:
    axis = SlowdownAxis.fitting(cost.ratio for cost in (*costs, drawn))
    details = [
        f"{format_share(cost.three_qubit_share or 0, 0)} of three-qubit gates stay possible" for cost in costs
    ]
    traces = [
        found_trace("Neighbouring stars joined", costs, axis, details),
        curve_trace("As drawn", [drawn], axis, mode="markers", marker=RING, cliponaxis=False),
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
