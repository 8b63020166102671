"""Curves of added time against a number of lines, for drive lines and coupler lines alike."""

from collections.abc import Sequence
from math import log10
from typing import Protocol

from mxcore.phrases import counted
from mxcore.plots.axes import count_axis
from mxcore.plots.slowdown import SlowdownAxis, slowdown_text
from mxcore.plots.style import BOUND, OURS

RING = {"symbol": "circle-open", "size": 22, "color": BOUND, "line": {"width": 3}}


class LinesAndRatio(Protocol):
    @property
    def lines(self) -> int: ...

    @property
    def ratio(self) -> float: ...


def lines_axis(title: str, counts: Sequence[int]) -> dict:
    span = [log10(min(counts)) - 0.06, log10(max(counts)) + 0.06]
    return count_axis(title, counts, room=1.15) | {"range": span, "fixedrange": True}


def curve_trace(name: str, points: Sequence[LinesAndRatio], axis: SlowdownAxis, **look: object) -> dict:
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": name,
        "x": [point.lines for point in points],
        "y": [axis.place(point.ratio) for point in points],
        "hoverinfo": "skip",
    } | look


def found_trace(
    name: str, points: Sequence[LinesAndRatio], axis: SlowdownAxis, details: Sequence[str]
) -> dict:
    hover = [
        f"{counted(point.lines, 'line')}: {slowdown_text(point.ratio)} slower<br>{detail}"
        for point, detail in zip(points, details, strict=True)
    ]
    look = {"line": {"color": OURS, "width": 2.5}, "marker": {"size": 11}}
    return curve_trace(name, points, axis, hovertext=hover, hoverinfo="text", **look)
