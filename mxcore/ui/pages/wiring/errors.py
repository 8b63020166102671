"""The Wiring page's error of a run."""

import streamlit as st

from mxcore.plots.wiring.errors import error_chart
from mxcore.ui.widgets import charts
from mxcore.ui.widgets.tiles import tiles
from mxcore.wiring.priced import PricedDesign
from mxcore.wiring.summary import error_headlines, of_worst_circuit


def show(design: PricedDesign, caption: str, provisional: bool) -> None:
    bill = design.hardware
    with st.container(key="wide-errors"):
        left, right = st.columns(2, gap="large", vertical_alignment="center")
    with left:
        tiles(
            of_worst_circuit(error_headlines(bill), len(design.results)),
            key="errors",
            provisional=provisional,
        )
    with right:
        caption = f"{caption} · isolation {bill.setup.marked('isolation_db')}"
        charts.show(error_chart(bill.errors), key="causes", caption=caption, height=200)
