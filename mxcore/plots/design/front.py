"""Lines against slowdown, for drive lines and for coupler lines."""

from collections.abc import Mapping, Sequence
from math import log10

import pandas as pd
import plotly.graph_objects as go

from mxcore.design.front import Front, Point
from mxcore.phrases import counted, format_share
from mxcore.plots.axes import count_axis
from mxcore.plots.chart import Chart
from mxcore.plots.slowdown import SlowdownAxis, slowdown_text
from mxcore.plots.style import ALERT, BOUND, NEUTRAL, OURS, PAPER, translucent
from mxcore.wiring.coupler_cost import CouplerCost

_BASELINE_COLOURS = {"trivial": NEUTRAL, "checkerboard": PAPER}
_RING = {"symbol": "circle-open", "size": 22, "color": BOUND, "line": {"width": 3}}


def _lines_axis(title: str, counts: Sequence[int]) -> dict:
    span = [log10(min(counts)) - 0.06, log10(max(counts)) + 0.06]
    return count_axis(title, counts, room=1.15) | {"range": span, "fixedrange": True}


def _curve(name: str, points: Sequence[Point | CouplerCost], axis: SlowdownAxis, **look: object) -> dict:
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": name,
        "x": [point.lines for point in points],
        "y": [axis.place(point.ratio) for point in points],
        "hoverinfo": "skip",
    } | look


def _found(
    name: str, points: Sequence[Point | CouplerCost], axis: SlowdownAxis, details: Sequence[str]
) -> dict:
    hover = [
        f"{counted(point.lines, 'line')}: {slowdown_text(point.ratio)} slower<br>{detail}"
        for point, detail in zip(points, details, strict=True)
    ]
    look = {"line": {"color": OURS, "width": 2.5}, "marker": {"size": 11}}
    return _curve(name, points, axis, hovertext=hover, hoverinfo="text", **look)


def front_chart(front: Front, baselines: Mapping[str, Sequence[Point]] | None = None) -> Chart:
    """Only the points of the front can be clicked; each carries its number of lines as x."""
    curves = {"optimized": front.points, **(baselines or {})}
    axis = SlowdownAxis.fitting(
        [front.budget, *(point.ratio for points in curves.values() for point in points)]
    )
    details = [f"Switches of up to {point.grouping.k}; {point.scheduler} scheduler" for point in front.points]
    traces = [
        _curve(
            name.capitalize(),
            points,
            axis,
            mode="lines",
            line={"color": _BASELINE_COLOURS[name], "dash": "dot"},
        )
        for name, points in (baselines or {}).items()
    ]
    traces += [
        _found("Best found", front.points, axis, details),
        _curve(
            "Fewest within the budget", [front.choice], axis, mode="markers", marker=_RING, cliponaxis=False
        ),
    ]
    across = {"xref": "paper", "x0": 0, "x1": 1, "y1": axis.place(front.budget), "layer": "below"}
    budget = {
        "text": f"Budget, {slowdown_text(front.budget)}",
        "textposition": "end",
        "font": {"color": ALERT},
    }
    layout = {
        "xaxis": _lines_axis("Drive lines", [point.lines for point in front.points]),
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
    return Chart("Drive lines against added time", go.Figure(traces, layout), data)


def coupler_cost_chart(costs: Sequence[CouplerCost], drawn: CouplerCost) -> Chart:
    axis = SlowdownAxis.fitting(cost.ratio for cost in (*costs, drawn))
    details = [
        f"{format_share(cost.three_qubit_share or 0, 0)} of three-qubit gates stay possible" for cost in costs
    ]
    traces = [
        _found("Neighbouring stars joined", costs, axis, details),
        _curve("As drawn", [drawn], axis, mode="markers", marker=_RING, cliponaxis=False),
    ]
    layout = {
        "xaxis": _lines_axis("Coupler lines", [cost.lines for cost in (*costs, drawn)]),
        "yaxis": axis.layout(),
    }
    data = pd.DataFrame([*costs, drawn], columns=["lines", "three-qubit share", "added time (ns)", "ratio"])
    data.insert(0, "groups", [*["stars"] * len(costs), "drawn"])
    return Chart("What larger coupler groups cost", go.Figure(traces, layout), data)
