"""What every plot returns."""

from dataclasses import dataclass
from html import escape

import pandas as pd
import plotly.graph_objects as go

from mxcore.plots.style import SERIES

LEGEND_ABOVE = {"orientation": "h", "x": 0, "xanchor": "left", "y": 1.01, "yanchor": "bottom"}
MARGIN = {"l": 0, "r": 10, "t": 30, "b": 0}


@dataclass(frozen=True)
class Chart:
    """A figure with what it needs to stand alone. It sets no background, font or text colour of its own."""

    title: str
    """Plain text. Drawn above the figure on a page, and inside it in an export."""
    figure: go.Figure
    data: pd.DataFrame
    """The numbers drawn, with units in the column names."""


def label(text: object) -> str:
    """A user's text for a Plotly label, which would otherwise be read as HTML or a hover template."""
    return escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def quick_figure(traces: list[dict], layout: dict) -> go.Figure:
    """For charts that follow every stroke: Plotly's checks cost more than the schedule. Tests run them."""
    # The default template is large, and is copied several times on its way to the page.
    ready = {"template": {"layout": {"colorway": SERIES}}, "legend": LEGEND_ABOVE | layout.get("legend", {})}
    return go.Figure({"data": traces, "layout": {"margin": MARGIN} | layout | ready}, _validate=False)
