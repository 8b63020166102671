"""Show a chart, with its menu for saving it as SVG, PNG or CSV."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from mxcore.plots.chart import LEGEND_ABOVE, MARGIN, Chart
from mxcore.plots.export import EXPORT_STYLES, standalone
from mxcore.tables import csv_bytes
from mxcore.ui.widgets.components import component
from mxcore.ui.widgets.messages import guard, plain

_MENU_WIDTH = 400


def show(
    chart: Chart,
    *,
    key: str,
    caption: str,
    note: str = "",
    height: int = 300,
    controls: Callable[[], None] | None = None,
    **options: Any,
) -> Any:
    """`caption` gives the settings, for exports; `note` is a line of plain text under the title.

    `controls` draws widgets beside the title. `options` go to `st.plotly_chart`, whose result is returned.
    """
    layout = chart.figure.layout
    if layout.legend.orientation is None:
        layout.legend.update(LEGEND_ABOVE)
    if layout.margin.t is None:
        layout.margin = MARGIN
    with st.container(key=f"chart-{key}"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=bool(controls)):
            st.markdown(f"**{plain(chart.title)}**", width="stretch")
            if controls:
                with st.container(
                    horizontal=True, vertical_alignment="center", width="content", key=f"controls-{key}"
                ):
                    controls()
            export_menu(lambda: chart, key=key, caption=caption)
        if note:
            st.caption(plain(note))
        config = {"displayModeBar": False}
        return st.plotly_chart(
            chart.figure, key=key, height=height, config=config, alt=chart.title, **options
        )


def export_menu(make_chart: Callable[[], Chart], *, key: str, caption: str, label: str = "Export") -> None:
    """The menu alone, for a picture that the page draws in another way."""
    with st.container(key=f"controls-export-{key}", width="content"):
        menu = st.popover(
            label, icon=":material/download:", type="tertiary", key=f"export-{key}", on_change="rerun"
        )
    if menu.open:
        with menu.container(width=_MENU_WIDTH), guard():
            _export(make_chart(), key, caption)


def _export(chart: Chart, key: str, caption: str) -> None:
    chosen = st.segmented_control(
        "Style",
        list(EXPORT_STYLES),
        default="slide",
        required=True,
        format_func=lambda name: EXPORT_STYLES[name].title,
        key=f"export-style-{key}",
        width="stretch",
        label_visibility="collapsed",
    )
    style = EXPORT_STYLES[chosen or "slide"]
    name = re.sub(r"[^a-z0-9]+", "-", chart.title.lower()).strip("-")[:60] or "chart"
    figure = standalone(chart, style, caption).to_json()
    component("export")(
        key=f"export-picture-{key}", data={"figure": figure, "name": name, "scale": style.png_scale}
    )
    st.download_button(
        "Data as CSV",
        partial(csv_bytes, chart.data),
        f"{name}.csv",
        "text/csv",
        key=f"export-data-{key}",
        icon=":material/table:",
        on_click="ignore",
        width="stretch",
    )
    # The browser fetches Plotly only once the page has a chart, and this page may have none.
    with st.container(key=f"unseen-{key}"):
        st.plotly_chart({"data": [{"type": "scatter"}]}, key=f"export-loader-{key}")
