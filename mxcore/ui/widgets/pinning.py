"""Keeping a design for the Compare page."""

from collections.abc import Callable

import streamlit as st

from mxcore.errors import InputError
from mxcore.ui.runtime import session
from mxcore.ui.scenario import MOST_PINNED, Design


def button(design: Callable[[], Design] = lambda: session.scenario().design) -> None:
    """`design` is asked at the click, so that the last strokes are in it."""
    help_text = "Pin this design, to see it beside others on the Compare page."
    pin_it = session.on_click(lambda: _pin_and_tell(design()))
    st.button("Compare", icon=":material/add:", help=help_text, on_click=pin_it)


def _pin_and_tell(design: Design) -> None:
    try:
        pin(design)
        news = f"Pinned. The Compare page now has {len(session.scenario().pinned)}."
    except InputError as error:
        news = str(error)
    session.visit().toasts.append(news)


def pin(design: Design) -> None:
    pinned = session.scenario().pinned
    if design not in pinned:
        if len(pinned) == MOST_PINNED:
            raise InputError(f"{MOST_PINNED} designs are pinned already. Remove one on the Compare page.")
        session.update(pinned=(*pinned, design))


def unpin(design: Design) -> None:
    session.update(pinned=tuple(each for each in session.scenario().pinned if each != design))
