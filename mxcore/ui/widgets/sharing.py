"""The Share menu: the link, and saving and opening a scenario file."""

from functools import partial
from typing import Any

import streamlit as st

from mxcore.ui.links import FILES_IN_A_SCENARIO, read_scenario_file, scenario_file
from mxcore.ui.own_chips import stored_chip
from mxcore.ui.runtime import jobs, session
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import controls, downloads
from mxcore.ui.widgets.messages import plain


def menu() -> Any:
    return st.popover("Share", icon=":material/share:", width="stretch", key="share", on_change="rerun")


def fill(share_menu: Any) -> None:
    if not share_menu.open:
        return
    link = session.visit().link
    with share_menu:
        st.caption("This link, like the address bar, holds what you have set up.")
        st.code(f"{st.context.url or ''}?s={link.code}", language=None, width=420)
        if link.warning:
            st.warning(plain(link.warning), width=420)
        save = partial(scenario_file, session.scenario())
        file = downloads.Download("Save scenario file", "scenario.mxcore.json", save)
        downloads.buttons([file], key="scenario")
        controls.upload(
            "Open a scenario file", _open, key="scenario-file", times_the_limit=FILES_IN_A_SCENARIO
        )


def _open(name: str, data: bytes) -> None:
    notices: list[str] = []
    opened = read_scenario_file(data, notices.append)
    if opened.chip.file in opened.files:
        check_chip(opened, "opened chip")
    with session.change():
        session.open_scenario(opened)
        session.notify_replaced(" ".join([f"{name} has taken the place of your scenario.", *notices]))


def check_chip(scenario: Scenario, slot: str = "chip") -> None:
    """Read a scenario's own chip, which its job then keeps at hand, and see that the drawing fits it."""
    data = scenario.files[scenario.chip.file or ""]
    jobs.answer(slot, scenario.chip, lambda job: stored_chip(data, job.stop), "Reading the chip")
    scenario.grouping()
