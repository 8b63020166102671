"""Keeping a design for the Compare page."""

import streamlit as st

from mxcore.errors import InputError
from mxcore.ui.runtime import session
from mxcore.ui.scenario import MOST_PINNED, Design
from mxcore.ui.widgets import controls


def button(design: Design) -> None:
    """After every box of the page, so that what was typed last is in `design`."""
    help_text = "Pin this design, to see it beside others on the Compare page."
    st.button("Compare", icon=":material/add:", help=help_text, on_click=controls.press("pin"))
    controls.if_pressed("pin", lambda: _pin_and_tell(design))


def _pin_and_tell(design: Design) -> None:
    with session.change() as visit:
        try:
            pin(design)
            visit.toasts.append(f"Pinned. The Compare page now has {len(visit.scenario.pinned)}.")
        except InputError as error:
            visit.toasts.append(str(error))


def pin(design: Design) -> None:
    pinned = session.scenario().pinned
    if design not in pinned:
        if len(pinned) == MOST_PINNED:
            raise InputError(f"{MOST_PINNED} designs are pinned already. Remove one on the Compare page.")
        session.update(pinned=(*pinned, design))


def unpin(design: Design) -> None:
    session.update(pinned=tuple(each for each in session.scenario().pinned if each != design))
