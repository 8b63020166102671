"""The spin-qubit crossbar: play a schedule, try moves by hand, and see how the costs grow."""

import streamlit as st

from mxcore.ui.pages.crossbar import player, results, trends
from mxcore.ui.pages.crossbar.settings import sidebar
from mxcore.ui.widgets import frame
from mxcore.ui.widgets.messages import guard

settings = sidebar()
frame.heading(
    "What does a spin-qubit crossbar cost?",
    "Rows, columns and diagonals of dots share control lines, so qubits must shuttle to be addressed. "
    "Play the schedule, or try moves by hand.",
)
outcome = None
with st.container(), guard():
    outcome = results.outcome(settings)
with st.container(key="wide-crossbar"):
    if outcome:
        left, right = st.columns([13, 8], gap="medium")
        with left:
            player.show(outcome, settings)
        with right:
            results.numbers(outcome)
            results.breakdown(outcome)
with st.container(), guard():
    trends.show()
results.assumptions(outcome)
