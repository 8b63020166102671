"""The menu that saves a chart as SVG, PNG or CSV."""

import re
from collections.abc import Callable
from contextlib import nullcontext
from typing import Annotated

import streamlit as st
from pydantic import Field

from mxcore.plots.chart import Chart
from mxcore.plots.export import EXPORT_STYLES, MOST_TITLE_CHARACTERS, standalone
from mxcore.tables import csv_bytes
from mxcore.ui.runtime import addresses, session
from mxcore.ui.scenario import Name, PageSettings, Settings
from mxcore.ui.widgets import controls, downloads
from mxcore.ui.widgets.components import component
from mxcore.ui.widgets.messages import guard, plain

_MENU_WIDTH = 420


class OwnTitle(Settings):
    text: Annotated[str, Field(max_length=MOST_TITLE_CHARACTERS)]
    finding: str
    """What the picture showed when it was written."""


class ExportSettings(PageSettings):
    page = "export"
    style: Name = "slide"
    titles: dict[Name, OwnTitle] = {}  # noqa: RUF012, since pydantic copies it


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
            session.perform_clicks()
            _export(make_chart(), key, caption)

    dialog()


def _retitle(key: str, text: str, finding: str) -> OwnTitle | None:
    settings, own = session.settings(ExportSettings), OwnTitle(text=text, finding=finding)
    others = {name: title for name, title in settings.titles.items() if name != key}
    session.save(settings.but(titles=others if text == finding else others | {key: own}))
    return None if text == finding else own


def _export(chart: Chart, key: str, caption: str) -> None:
    settings = session.settings(ExportSettings)
    own = settings.titles.get(key)
    title = controls.text(
        "Title",
        own.text if own else chart.finding,
        lambda entry: entry,
        key=f"saving-title-{key}",
        max_chars=MOST_TITLE_CHARACTERS,
        live=True,
    )
    if title != (own.text if own else chart.finding):
        own = _retitle(key, title, chart.finding)
    if own and own.finding != chart.finding:
        st.caption(plain(f"The picture has changed since you wrote that. It now shows: {chart.finding}"))
        st.button("Use that as the title", on_click=session.on_click(_retitle, key, "", ""))
    chosen = controls.bound(
        st.segmented_control,
        "Style",
        settings.style if settings.style in EXPORT_STYLES else "slide",
        list(EXPORT_STYLES),
        required=True,
        format_func=lambda name: EXPORT_STYLES[name].title,
        key=f"saving-style-{key}",
        width="stretch",
        label_visibility="collapsed",
    )
    if chosen != settings.style:
        session.save(session.settings(ExportSettings).but(style=chosen))
    style = EXPORT_STYLES[chosen]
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
