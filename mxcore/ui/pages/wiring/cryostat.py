"""The Wiring page's answer: whether the design fits, and what fills the cryostat."""

import streamlit as st

from mxcore.plots.wiring.capacity import capacity_chart
from mxcore.plots.wiring.cryostat import cryostat_chart
from mxcore.ui.widgets import charts
from mxcore.ui.widgets.messages import plain, warnings
from mxcore.ui.widgets.tiles import tiles
from mxcore.wiring.hardware_bill import HardwareBill
from mxcore.wiring.priced import PricedDesign
from mxcore.wiring.summary import (
    broken_limits,
    heat_caption,
    heat_headlines,
    of_worst_circuit,
    ports_note,
    verdict,
)

_HEIGHT = 430


def answer(design: PricedDesign, provisional: bool) -> None:
    bill = design.hardware
    if provisional:
        say, icon = st.info, "hourglass_top"
    elif not bill.heat.fits:
        say, icon = st.error, "thermostat"
    else:
        say, icon = (st.warning, "warning") if broken_limits(bill) else (st.success, "check_circle")
    first = "A first answer, which is being refined. " if provisional else ""
    with st.container(key="verdict"):
        warnings(design.warnings)
        say(plain(first + verdict(bill)), icon=f":material/{icon}:")
    tiles(of_worst_circuit(heat_headlines(bill), len(design.results)), key="heat", provisional=provisional)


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
