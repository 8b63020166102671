"""A chart as a picture that stands alone: title, legend and caption, in a style for slides or papers."""

import textwrap
from dataclasses import dataclass

import plotly.graph_objects as go

from mxcore.plots.chart import Chart, label
from mxcore.plots.style import SERIES

_INK, _SOFT_INK, _GRID = "#1B2430", "#5B6675", "rgba(138,148,163,0.25)"


@dataclass(frozen=True)
class ExportStyle:
    title: str
    width: int
    height: int
    font_size: int
    font: str
    background: str
    png_scale: int


_SANS = "Helvetica, Arial, sans-serif"
EXPORT_STYLES = {
    "slide": ExportStyle("Slide", 1280, 720, 21, _SANS, "white", 3),
    "transparent": ExportStyle("Slide, transparent", 1280, 720, 21, _SANS, "rgba(0,0,0,0)", 3),
    "paper": ExportStyle("Paper", 700, 460, 13, "Times New Roman, Times, serif", "white", 5),
}


def standalone(chart: Chart, style: ExportStyle, caption: str) -> go.Figure:
    size = style.font_size
    figure = go.Figure(chart.figure)
    titles = textwrap.wrap(chart.title, int(style.width / (0.72 * size)))
    captions = textwrap.wrap(caption, int(style.width / (0.39 * size)))
    axis = {
        "gridcolor": _GRID,
        "zerolinecolor": _GRID,
        "linecolor": _SOFT_INK,
        "automargin": True,
        "ticklabelstandoff": size // 3,
    }
    figure.layout.template = {
        "layout": {"colorway": SERIES, "xaxis": axis, "yaxis": axis},
        "data": {"scatter": [{"line": {"width": size / 6}, "marker": {"size": size / 2}}]},
    }
    heading = size * (1.8 * len(titles) + 1.05 * len(captions) + 2)
    figure.update_layout(
        width=style.width,
        height=style.height,
        paper_bgcolor=style.background,
        plot_bgcolor=style.background,
        font={"family": style.font, "size": size, "color": _INK},
        title={
            "text": "<b>" + "<br>".join(map(label, titles)) + "</b>",
            "font": {"size": 1.3 * size},
            "subtitle": {
                "text": "<br>".join(map(label, captions)),
                "font": {"size": 0.75 * size, "color": _SOFT_INK},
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
        margin={"l": 5.5 * size, "r": 2 * size, "t": heading + size, "b": 3 * size},
    )
    return figure
