"""The front of a design against each of its limits: a panel for each, over the same numbers of cables."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, floor, log10
from typing import Any, NamedTuple

from mxcore.design.advice import Advice
from mxcore.design.trials import FREQUENCIES, HEAT, LEAKAGE, TIME, Trial
from mxcore.design.wording import advice_finding
from mxcore.phrases import counted, format_infidelity, format_share
from mxcore.plots.added_time import RING, lines_axis
from mxcore.plots.chart import Chart
from mxcore.plots.slowdown import SlowdownAxis, slowdown_text
from mxcore.plots.style import ALERT, BOUND, NEUTRAL, OURS, translucent
from mxcore.wiring.setup import Setup
from mxcore.wiring.stages import STAGES

_GAP = 0.05
_RULED_OUT = {"type": "rect", "fillcolor": translucent(ALERT, 0.11), "line": {"width": 0}, "layer": "below"}


class _Panel(NamedTuple):
    limit: str
    words: str
    level: float
    place: Callable[[Trial], float]
    axis: dict[str, Any]


def limits_chart(advice: Advice) -> Chart:
    """Each point carries its number of cables as x."""
    panels = [_time(advice)]
    if advice.setup:
        panels += [_leakage(advice, advice.setup), _heat(advice, advice.setup)]
    layout: dict[str, Any] = {
        "xaxis": _cables_axis(advice) | {"anchor": _y(len(panels) - 1)},
        "dragmode": False,
        "legend": {"itemclick": False, "itemdoubleclick": False},
    }
    traces, words, shapes, height = [], [], _clash(advice), (1 + _GAP) / len(panels)
    for row, panel in enumerate(panels):
        y, domain = _y(row), [max(1 - (row + 1) * height + _GAP, 0), 1 - row * height]
        layout[y.replace("y", "yaxis")] = panel.axis | {
            "domain": domain,
            "fixedrange": True,
            "zeroline": False,
        }
        traces += [
            each | {"yaxis": y, "showlegend": not row and "name" in each} for each in _traces(advice, panel)
        ]
        shapes += [shape | {"yref": y, "layer": "below"} for shape in _region(advice, panel)]
        corner = {
            "xref": "paper",
            "x": 1,
            "xanchor": "right",
            "yref": "paper",
            "y": domain[1],
            "yanchor": "top",
        }
        words.append(corner | {"text": panel.words, "showarrow": False, "font": {"color": ALERT}})
    figure = {"data": traces, "layout": layout | {"annotations": words, "shapes": shapes}}
    title = "What each limit rules out" if advice.setup else "Drive lines against added time"
    return Chart(title, figure, advice.to_frame, lambda: advice_finding(advice))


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


def _region(advice: Advice, panel: _Panel) -> list[dict[str, Any]]:
    (bottom, top), cables = panel.axis["range"], advice.choice.cables
    edge = {"xref": "paper", "x0": 0, "x1": 1, "y0": panel.level}
    limit = edge | {"type": "line", "y1": panel.level, "line": {"color": ALERT, "dash": "dash", "width": 1.2}}
    answer = {"type": "line", "x0": cables, "x1": cables, "y0": bottom, "y1": panel.level}
    dotted = {"line": {"color": BOUND, "width": 1.5, "dash": "dot"}}
    return [edge | _RULED_OUT | {"y1": top}, limit, *[answer | dotted] * advice.fits]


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


def _traces(advice: Advice, panel: _Panel) -> list[dict[str, Any]]:
    gap = [None]  # a trace with no points would lose its place in the legend

    def trace(points: list[Trial], **look: Any) -> dict[str, Any]:
        xs, ys = [point.cables for point in points], list(map(panel.place, points))
        hover = {"hovertext": [_hover(advice, point) for point in points], "hoverinfo": "text"}
        return (
            {"type": "scatter", "mode": "markers", "x": xs or gap, "y": ys or gap, "cliponaxis": False}
            | hover
            | look
        )

    points = list(advice.points)
    over = [point for point in points if panel.limit in point.breaks]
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
    if advice.setup:
        traces.append(trace(elsewhere, name="Over another", marker={"color": NEUTRAL, "size": 8}))
    if advice.fits:
        traces.append(trace([advice.choice], name="The answer", marker=RING | {"size": 20}, hoverinfo="skip"))
    return traces


def _hover(advice: Advice, point: Trial) -> str:
    lines = [
        f"{counted(point.lines, 'line')} of up to {point.grouping.k}",
        f"{slowdown_text(point.wiring_ratio)} slower",
    ]
    if advice.setup:
        lines[0] = f"{counted(point.cables, 'cable')}: {lines[0]}"
        warmest = point.warmest
        lines.append(f"Leaks {format_infidelity(point.leakage_per_pulse)} a pulse")
        lines.append(f"{STAGES[warmest.fullest_stage]} {format_share(warmest.fullest_share, 0)} full")
    return "<br>".join(lines)


def _time(advice: Advice) -> _Panel:
    ratios = [advice.budget, 2.5 * advice.budget - 1.5, *(point.wiring_ratio for point in advice.points)]
    scale = SlowdownAxis.fitting(ratios)
    axis: dict[str, Any] = scale.layout() | {"title": {"text": "Added<br>time (%)"}}
    if advice.setup and len(shown := [tick for tick in axis["tickvals"] if tick < axis["range"][1]]) > 5:
        step = 2 if scale.most > 30 * scale.knee else 3
        kept = [0, *range(1, len(shown), step)]
        axis |= {key: [axis[key][index] for index in kept] for key in ("tickvals", "ticktext")}
    words = f"Too slow: over {slowdown_text(advice.budget)}"
    return _Panel(
        TIME, words, scale.place(advice.budget), lambda point: scale.place(point.wiring_ratio), axis
    )


def _leakage(advice: Advice, setup: Setup) -> _Panel:
    """In decades, with a lowest step that stands for none at all."""
    level = log10(setup.max_leakage)
    powers = [log10(point.leakage_per_pulse) for point in advice.points if point.leakage_per_pulse]
    lowest, top = (
        max(floor(min([level, *powers]) - 0.2), floor(level) - 3),
        max([level + 0.7, *powers]) + 0.35,
    )
    decades = range(lowest + 1, ceil(top), 1 + int(top - lowest) // 5)
    axis = {
        "title": {"text": "Leakage<br>per pulse"},
        "range": [lowest - 0.06 * (top - lowest), top],
        "tickvals": [lowest, *decades],
        "ticktext": [
            "0" if min(powers, default=0) >= lowest else "≈ 0",
            *(f"10<sup>{n}</sup>".replace("-", "−") for n in decades),
        ],
    }
    words = f"Leaks too much: over {format_infidelity(setup.max_leakage)}"
    return _Panel(
        LEAKAGE, words, level, lambda point: log10(max(point.leakage_per_pulse, 10.0**lowest)), axis
    )


def _heat(advice: Advice, setup: Setup) -> _Panel:
    top = 100 * max(1.4 * setup.margin, *(1.25 * point.warmest.fullest_share for point in advice.points))
    axis = {"title": {"text": "Fullest<br>stage (%)"}, "range": [0, top], "nticks": 5}
    words = f"Too warm: over {format_share(setup.margin, 0)}"
    return _Panel(HEAT, words, 100 * setup.margin, lambda point: 100 * point.warmest.fullest_share, axis)
