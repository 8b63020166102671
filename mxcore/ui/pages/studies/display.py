"""Show one view of a sweep's results."""

from functools import partial
from typing import Any

import streamlit as st

from mxcore.plots.studies.axes import AXES
from mxcore.plots.studies.views import VIEWS, Selection, Table, offered_views
from mxcore.studies.published import CREDIT, PUBLISHED
from mxcore.tables import csv_bytes
from mxcore.ui.pages.studies.settings import StudySettings
from mxcore.ui.runtime import session
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import charts, controls, downloads
from mxcore.ui.widgets.messages import notes, plain

_ASSUMPTIONS = (
    "Each point is a median over seeds, and each band or bar runs between the quartiles. A seed decides the "
    "routing, a random circuit and a random grouping.",
    "The paper's method and mxcore's schedulers run on the same compiled circuits. The former also waits for "
    "two-qubit gates that do not use the line, so it gives upper estimates.",
    "Published medians appear wherever the paper ran the same circuit, chip, k and times. They come from "
    "older versions of Qiskit and MQT Bench, which route differently.",
    CREDIT,
)


def show_results(selection: Selection) -> None:
    settings = session.settings(StudySettings)
    wanted = next(name for name in (settings.view, settings.opening_view, "scaling") if name in VIEWS)
    with st.container(horizontal=True, vertical_alignment="bottom", key="controls-study-view"):
        name = controls.bound(
            st.pills,
            "View",
            wanted,
            offered_views(selection, wanted),
            format_func=lambda name: VIEWS[name].title,
            required=True,
            key=f"study-{settings.place}-view",
        )
        if name != wanted:
            session.save(settings.but(view=name))
        st.space("stretch")
        held = selection.holding(VIEWS[name], _choose)
    caption = held.caption()
    st.caption(plain(caption))
    if (held.rows()["scheduler"] == PUBLISHED).any():
        caption += f" · {CREDIT}"
    panels = remember("study panels", (selection, name, held.held), lambda: list(VIEWS[name].panels(held)))
    if not panels:
        st.info("This study has nothing to show in this view. Choose another.")
    paired = VIEWS[name].side_by_side and len(panels) > 1
    places = st.container(key="wide-study").columns([2, 3], gap="medium") if paired else []
    for index, panel in enumerate(panels):
        key = f"study-{name}-{index}"
        with places[index] if index < len(places) else st.container():
            if isinstance(panel, Table):
                _table(panel, key)
            else:
                charts.show(panel.chart, key=key, caption=caption, note=panel.note, height=panel.height)
    notes(_ASSUMPTIONS)


def _choose(column: str, values: list[Any], suggested: Any) -> Any:
    settings, axis = session.settings(StudySettings), AXES[column]
    value = next((each for each in values if str(each) == settings.held.get(column)), suggested)
    key, width = f"study-{settings.place}-held-{column}", 300 if column == "circuit" else 210
    picked = controls.choice(axis.title, value, values, format_func=axis.name, key=key, width=width)
    # Only what the user picked is stored, so that the suggestion may change as results arrive.
    if picked != value and picked in values:
        session.save(settings.but(held=settings.held | {column: str(picked)}))
    return picked if picked in values else suggested


def _table(table: Table, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(table.title)}**", width="stretch")
        file = downloads.Download("CSV", "table.csv", partial(csv_bytes, table.frame))
        downloads.buttons([file], key=key, look="quiet")
    st.caption(plain(table.note))
    numbers = {
        name: st.column_config.NumberColumn(format="%.3f") for name in table.frame.select_dtypes("number")
    }
    st.dataframe(table.frame, hide_index=True, column_config=numbers, placeholder="–")
