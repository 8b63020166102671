"""What every plot returns."""

from __future__ import annotations

import base64
import json
from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.utils import PlotlyJSONEncoder

_LEGEND_ABOVE = {"orientation": "h", "x": 0, "xanchor": "left", "y": 1.01, "yanchor": "bottom"}
_MARGIN = {"l": 0, "r": 10, "t": 30, "b": 0}


class Chart:
    """A figure with what it needs to stand alone. It sets no background, font or text colour of its own.

    A chart that follows every stroke gives its figure as a plain dict, since Plotly's checks cost more than
    the schedule. Its data and its finding are functions, since few visitors export it.
    """

    def __init__(
        self,
        title: str,
        figure: go.Figure | dict[str, Any],
        data: pd.DataFrame | Callable[[], pd.DataFrame],
        finding: Callable[[], str] | None = None,
        *,
        for_height: Callable[[int], Chart] | None = None,
    ) -> None:
        self.title = title
        """Plain text. The short heading above the figure on a page."""
        self._figure = figure
        self._data = data
        self._finding = finding
        self.for_height = for_height
        """Where marks are sized in pixels to fit their spacing: the same chart, for a plot that high."""

    @cached_property
    def finding(self) -> str:
        """Plain text. What the chart shows, as the title of an export. Failing that, the heading."""
        return (self._finding and self._finding()) or self.title

    @property
    def figure(self) -> go.Figure:
        if isinstance(self._figure, dict):
            self._figure = go.Figure(self._figure)
        return self._figure

    @cached_property
    def data(self) -> pd.DataFrame:
        """The numbers drawn, with units in the column names."""
        return self._data() if callable(self._data) else self._data

    def bare(self, title: str | None = None) -> Chart:
        """For a card: with no legend and no margins."""
        figure = self._plain()
        layout = figure["layout"] | {"showlegend": False, "margin": dict.fromkeys("lrtb", 1)}
        return Chart(title or self.title, figure | {"layout": layout}, self._data)

    @cached_property
    def page_json(self) -> str:
        """For Plotly in a browser, which takes its template from the page's theme."""
        figure = self._plain()
        layout = {name: value for name, value in figure["layout"].items() if name != "template"}
        layout["legend"] = _LEGEND_ABOVE | layout.get("legend", {})
        layout["margin"] = _MARGIN | layout.get("margin", {})
        return plotly_json({"data": figure["data"], "layout": layout})

    def _plain(self) -> dict[str, Any]:
        return self._figure if isinstance(self._figure, dict) else self._figure.to_dict()


def plotly_json(part: object) -> str:
    return json.dumps(part, cls=_Encoder, separators=(",", ":"))


class _Encoder(PlotlyJSONEncoder):
    """Arrays of numbers go as bytes."""

    def default(self, obj: Any) -> Any:
        if not (isinstance(obj, np.ndarray) and obj.ndim == 1 and obj.dtype.kind in "fiu" and obj.size):
            return super().default(obj)
        code = "f4" if obj.dtype == np.float32 else "f8"
        return {"dtype": code, "bdata": base64.b64encode(obj.astype(f"<{code}").tobytes()).decode()}


def label(text: object) -> str:
    """A user's text for a Plotly label, which would otherwise be read as HTML or a hover template."""
    return escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")
