"""Why the added time might grow like log k: two simple models, against real schedules."""

import streamlit as st

from mxcore.ui.pages.theory.sections import ASSUMPTIONS, TheorySettings, queue_section, toy_section
from mxcore.ui.runtime import session
from mxcore.ui.widgets import frame, sidebar
from mxcore.ui.widgets.chip_picker import pick_chip
from mxcore.ui.widgets.messages import notes

with st.sidebar:
    pick_chip()
    sidebar.circuit()
    scenario = sidebar.times()
frame.heading("Why would the cost grow like log k?", "The paper's two explanations, beside real schedules.")

settings = toy_section(scenario.device(), session.settings(TheorySettings))
queue_section(scenario, settings)
notes(ASSUMPTIONS)
