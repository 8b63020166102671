"""A box for a number that may be left blank."""

from typing import Any

import streamlit as st

from mxcore.errors import InputError
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.messages import show_error
from mxcore.units import parse_number


def optional_number(
    label: str, value: float | None, least: float, most: float, *, key: str, blank: str
) -> Any:
    """Whole, if `least` is an int. A text box, since Streamlit's number box cannot be emptied once set."""
    shown = "" if value is None else f"{value:.12g}"
    text = controls.bound(st.text_input, label, shown, key=key, placeholder=blank, max_chars=30).strip()
    if text == shown or not text:
        return value if text else None
    try:
        number = parse_number(text, label)
        whole = isinstance(least, int)
        if not least <= number <= most or (whole and number % 1):
            raise InputError(f"{label} must be a {'whole ' * whole}number from {least:g} to {most:,.0f}.")
    except InputError as error:
        show_error(str(error))
        return value
    return int(number) if whole else number
