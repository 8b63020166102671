"""Leakage on the main page. It follows every stroke, so its numbers are one element."""

from html import escape
from typing import Any

import streamlit as st

from mxcore.errors import InputError
from mxcore.scheduling.summary import Headline
from mxcore.ui.pages.wiring.settings import WiringSettings
from mxcore.ui.runtime import session
from mxcore.ui.runtime.live import Outcome
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import PageSettings
from mxcore.ui.widgets import controls, hardware_setup
from mxcore.wiring.hardware_bill import HardwareBill, hardware_bill
from mxcore.wiring.summary import cryostat_headline, leakage_headlines


class LeakageSettings(PageSettings):
    page = "leakage"
    rings: bool = False


def _bill(outcome: Outcome) -> HardwareBill:
    setup = hardware_setup.current()
    return remember("hardware bill", (outcome, setup), lambda: hardware_bill(outcome.result, setup))


def rings(outcome: Outcome | None) -> dict[str, Any]:
    """For the painter, in place of the rings for waiting. Empty unless they were asked for."""
    if not (outcome and session.settings(LeakageSettings).rings):
        return {}
    return {
        "heat": _bill(outcome).leakage.worst_hit.tolist(),
        "legend": "Red rings: the qubits that leakage hits hardest",
    }


def _headlines(outcome: Outcome) -> list[Headline]:
    bill, own = _bill(outcome), session.settings(WiringSettings)
    try:
        budget = bill.error_budget(own.t1_us, own.t2_us)
    except InputError:  # the Wiring page, where they were typed, says what is wrong with them
        budget = bill.error_budget()
    return [*leakage_headlines(bill, budget), cryostat_headline(bill)]


def numbers(outcome: Outcome) -> None:
    cells = "".join(
        f"<div><span>{escape(label)}</span> <b>{escape(value)}</b><small>{escape(explanation)}</small></div>"
        for label, value, explanation in _headlines(outcome)
    )
    st.html(f'<div class="leakage">{cells}</div>')


def texts(outcome: Outcome) -> dict[str, str]:
    """What `numbers` shows, for a preview."""
    return {
        f".leakage > :nth-child({place}) > {tag}": text
        for place, headline in enumerate(_headlines(outcome), 1)
        for tag, text in zip(("span", "b", "small"), headline, strict=True)
    }


def sidebar() -> None:
    """Outside the part of the page that a stroke runs again."""
    with st.sidebar:
        hardware_setup.edit(["isolation_db"], key="paint-setup")
        settings = session.settings(LeakageSettings)
        what = "Ring the qubits that leakage hits hardest, rather than those that wait."
        chosen = controls.bound(st.toggle, "Ring leakage", settings.rings, key="leakage-rings", help=what)
    if chosen != settings.rings:
        session.save(settings.but(rings=chosen))
