"""Charts side by side, in columns of equal width."""

from collections.abc import Mapping
from typing import Literal

import streamlit as st

from mxcore.plots.chart import Chart
from mxcore.ui.widgets import charts


def chart_row(
    by_key: Mapping[str, Chart],
    *,
    key: str,
    caption: str,
    height: int,
    gap: Literal["medium", "large"] = "large",
) -> None:
    with st.container(key=f"wide-{key}"):
        cells = st.columns(len(by_key), gap=gap)
    for cell, (chart_key, chart) in zip(cells, by_key.items(), strict=True):
        with cell:
            charts.show(chart, key=chart_key, caption=caption, height=height)
