"""Coupler lines, and the whole bill of the current design."""

import streamlit as st

from mxcore.scheduling.summary import assumptions
from mxcore.ui.pages.wiring import bill, couplers
from mxcore.ui.runtime import live
from mxcore.ui.widgets import frame, messages, pinning, sidebar

stars = couplers.find_stars(sidebar.everything().device())
scenario = couplers.offer_free_stars(stars)
frame.heading(
    "What goes into the cryostat?",
    "Couplers around one qubit can share a line for free. Drag over the couplers to regroup them.",
)
with st.container(key="wide-top"):
    left, right = st.columns([11, 12], gap="medium")
with left:
    couplers.canvas(scenario, stars)

st.subheader("The whole bill", anchor=False)
bill.edit(scenario.device())
outcome = None
with right, messages.guard():
    outcome = live.outcome(scenario)
    if outcome:
        couplers.costs(outcome.result, stars, outcome.caption)
if outcome:
    design = bill.priced(outcome.caption, outcome.result, scenario.drawing)
    bill.show_bill(design.bill)
    with st.container(horizontal=True, key="controls-wiring-files", gap="xsmall"):
        pinning.button()
        bill.downloads(design, "wiring")
    messages.notes([*assumptions(outcome.result), *outcome.result.notes])
