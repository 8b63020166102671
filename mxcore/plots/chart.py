"""What every plot returns."""

from dataclasses import dataclass
from html import escape

import pandas as pd
import plotly.graph_objects as go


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
