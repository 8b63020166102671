"""Show a chart under its title, beside its menu for saving it."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Literal

import streamlit as st

from mxcore.plots.chart import Chart
from mxcore.plots.style import SERIES
from mxcore.ui.runtime import addresses, session
from mxcore.ui.widgets.components import component
from mxcore.ui.widgets.export import export_menu
from mxcore.ui.widgets.messages import plain

Choose = Literal["point", "range"]


def show(
    chart: Chart,
    *,
    key: str,
    caption: str,
    note: str = "",
    height: int = 300,
    controls: Callable[[], None] | None = None,
    choose: Choose | None = None,
    outdated: bool = False,
) -> None:
    """`caption` gives the settings, for exports; `note` is a line of plain text under the title.

    `controls` draws widgets beside the title. With `choose`, see `newly_chosen`.
    """
    with titled(
        chart.title, None if outdated else lambda: chart, key=key, caption=caption, controls=controls
    ):
        if note:
            st.caption(plain(note))
        plot(chart, key=key, height=height, choose=choose, outdated=outdated)


@contextmanager
def titled(
    title: str,
    make_chart: Callable[[], Chart] | None,
    *,
    key: str,
    caption: str,
    controls: Callable[[], None] | None,
) -> Iterator[None]:
    with st.container(key=f"chart-{key}"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=bool(controls)):
            st.markdown(f"**{plain(title)}**", width="stretch")
            if controls:
                with st.container(
                    horizontal=True, vertical_alignment="center", width="content", key=f"controls-{key}"
                ):
                    controls()
            export_menu(make_chart, key=key, caption=caption)
        yield


def plot(
    chart: Chart,
    *,
    key: str,
    height: int,
    still: bool = False,
    choose: Choose | None = None,
    outdated: bool = False,
) -> None:
    """The figure alone. A `still` one does not answer the pointer."""
    data = chart_data(chart, height, still=still, choose=choose, outdated=outdated)
    component("ChartView")(key=key, data=data, on_chosen_change=lambda: None, on_in_view_change=lambda: None)


def chart_data(chart: Chart, height: int, **options: object) -> dict[str, Any]:
    """For assets/chart/. The options are those of `plot`."""
    figure = {"figure": chart.page_json, "title": chart.title, "height": height}
    return figure | {"colours": SERIES, "plotly": addresses.PLOTLY} | options


def show_in_view(
    make_chart: Callable[[], Chart],
    *,
    key: str,
    caption: str,
    subject: object,
    detail: object = None,
    height: int = 300,
) -> None:
    """A chart that is made again when `detail` changes, and when `subject` does, but only once in view."""
    made: dict[str, tuple[object, object, Chart]] = session.kept("charts", dict)
    outdated = key in made and made[key][0] != subject and not session.component_state(key, "in_view")
    if not outdated and (key not in made or made[key][:2] != (subject, detail)):
        made[key] = subject, detail, make_chart()
    show(made[key][2], key=key, caption=caption, height=height, outdated=outdated)


def newly_chosen(key: str, state: str = "chosen") -> list[float]:
    """Once for each choice: x of the point clicked in a chart, or the ends of the range dragged over."""
    xs = session.new_component_state(key, state).get("xs")
    if isinstance(xs, list) and all(isinstance(x, int | float) and math.isfinite(x) for x in xs):
        return xs
    return []
