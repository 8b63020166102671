"""Put new texts and figures into the tiles and charts that are on show, before the page catches up."""

from collections.abc import Callable, Mapping
from urllib.parse import urlencode

import streamlit as st

from mxcore.plots.chart import Chart
from mxcore.ui.runtime import previews, session
from mxcore.ui.widgets.components import component

Texts = Mapping[str, str]
"""Plain text, by the CSS selector of its element."""


def send(texts: Texts, charts: Mapping[str, Callable[[], Chart]]) -> None:
    """Before the page draws the same, with `charts` by their keys. Follow that with `land`.

    The result of an edit made in Python does not go ahead, since only the page brings its drawing.
    """
    if not (channel := _channel()):
        return
    channel.number += 1
    if channel.wanted and channel.edition == session.visit().edition:
        channel.send(texts=texts, query=_query())
        channel.send(figures={key: make_chart().page_json for key, make_chart in charts.items()})


def land(texts: Texts) -> None:
    """On every run, after the painter and all that has previews. The page's own content then stands."""
    channel, edition = _channel(), session.visit().edition
    if channel and channel.edition != edition:
        channel.number, channel.edition = channel.number + 1, edition
    where = {"address": channel.address, "number": channel.number} if channel else {"number": 0}
    component("preview")(key="preview", data={**where, "texts": texts, "query": _query()})


def show_so_far() -> None:
    """On a first visit, the browser draws what comes before this call, and only then gets the rest."""
    if (channel := _channel()) and channel.top_to_come:
        component("first_sight")(key="first-sight", data={"address": channel.first_sight_address})
    else:
        st.empty()  # what follows keeps its place, and so is not built anew


def _query() -> str:
    return urlencode(st.query_params.to_dict())


def _channel() -> previews.Channel | None:
    return previews.channels.get(st.context.headers.get(previews.HEADER, ""))
