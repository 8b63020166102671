"""The menu that saves a chart as SVG, PNG or CSV."""

import re
from collections.abc import Callable
from contextlib import nullcontext

import streamlit as st

from mxcore.plots.chart import Chart
from mxcore.plots.export import EXPORT_STYLES, MOST_TITLE_CHARACTERS, standalone
from mxcore.tables import csv_bytes
from mxcore.ui.runtime import addresses, session
from mxcore.ui.widgets import controls, downloads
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


def export_dialog(
    make_chart: Callable[[], Chart], *, key: str, caption: str, on_close: Callable[[], None]
) -> None:
    """For a chart inside a component, where no menu of Streamlit's can stand."""

    @st.dialog("Export", on_dismiss=on_close)
    def dialog() -> None:
        # Streamlit runs a dialog alone when one of its widgets changes.
        with nullcontext() if session.has_turn() else session.turn(), guard():
            _export(make_chart(), key, caption)

    dialog()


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
    component("Exporter")(
        key=f"saving-picture-{key}",
        data={
            "figure": figure,
            "title": title,
            "name": name,
            "scale": style.png_scale,
            "plotly": addresses.PLOTLY,
        },
    )
    table = downloads.Download("Data as CSV", f"{name}.csv", lambda: csv_bytes(chart.data))
    downloads.buttons([table], key=f"saving-data-{key}", look="column")
