"""The front of a design against each of its limits: a panel for each, over the same numbers of cables."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, floor, log10
from typing import Any, NamedTuple

import pandas as pd

from mxcore.design.advice import Advice
from mxcore.design.cost import FREQUENCIES
from mxcore.design.limits import Limit
from mxcore.design.trials import Trial
from mxcore.design.wording import advice_finding, capital, cost_clauses
from mxcore.phrases import counted
from mxcore.plots.added_time import RING, lines_axis
from mxcore.plots.chart import Chart
from mxcore.plots.slowdown import SlowdownAxis
from mxcore.plots.style import ALERT, BOUND, NEUTRAL, OURS, PAPER, translucent

_GAP = 0.05
_BASELINE_COLOURS = {"trivial": NEUTRAL, "checkerboard": PAPER}
_RULED_OUT = {"type": "rect", "fillcolor": translucent(ALERT, 0.11), "line": {"width": 0}, "layer": "below"}


class _Scale(NamedTuple):
    place: Callable[[float], float]
    """Where a limit's figure lies on its axis."""
    axis: dict[str, Any]


def limits_chart(advice: Advice) -> Chart:
    """Each point carries its number of cables as x."""
    limits = advice.choice.limits.values()
    drawn = [*advice.points, *(trial for curve in advice.baselines.values() for trial in curve)]
    layout: dict[str, Any] = {
        "xaxis": _cables_axis(advice) | {"anchor": _y(len(limits) - 1)},
        "dragmode": False,
        "legend": {"itemclick": False, "itemdoubleclick": False},
    }
    traces, words, shapes, height = [], [], _clash(advice), (1 + _GAP) / len(limits)
    for row, limit in enumerate(limits):
        scale = _SCALES[limit.scale](limit.budget, [trial.value(limit) for trial in drawn], len(limits))
        y, domain = _y(row), [max(1 - (row + 1) * height + _GAP, 0), 1 - row * height]
        name = {"text": limit.axis.replace(" ", "<br>", 1)}
        axis = {"title": name, "domain": domain, "fixedrange": True, "zeroline": False}
        layout[y.replace("y", "yaxis")] = scale.axis | axis
        for trace in _traces(advice, limit, scale):
            traces.append(trace | {"yaxis": y, "showlegend": not row and "name" in trace})
        shapes += [shape | {"yref": y, "layer": "below"} for shape in _region(advice, limit, scale)]
        corner = {
            "xref": "paper",
            "x": 1,
            "xanchor": "right",
            "yref": "paper",
            "y": domain[1],
            "yanchor": "top",
        }
        text = f"{limit.when_over}: over {limit.show(limit.budget)}"
        words.append(corner | {"text": text, "showarrow": False, "font": {"color": ALERT}})
    figure = {"data": traces, "layout": layout | {"annotations": words, "shapes": shapes}}
    title = "What each limit rules out" if advice.setup else "Drive lines against added time"
    return Chart(title, figure, lambda: _data(advice), lambda: advice_finding(advice))


def _data(advice: Advice) -> pd.DataFrame:
    if not advice.baselines:
        return advice.to_frame()
    curves = {"optimized": advice.points, **advice.baselines}
    rows = [(name, t.lines, t.grouping.k, t.ratio, t.scheduler) for name in curves for t in curves[name]]
    return pd.DataFrame(rows, columns=["strategy", "lines", "k", "ratio", "scheduler"])


def _y(row: int) -> str:
    return f"y{row + 1}" if row else "y"


def _cables_axis(advice: Advice) -> dict[str, Any]:
    """Logarithmic where the answer lies among the small numbers. The answer always has a tick."""
    chosen, most = advice.choice.cables, advice.unshared.cables
    marked = [chosen, *([advice.lift.cables] if advice.lift else [])]
    counts = [*marked, most, *(point.cables for point in advice.points)]
    axis = lines_axis("Drive cables" if advice.setup else "Drive lines", counts)
    place: Callable[[float], float] = log10
    if min(marked) > most / 4:
        room = max(0.03 * most, 0.3)
        axis, place = axis | {"type": "linear", "range": [min(counts) - room, most + room]}, float
    ticks: list[int] = []
    for count in counts:
        if all(
            abs(place(count) - place(tick)) > (axis["range"][1] - axis["range"][0]) / 14 for tick in ticks
        ):
            ticks.append(count)
    return axis | {"tickvals": sorted(ticks), "tickangle": 0}


def _region(advice: Advice, limit: Limit, scale: _Scale) -> list[dict[str, Any]]:
    (bottom, top), cables, level = scale.axis["range"], advice.choice.cables, scale.place(limit.budget)
    edge = {"xref": "paper", "x0": 0, "x1": 1, "y0": level}
    dashed = {"type": "line", "y1": level, "line": {"color": ALERT, "dash": "dash", "width": 1.2}}
    shapes = [edge | _RULED_OUT | {"y1": top}, edge | dashed]
    if advice.fits:
        answer = {"type": "line", "x0": cables, "x1": cables, "y0": bottom, "y1": level}
        shapes.append(answer | {"line": {"color": BOUND, "width": 1.5, "dash": "dot"}})
    return shapes


def _clash(advice: Advice) -> list[dict[str, Any]]:
    """The numbers of cables that the tones would allow, but for the chip's frequencies."""
    if not (advice.lift and FREQUENCIES in advice.lift.limits):
        return []
    band = {
        "x0": advice.lift.cables - 0.4,
        "x1": advice.choice.cables - 0.5,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
    }
    label = {"text": "Frequencies clash", "textangle": -90, "textposition": "middle center"}
    return [_RULED_OUT | band | {"fillcolor": translucent(NEUTRAL, 0.18), "label": label}]


def _traces(advice: Advice, limit: Limit, scale: _Scale) -> list[dict[str, Any]]:
    gap = [None]  # a trace with no points would lose its place in the legend

    def trace(points: list[Trial], **look: Any) -> dict[str, Any]:
        xs, ys = [point.cables for point in points], [scale.place(point.value(limit)) for point in points]
        hover = {"hovertext": [_hover(advice, point) for point in points], "hoverinfo": "text"}
        return (
            {"type": "scatter", "mode": "markers", "x": xs or gap, "y": ys or gap, "cliponaxis": False}
            | hover
            | look
        )

    points = list(advice.points)
    over = [point for point in points if limit.name in point.breaks]
    elsewhere = [point for point in points if point.breaks and point not in over]
    traces = [
        trace(
            points, mode="lines", line={"color": translucent(NEUTRAL, 0.7), "width": 1.5}, hoverinfo="skip"
        ),
        trace(
            [p for p in points if not p.breaks], name="Within every limit", marker={"color": OURS, "size": 10}
        ),
        trace(over, name="Over this limit", marker={"color": ALERT, "size": 9, "symbol": "x"}),
    ]
    for name, curve in advice.baselines.items():
        dotted = {"color": _BASELINE_COLOURS[name], "dash": "dot"}
        traces.append(trace(curve, name=name.capitalize(), mode="lines", line=dotted, hoverinfo="skip"))
    if advice.setup:
        traces.append(trace(elsewhere, name="Over another", marker={"color": NEUTRAL, "size": 8}))
    if advice.fits:
        traces.append(trace([advice.choice], name="The answer", marker=RING | {"size": 20}, hoverinfo="skip"))
    return traces


def _hover(advice: Advice, point: Trial) -> str:
    size = f"{counted(point.lines, 'line')} of up to {point.grouping.k}"
    if advice.setup:
        size = f"{counted(point.cables, 'cable')}: {size}"
    estimate = [] if point.final else ["A first estimate, which opening it refines"]
    return "<br>".join([size, *map(capital, cost_clauses(point).values()), *estimate])


def _ratio_scale(budget: float, ratios: list[float], panels: int) -> _Scale:
    scale = SlowdownAxis.fitting([budget, 2.5 * budget - 1.5, *ratios])
    axis = scale.scale()
    if panels > 1 and len(shown := [tick for tick in axis["tickvals"] if tick < axis["range"][1]]) > 5:
        step = 2 if scale.most > 30 * scale.knee else 3
        kept = [0, *range(1, len(shown), step)]
        axis |= {key: [axis[key][index] for index in kept] for key in ("tickvals", "ticktext")}
    return _Scale(scale.place, axis)


def _log_scale(budget: float, values: list[float], panels: int) -> _Scale:
    """In decades, with a lowest step that stands for none at all."""
    level, powers = log10(budget), [log10(value) for value in values if value]
    lowest = max(floor(min([level, *powers]) - 0.2), floor(level) - 3)
    top = max([level + 0.7, *powers]) + 0.35
    decades = range(lowest + 1, ceil(top), 1 + int(top - lowest) // 5)
    axis = {
        "range": [lowest - 0.06 * (top - lowest), top],
        "tickvals": [lowest, *decades],
        "ticktext": [
            "0" if min(powers, default=0) >= lowest else "≈ 0",
            *(f"10<sup>{n}</sup>".replace("-", "−") for n in decades),
        ],
    }
    return _Scale(lambda value: log10(max(value, 10.0**lowest)), axis)


def _share_scale(budget: float, shares: list[float], panels: int) -> _Scale:
    top = 100 * max(1.4 * budget, *(1.25 * share for share in shares))
    return _Scale(lambda share: 100 * share, {"range": [0, top], "nticks": 5})


_SCALES = {"ratio": _ratio_scale, "log": _log_scale, "share": _share_scale}
