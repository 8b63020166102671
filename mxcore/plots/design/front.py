"""The front of a design: drive lines against added time."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from mxcore.design.front import Front, FrontPoint
from mxcore.phrases import counted
from mxcore.plots.added_time import RING, curve_trace, found_trace, lines_axis
from mxcore.plots.chart import Chart
from mxcore.plots.slowdown import SlowdownAxis, slowdown_text
from mxcore.plots.style import ALERT, BOUND, NEUTRAL, PAPER, translucent

_BASELINE_COLOURS = {"trivial": NEUTRAL, "checkerboard": PAPER}


def front_chart(front: Front, baselines: Mapping[str, Sequence[FrontPoint]] | None = None) -> Chart:
    """Only the points of the front can be clicked; each carries its number of lines as x."""
    curves = {"optimized": front.points, **(baselines or {})}
    axis = SlowdownAxis.fitting(
        [front.budget, *(point.ratio for points in curves.values() for point in points)]
    )
    details = [f"Switches of up to {point.grouping.k}; {point.scheduler} scheduler" for point in front.points]
    traces = [
        curve_trace(
            name.capitalize(),
            points,
            axis,
            mode="lines",
            line={"color": _BASELINE_COLOURS[name], "dash": "dot"},
        )
        for name, points in (baselines or {}).items()
    ]
    traces += [
        found_trace("Best found", front.points, axis, details),
        curve_trace(
            "Fewest within the budget", [front.choice], axis, mode="markers", marker=RING, cliponaxis=False
        ),
    ]
    across = {"xref": "paper", "x0": 0, "x1": 1, "y1": axis.place(front.budget), "layer": "below"}
    budget = {
        "text": f"Budget, {slowdown_text(front.budget)}",
        "textposition": "end",
        "font": {"color": ALERT},
    }
    layout = {
        "xaxis": lines_axis("Drive lines", [point.lines for point in front.points]),
        "yaxis": axis.layout(),
        "dragmode": False,
        "legend": {"traceorder": "reversed"},
        "shapes": [
            across | {"type": "rect", "y0": 0, "fillcolor": translucent(BOUND, 0.08), "line": {"width": 0}},
            across
            | {
                "type": "line",
                "y0": across["y1"],
                "line": {"color": ALERT, "dash": "dash", "width": 1.5},
                "label": budget,
            },
        ],
    }
    data = pd.DataFrame(
        [
            (name, point.lines, point.grouping.k, point.ratio, point.scheduler)
            for name, points in curves.items()
            for point in points
        ],
        columns=["strategy", "lines", "k", "ratio", "scheduler"],
    )
    return Chart("Drive lines against added time", go.Figure(traces, layout), data, lambda: _finding(front))


def _finding(front: Front) -> str:
    lines = counted(front.choice.lines, "drive line")
    return f"The fewest found within a budget of {slowdown_text(front.budget)}: {lines}"
