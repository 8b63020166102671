"""Designs side by side: what each needs in lines, and what it costs in time."""

from collections.abc import Sequence
from textwrap import wrap

import pandas as pd
import plotly.graph_objects as go

from mxcore.plots.chart import Chart, label
from mxcore.plots.slowdown import SLOWDOWN_AXIS, slowdown_text
from mxcore.plots.style import ALERT, FAINT, OURS, SERIES
from mxcore.wiring.comparing import PricedDesign

_NAME_WIDTH = 32


def _bars(
    designs: Sequence[PricedDesign], name: str, values: Sequence[float], colour: str, **look: object
) -> dict:
    names = ["<br>".join(map(label, wrap(each.name, _NAME_WIDTH))) for each in designs]
    bar = {"type": "bar", "orientation": "h", "name": name, "y": names, "x": list(values)}
    return (
        bar | {"marker": {"color": colour}, "hoverinfo": "skip", "cliponaxis": False, "textangle": 0} | look
    )


def _layout(title: str, most: float) -> dict:
    return {
        "barmode": "stack",
        "legend": {"traceorder": "normal"},
        "xaxis": {"title": {"text": title}, "range": [0, 1.15 * most or 1], "fixedrange": True},
        "yaxis": {"autorange": "reversed", "fixedrange": True},
    }


def lines_chart(designs: Sequence[PricedDesign]) -> Chart:
    data = pd.DataFrame([{"design": design.name} | design.bill.after._asdict() for design in designs])
    kinds = {"Drive": OURS, "Coupler": SERIES[1], "Select": FAINT}
    inside = {"texttemplate": "%{x}", "textposition": "inside", "insidetextanchor": "middle"}
    traces = [
        _bars(designs, kind, data[f"{kind.lower()}_lines"], colour, **inside)
        for kind, colour in kinds.items()
    ]
    most = max(design.bill.after.all_lines for design in designs)
    return Chart("Lines into the cryostat", go.Figure(traces, _layout("Lines", most)), data)


def slowdown_chart(designs: Sequence[PricedDesign]) -> Chart:
    ratios = [design.result.wiring_ratio for design in designs]
    percent = [100 * (ratio - 1) if ratio < float("inf") else 0 for ratio in ratios]
    bars = _bars(
        designs, "Added time", percent, ALERT, text=list(map(slowdown_text, ratios)), textposition="outside"
    )
    data = pd.DataFrame({"design": [design.name for design in designs], "ratio": ratios})
    return Chart("Time added by sharing lines", go.Figure([bars], _layout(SLOWDOWN_AXIS, max(percent))), data)
