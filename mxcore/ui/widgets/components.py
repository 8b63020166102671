"""Our own browser components, each a folder of plain JS and CSS under assets/."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from mxcore.paths import ASSETS


@cache
def asset_text(*patterns: str) -> str:
    files = (file for pattern in patterns for file in sorted(ASSETS.glob(pattern)))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def component(folder: str, *, with_plotly: bool = False) -> Callable[..., Any]:
    """The component in assets/`folder`. Its scripts are joined into one module, after the shared ones."""
    # Plotly's own styles do not reach into a shadow tree, and those for our buttons must not leave one.
    is_chart = folder == "chart"
    return st.components.v2.component(
        f"mxcore_{folder}",
        js=asset_text("component.js", *["plotly.js"] * with_plotly, f"{folder}/*.js"),
        css=asset_text(*["component.css"] * (not is_chart), f"{folder}/*.css"),
        isolate_styles=not is_chart,
    )
