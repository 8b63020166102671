"""Start the drawing afresh, from a strategy or a file. Either is one undo step."""

import streamlit as st

from mxcore.hardware.grouping_file import read_grouping
from mxcore.hardware.strategies import STRATEGIES
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.messages import guard, plain


def menu(scenario: Scenario) -> None:
    with st.popover("Start from", icon=":material/grid_view:").container(width=400):
        k = controls.count("Qubits per line, k", scenario.k, 1, scenario.device().num_qubits, key="start-k")
        if k != scenario.k:
            _restart(scenario.strategy, k)
            st.rerun()
        with st.container(horizontal=True, gap="xsmall"):
            for name, description in STRATEGIES.items():
                st.button(
                    name.capitalize(),
                    help=description,
                    type="primary" if name == scenario.strategy else "secondary",
                    on_click=session.on_click(_restart, name, k),
                )
        help_text = "Rows of qubit and line as CSV or .xlsx, or a JSON list of lists."
        controls.upload("Or open a grouping", _import, key="grouping-file", help=help_text)
        text = st.text_area("Or paste one", placeholder="[[0, 1, 2], [3, 4]]", key="grouping-text", height=70)
        if st.button("Use this grouping"):
            with guard():
                _import("Pasted grouping", text.encode())
                st.rerun()


def _restart(strategy: str, k: int) -> None:
    restarted = session.scenario().but(strategy=strategy, k=k).restarted()
    session.redraw(strategy=strategy, k=k, drawing=restarted.drawing)


def _import(name: str, data: bytes) -> None:
    scenario = session.scenario()
    device = scenario.device()
    grouping = read_grouping(name, data, device)
    drawing = scenario.drawing.with_lines(grouping)
    if grouping.coupler_groups:
        drawing = drawing.with_coupler_lines(device, grouping.coupler_groups)
    session.redraw(drawing=drawing)
    for note in grouping.notes:
        st.toast(plain(note), duration="long")
