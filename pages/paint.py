"""The main page: paint a grouping, and see what it costs."""

import streamlit as st

from mxcore.ui.pages.paint import ahead, canvas, downloads, leakage, optimise, results, starts
from mxcore.ui.runtime import live
from mxcore.ui.widgets import frame, pinning, preview, sidebar
from mxcore.ui.widgets.messages import guard


@frame.fragment
def painted() -> None:
    starts.follow()
    scenario = optimise.follow()
    with st.container(key="wide-top"):
        left, right = st.columns([11, 12], gap="medium")

    outcome = None
    with right, guard():
        outcome = live.outcome(scenario)
        if outcome:
            with guard():
                ahead.send(outcome)
            results.numbers(outcome)
    with left:
        canvas.show(scenario, outcome)
    preview.show_so_far()
    if outcome:
        with right, guard():
            results.breakdown(outcome)
        with st.container(), guard():
            leakage.numbers(outcome)
        with st.container(), guard():
            results.schedule(outcome)
    with guard():
        ahead.land(outcome)
    with left:
        with st.container(horizontal=True, vertical_alignment="center", key="controls-drawing", gap="xsmall"):
            starts.menu(scenario)
            optimise.menu(scenario, outcome)
            pinning.button()
            canvas.export_menu(scenario)
        optimise.status(scenario)

    if outcome:
        with st.container(key="wide-charts"):
            cells = [*st.columns(2, gap="large"), *st.columns(2, gap="large")]
        for cell, draw in zip(
            cells, (results.curve, results.seeds, results.waits, results.loads), strict=True
        ):
            with cell, guard():
                draw(outcome)
        optimise.report(scenario)
        downloads.buttons(outcome)
        results.assumptions(outcome)
        live.refine(outcome)


def settings() -> None:
    sidebar.everything()
    leakage.sidebar()


frame.heading(
    "What does sharing drive lines cost?",
    "Qubits of one colour share a line, which drives one at a time. Drag over the chip to regroup them.",
)
frame.settings_and_results(settings, painted)
