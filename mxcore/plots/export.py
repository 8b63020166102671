"""A chart as a picture that stands alone: title, legend and caption, in a style for slides or papers."""

import re
import textwrap
from dataclasses import dataclass

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from mxcore.plots.chart import Chart, label
from mxcore.plots.style import SERIES

MOST_TITLE_CHARACTERS = 200
# Markers, and a line that is thin on a page, grow with the type, or they would vanish on a projector.
_THIN_LINE, _PAGE_FONT = 2.5, 13
_WIDEST_SHAPE = 1.5
"""A chart that is sized by its height needs at most this many times the width."""
_AXIS_LINES = 3
"""Of type: about what the ticks and title of the axis below take from a plot's height."""
_GRID = "rgba(138,148,163,0.25)"
_NOTHING_FROM_OUTSIDE = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)


@dataclass(frozen=True)
class ExportStyle:
    title: str
    width: int
    height: int
    font_size: int
    font: str
    background: str
    png_scale: int
    ink: str = "#1B2430"
    soft_ink: str = "#5B6675"


_SANS = "Helvetica, Arial, sans-serif"
EXPORT_STYLES = {
    "slide": ExportStyle("Slide", 1280, 720, 21, _SANS, "white", 3),
    "dark": ExportStyle("Dark", 1280, 720, 21, _SANS, "#10151C", 3, "#E6EAF0", "#9FA9B8"),
    "transparent": ExportStyle("Transparent", 1280, 720, 21, _SANS, "rgba(0,0,0,0)", 3),
    "paper": ExportStyle("Paper", 700, 460, 13, "Times New Roman, Times, serif", "white", 5),
}


def standalone(chart: Chart, style: ExportStyle, caption: str, title: str | None = None) -> go.Figure:
    """The title is the chart's finding unless one is given."""
    size = style.font_size
    titles = _wrapped(
        (chart.finding if title is None else title)[:MOST_TITLE_CHARACTERS], style.width / (0.72 * size)
    )
    captions = _wrapped(caption, style.width / (0.39 * size))
    heading = size * (1.8 * len(titles) + 1.05 * len(captions) + 2)
    margin = {"l": 5.5 * size, "r": 2 * size, "t": heading + size, "b": 3 * size}
    figure = _sized(chart, style, margin)
    axis = {
        "gridcolor": _GRID,
        "zerolinecolor": _GRID,
        "linecolor": style.soft_ink,
        "automargin": True,
        "ticklabelstandoff": size // 3,
        "title": {"standoff": size * 2 // 3},
    }
    figure.layout.template = {
        "layout": {
            "colorway": SERIES,
            "xaxis": axis,
            "yaxis": axis,
            "annotationdefaults": {"font": {"size": max(0.8 * size, 12)}},
        },
        "data": {"scatter": [{"line": {"width": size / 6}, "marker": {"size": size / 2}}]},
    }
    figure.update_layout(
        width=style.width,
        height=style.height,
        paper_bgcolor=style.background,
        plot_bgcolor=style.background,
        font={"family": style.font, "size": size, "color": style.ink},
        title={
            "text": "<b>" + "<br>".join(map(label, titles)) + "</b>",
            "font": {"size": 1.3 * size},
            "subtitle": {
                "text": "<br>".join(map(label, captions)),
                "font": {"size": 0.75 * size, "color": style.soft_ink},
            },
            "x": 1.5 * size / style.width,
            "y": 1 - (1.2 if len(titles) == 1 else 2.2) * size / style.height,
            "yanchor": "top",
        },
        legend={
            "orientation": "h",
            "x": 0.5,
            "xanchor": "center",
            "xref": "paper",
            "y": 0.02,
            "yanchor": "bottom",
            "yref": "container",
            "font": {"size": 0.9 * size},
        },
        margin=margin,
    )
    return figure


def _sized(chart: Chart, style: ExportStyle, margin: dict[str, float]) -> go.Figure:
    """A copy of the figure, with marks and lines of the right size for the style."""
    size = style.font_size
    width = style.width - margin["l"] - margin["r"]
    height = style.height - margin["t"] - max(margin["b"], _legend_height(chart.figure, size, width))
    if chart.for_height:
        return chart.for_height(int(max(min(height, width / _WIDEST_SHAPE), size))).figure
    figure, growth = go.Figure(chart.figure), max(size / _PAGE_FONT, 1)
    names = figure.layout.yaxis.categoryarray
    row = max((height - _AXIS_LINES * size) / len(names), 1) if names else height
    if row < size:
        figure.update_yaxes(tickfont_size=row)
    for trace in figure.select_traces({"type": "scatter"}):
        if 0 < (trace.line.width or 0) <= _THIN_LINE:
            trace.line.width *= growth
        if isinstance(trace.marker.size, int | float):
            trace.marker.size = min(trace.marker.size * growth, row)
    return figure


def _legend_height(figure: go.Figure, size: int, width: float) -> float:
    """An estimate. A legend too long for one row is set in columns as wide as its longest entry."""
    listed = (trace for trace in figure.data if trace.showlegend and trace.x is not None and len(trace.x))
    entries = [40 + 0.45 * size * len(trace.name or "") for trace in listed]
    rows = 1 if sum(entries) <= width else -(-len(entries) // max(width // max(entries), 1))
    return size * (1.6 * rows + 2)


def _wrapped(text: str, characters: float) -> list[str]:
    """A number stays on the line of its unit."""
    return textwrap.wrap(re.sub(r"(?<=\d) (?=%|[nµm]?s\b|dB)", "\N{NO-BREAK SPACE}", text), int(characters))


def offline_page(title: str, css: str, body: str) -> str:
    """One HTML file with Plotly inside it, which may fetch nothing. `title` and `body` are HTML."""
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_NOTHING_FROM_OUTSIDE}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{css}</style>
<script>{get_plotlyjs()}</script>
</head><body>{body}</body></html>
"""
