"""The channel pool: M channels that can each reach any qubit."""

import streamlit as st

from mxcore.ui.pages.pool import against_switches, own_circuit, preset
from mxcore.ui.pages.pool.settings import pick_comparison, pick_pool, pick_view
from mxcore.ui.widgets import frame, progress, sidebar
from mxcore.ui.widgets.chip_picker import pick_chip

frame.heading(
    "What if any channel can reach any qubit?",
    "In a pool, each gate takes whichever channel is free. Size one for your circuit, "
    "weigh it against fixed switches, or repeat the published experiment.",
)
settings = pick_view()

if settings.view == "shan":
    st.sidebar.caption("This experiment has its own chips and circuits.")
    preset.show()
else:
    with st.sidebar:
        pick_chip()
        scenario = sidebar.circuit()
        qubits = scenario.device().num_qubits
        if settings.view == "circuit":
            settings = pick_pool(settings, qubits)
        else:
            settings = pick_comparison(settings, scenario.grouping().lines, qubits)
            scenario = sidebar.times()
    circuit = progress.routed_circuit(scenario)
    if circuit is not None and settings.view == "circuit":
        own_circuit.show(scenario, circuit, settings)
    elif circuit is not None:
        against_switches.show(scenario, circuit, settings)
