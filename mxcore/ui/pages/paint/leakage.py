"""Leakage on the main page: the figures that its numbers rest on, and their boxes."""

from typing import NamedTuple

import streamlit as st

from mxcore.errors import InputError
from mxcore.scheduling.summary import Headline
from mxcore.ui.pages.wiring.settings import WiringSettings
from mxcore.ui.runtime import session
from mxcore.ui.runtime.live import LiveResult
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import PageSettings
from mxcore.ui.widgets import controls, hardware_setup
from mxcore.wiring.hardware_bill import HardwareBill, hardware_bill
from mxcore.wiring.setup import Setup
from mxcore.wiring.summary import cryostat_headline, leakage_headlines


class LeakageSettings(PageSettings):
    page = "leakage"
    rings: bool = False


class LeakageInputs(NamedTuple):
    setup: Setup
    t1_us: float | None
    t2_us: float | None
    rings: bool

    def bill(self, shown: LiveResult) -> HardwareBill:
        return remember("hardware bill", (shown, self.setup), lambda: hardware_bill(shown.result, self.setup))

    def headlines(self, shown: LiveResult) -> list[Headline]:
        bill = self.bill(shown)
        try:
            budget = bill.error_budget(self.t1_us, self.t2_us)
        except InputError:  # the Wiring page, where they were typed, says what is wrong with them
            budget = bill.error_budget()
        return [*leakage_headlines(bill, budget), cryostat_headline(bill)]


def inputs() -> LeakageInputs:
    own = session.settings(WiringSettings)
    rings = session.settings(LeakageSettings).rings
    return LeakageInputs(hardware_setup.current(), own.t1_us, own.t2_us, rings)


def sidebar() -> None:
    with st.sidebar:
        hardware_setup.edit(["isolation_db"], key="paint-setup")
        settings = session.settings(LeakageSettings)
        what = "Ring the qubits that leakage hits hardest, rather than those that wait."
        chosen = controls.bound(st.toggle, "Ring leakage", settings.rings, key="leakage-rings", help=what)
    if chosen != settings.rings:
        session.save(settings.but(rings=chosen))
