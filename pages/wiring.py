"""Coupler lines, and the whole bill of the current design."""

import streamlit as st

from mxcore.scheduling.summary import assumptions
from mxcore.ui.pages.paint import downloads
from mxcore.ui.pages.wiring import bill, couplers
from mxcore.ui.runtime import live
from mxcore.ui.widgets import frame, messages, sidebar

sidebar.everything()
scenario = couplers.offer_free_stars()
frame.heading(
    "What goes into the cryostat?",
    "Couplers around one qubit can share a line for free. Drag over the couplers to regroup them.",
)
with st.container(key="wide-top"):
    left, right = st.columns([11, 12], gap="medium")
with left:
    couplers.canvas(scenario)

st.subheader("The whole bill", anchor=False)
bill.edit(scenario.device())
outcome = None
with right, messages.guard():
    outcome = live.outcome(scenario)
    if outcome:
        couplers.costs(outcome.result, outcome.caption)
if outcome:
    design = bill.priced(outcome.caption, outcome.result, scenario.drawing)
    bill.show_bill(design.bill)
    with st.container(horizontal=True, key="controls-wiring-files", gap="xsmall"):
        downloads.pin_button(scenario)
        bill.downloads(design, "wiring")
    messages.notes([*assumptions(outcome.result), *outcome.result.notes])
