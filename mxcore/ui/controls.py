"""Widgets that show a value of the scenario and give back what the user made of it."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from mxcore.errors import InputError
from mxcore.hardware.timing import check_time
from mxcore.settings import limits
from mxcore.ui import session
from mxcore.ui.messages import guard, show_error
from mxcore.units import format_ns, parse_ns

T = TypeVar("T")


def bound(widget: Callable[..., Any], label: str, value: T, *args: Any, key: str, **options: Any) -> T:
    """`widget(label, *args, **options)`, showing `value` until the user changes it.

    The widget is written to only when `value` changed for another reason, so typing is never overwritten.
    """
    state, epoch = st.session_state, session.visit().epoch
    record = state.setdefault("bound", {})
    if key not in state or key not in record or record[key][0] != epoch:
        state[key] = value
    else:
        _, given, returned = record[key]
        if value != given and value != returned and state[key] == returned:
            state[key] = value
    chosen = widget(label, *args, key=key, **options)
    record[key] = epoch, value, chosen
    return chosen


def choice(label: str, value: T, options: Sequence[T], *, key: str, **more: Any) -> T:
    """A select box. A value from a link that is not on offer is added rather than lost."""
    offered = list(options) if value in options else [*options, value]
    return bound(st.selectbox, label, value, offered, key=key, **more)


def count(label: str, value: int, least: int, most: int, *, key: str, **more: Any) -> int:
    """A whole number. The range widens to take a value from a link."""
    return bound(st.number_input, label, value, min(least, value), max(most, value), key=key, **more)


def time_input(
    label: str, ns: float | None, default_ns: float | None, *, key: str, **more: Any
) -> float | None:
    """A time, typed with or without a unit. None stands for the default; a bad one leaves `ns` in force."""
    shown = format_ns(ns if ns is not None else default_ns or 0, digits=12)
    text = bound(st.text_input, label, shown, key=key, max_chars=40, **more)
    if text == shown:
        return ns
    try:
        return check_time(label, parse_ns(text, label)) if text.strip() else None
    except InputError as error:
        show_error(f"{error} Still using {shown}.")
        return ns


def upload(label: str, accept: Callable[[str, bytes], None], *, key: str, **more: Any) -> None:
    """A file box. Each new file goes once to `accept(name, data)`, whose InputError stays on show."""
    handled = st.session_state.setdefault("uploads", {})
    megabytes = max(1, limits().bytes // 1_000_000)
    file = st.file_uploader(label, key=key, max_upload_size=megabytes, **more)
    if file is None:
        return
    if handled.get(key, ("", ""))[0] != file.file_id:
        with guard():
            try:
                accept(file.name[:255], file.getvalue())
            except InputError as error:
                handled[key] = file.file_id, str(error)
            else:
                handled[key] = file.file_id, ""
                st.rerun()
    if problem := handled.get(key, ("", ""))[1]:
        show_error(problem)
