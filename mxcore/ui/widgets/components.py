"""Our own browser components, each made of folders of plain JS and CSS under assets/."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from mxcore.paths import ASSETS

# By the class that each mounts. A folder comes after those whose classes it uses.
_FOLDERS = {
    "ChartView": ("plotly", "chart"),
    "Downloads": ("downloads",),
    "Exporter": ("plotly", "export"),
    "PageRuns": ("connection",),
    "Painter": ("painter",),
    "PaintPanel": ("plotly", "chart", "timeline", "tiles", "painter", "paint"),
    "Player": ("crossbar",),
    "Tiles": ("tiles",),
    "TimelineView": ("plotly", "chart", "timeline"),
}


@cache
def asset_text(*patterns: str) -> str:
    files = (file for pattern in patterns for file in sorted(ASSETS.glob(pattern)))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


@cache
def script(name: str) -> str:
    """Without indents and lines of comment, since every run sends it."""
    lines = asset_text("component.js", *(f"{folder}/*.js" for folder in _FOLDERS[name])).splitlines()
    return "\n".join(line for line in map(str.strip, lines) if line and not line.startswith("//"))


def component(name: str) -> Callable[..., Any]:
    folders = _FOLDERS[name]
    styles = asset_text("component.css", *(f"{folder}/*.css" for folder in folders))
    return st.components.v2.component(
        f"mxcore_{name}",
        js=f'{script(name)}\nexport default entry({name}, "mxcore-{name}");',
        css=f".mxcore-{name} {{\n{styles}}}",
        # Plotly's own styles do not reach into a shadow tree, and a script should find each `data-figure`.
        isolate_styles={"chart", "tiles", "connection"}.isdisjoint(folders),
    )
