"""The user's own figures for heat and coherence, and the bill that they go into."""

from copy import copy
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from mxcore.errors import InputError
from mxcore.hardware.device import Device
from mxcore.plots.wiring.report import BILL_HEADS, html_report
from mxcore.scheduling.result import Result
from mxcore.tables import csv_bytes, xlsx_bytes
from mxcore.ui.pages.wiring.settings import LARGEST, SHORTEST_US, WiringSettings
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Drawing
from mxcore.ui.widgets import hardware_setup
from mxcore.ui.widgets.boxes import edit_options, optional_number
from mxcore.ui.widgets.downloads import Download, buttons
from mxcore.ui.widgets.messages import plain, show_error
from mxcore.wiring.bill import Bill, wiring_bill
from mxcore.wiring.comparing import PricedDesign
from mxcore.wiring.connections import wiring_table
from mxcore.wiring.setup import Setup


def edit(device: Device) -> None:
    own = session.settings(WiringSettings)

    def box(label: str, value: float | None, least: float, name: str, chips: float | None = None) -> Any:
        blank = f"{chips:g}, the chip's" if chips else "Your figure"
        return optional_number(label, value, least, LARGEST, key=f"wiring-{name}", blank=blank)

    own_figures = st.expander("Your own T1 and T2, and flat loads for each line")
    with own_figures, st.container(horizontal=True, key="controls-figures"):
        heat = edit_options(own.heat, key="wiring", blank="Your figure")
        t1_us = box("T1 (µs)", own.t1_us, SHORTEST_US, "t1", device.t1_us)
        t2_us = box("T2 (µs)", own.t2_us, SHORTEST_US, "t2", device.t2_us)
    session.save(own.but(heat=heat, t1_us=t1_us, t2_us=t2_us))


def priced(name: str, result: Result, drawing: Drawing, setup: Setup | None = None) -> PricedDesign:
    """With the user's figures, and with the lines called what the user called them."""
    named = copy(result)
    named.grouping = drawing.named(result.grouping)
    return PricedDesign(name, named, _bill(named, setup or hardware_setup.current()))


def _bill(result: Result, setup: Setup) -> Bill:
    """Coherence times that contradict each other give a message, and a bill with the chip's own."""
    own = session.settings(WiringSettings)
    try:
        return wiring_bill(result, own.heat, own.t1_us, own.t2_us, setup=setup)
    except InputError as error:
        show_error(f"{error} The bill leaves your T1 and T2 out.")
        return wiring_bill(result, own.heat, setup=setup)


def table(rows: list[list[str]], heads: list[str]) -> None:
    """The first cell of each row names it."""
    frame = pd.DataFrame([list(map(plain, row)) for row in rows], columns=list(map(plain, heads)))
    st.table(frame, border="horizontal", hide_index=True)


def show_bill(bill: Bill) -> None:
    table(list(map(list, bill.entries)), list(BILL_HEADS))


def downloads(design: PricedDesign, key: str) -> None:
    connections = partial(wiring_table, design.result, design.bill.hardware)
    files = (
        Download("Wiring table (CSV)", "wiring.csv", lambda: csv_bytes(connections())),
        Download("Wiring table (Excel)", "wiring.xlsx", lambda: xlsx_bytes(connections())),
        Download("Report (HTML)", "design.html", partial(html_report, [design])),
    )
    buttons(files, key=key)
