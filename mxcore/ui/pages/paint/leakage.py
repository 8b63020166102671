"""Leakage on the main page: its two controls."""

import streamlit as st

from mxcore.ui.runtime import session
from mxcore.ui.scenario import PageSettings
from mxcore.ui.widgets import controls, hardware_setup


class LeakageSettings(PageSettings):
    page = "leakage"
    rings: bool = False


def sidebar() -> None:
    with st.sidebar:
        hardware_setup.edit(["isolation_db"], key="paint-setup")
        settings = session.settings(LeakageSettings)
        what = "Ring the qubits that leakage hits hardest, rather than those that wait."
        chosen = controls.bound(st.toggle, "Ring leakage", settings.rings, key="leakage-rings", help=what)
    if chosen != settings.rings:
        session.save(settings.but(rings=chosen))
