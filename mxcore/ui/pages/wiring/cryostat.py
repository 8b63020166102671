"""The Wiring page's answer: whether the design fits, and what fills the cryostat."""

import streamlit as st

from mxcore.plots.wiring.capacity import capacity_chart
from mxcore.plots.wiring.cryostat import cryostat_chart
from mxcore.ui.widgets import charts
from mxcore.ui.widgets.messages import plain
from mxcore.ui.widgets.tiles import tiles
from mxcore.wiring.hardware_bill import HardwareBill
from mxcore.wiring.summary import heat_caption, heat_headlines, ports_note, verdict

_HEIGHT = 430


def answer(bill: HardwareBill, provisional: bool) -> None:
    if not bill.heat.fits:
        say, icon = st.error, "thermostat"
    else:
        say, icon = (st.success, "check_circle") if bill.leakage.within_budget else (st.warning, "warning")
    say(plain(verdict(bill)), icon=f":material/{icon}:")
    tiles(heat_headlines(bill), key="heat", provisional=provisional)


def pictures(bill: HardwareBill, caption: str) -> None:
    caption = f"{caption} · {heat_caption(bill.setup)}"
    standing = bill.setup.provenance("cooling_w").standing
    with st.container(key="wide-cryostat"):
        left, right = st.columns([3, 2], gap="large")
    with left:
        note = f"Plates give their cooling power ({standing}). {ports_note(bill)}"
        charts.show(cryostat_chart(bill), key="cryostat", caption=caption, note=note, height=_HEIGHT)
    with right:
        note = "Scaled from this chip's loads per qubit, with its coupler lines as drawn."
        charts.show(capacity_chart(bill), key="capacity", caption=caption, note=note, height=_HEIGHT)
