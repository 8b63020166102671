"""The menu that saves a chart as SVG, PNG or CSV."""

import re
from collections.abc import Callable

import streamlit as st

from mxcore.plots.chart import Chart
from mxcore.plots.export import EXPORT_STYLES, MOST_TITLE_CHARACTERS, standalone
from mxcore.tables import csv_bytes
from mxcore.ui.runtime.static_files import PLOTLY_ADDRESS
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.components import component
from mxcore.ui.widgets.messages import guard

_MENU_WIDTH = 420


def export_menu(make_chart: Callable[[], Chart] | None, *, key: str, caption: str) -> None:
    """The menu stays empty while there is no chart to make."""
    menu = st.popover(
        "Export", icon=":material/download:", type="tertiary", key=f"export-{key}", on_change="rerun"
    )
    if menu.open and make_chart:
        with menu.container(width=_MENU_WIDTH), guard():
            _export(make_chart(), key, caption)


def _export(chart: Chart, key: str, caption: str) -> None:
    # A new finding replaces the user's title, whose numbers would no longer be the picture's.
    title = controls.bound(
        st.text_input,
        "Title",
        chart.finding,
        key=f"saving-title-{key}",
        max_chars=MOST_TITLE_CHARACTERS,
        live=True,
    )
    chosen = st.segmented_control(
        "Style",
        list(EXPORT_STYLES),
        default="slide",
        required=True,
        format_func=lambda name: EXPORT_STYLES[name].title,
        key=f"saving-style-{key}",
        width="stretch",
        label_visibility="collapsed",
    )
    style = EXPORT_STYLES[chosen or "slide"]
    name = re.sub(r"[^a-z0-9]+", "-", chart.title.lower()).strip("-")[:60] or "chart"
    figure = standalone(chart, style, caption, title).to_json()
    component("export", with_plotly=True)(
        key=f"saving-picture-{key}",
        data={
            "figure": figure,
            "title": title,
            "name": name,
            "scale": style.png_scale,
            "plotly": PLOTLY_ADDRESS,
        },
    )
    st.download_button(
        "Data as CSV",
        lambda: csv_bytes(chart.data),
        f"{name}.csv",
        "text/csv",
        key=f"saving-data-{key}",
        icon=":material/table:",
        on_click="ignore",
        width="stretch",
    )
